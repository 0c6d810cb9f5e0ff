calcdoc: 1
decimal: comma
claims:
  M1:
    d: 0,3384 m
    G: 200 kN
    N_base: 1700 kN
