# Một cọc ép ngàm vào đài thấp, chịu lực ngang.
calcdoc: 1
decimal: comma
project:
  title: Cọc chịu tải trọng ngang
ground:
  water_depth: 2,4 m
  layers:
    - {name: Sét pha, thickness: "3,2 m", soil: loam, gamma: "18,4 kN/m3", gamma_sub: "8,8 kN/m3", phi: 13°, c: 17 kPa, I_L: "0,55"}
    - {name: Cát mịn, soil: sand-fine, gamma_sub: "9,5 kN/m3", phi: 28°, c: 0 kPa, e: "0,7"}
calculations:
  - id: C1
    method: pile-lateral
    inputs:
      pile: square
      size: 0,35 m
      D_f: 1,5 m
      L_c: 14 m
      install: jacked
      concrete: B25
      head: fixed
      H: 32 kN
      n: 1,15
      permanent: 0,2
