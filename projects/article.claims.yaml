# Các số in trong bài báo. Soát bằng: calcdoc audit projects/article.yaml projects/article.claims.yaml
calcdoc: 1
decimal: comma
claims:
  M1:
    d: 0,339 m
    S_prime: 1,787 m
    phi_mean: 23,6842°
    psi: 5,96105°
    S_star: 2,82483 m
    area: 3,4553 m2
    gamma_mean: 17,474 kN/m3
    G: 197,794 kN
    N_base: 1697,794 kN
    M_y_base: 107 kNm
    b_eq: 1,72985 m
    A: 1,15
    B: 5,59
    gamma_above: 17,375 kN/m3
    R: 1231,65 kPa
    p_mean: 491,31 kPa
    p_gl: 366,26 kPa
    P_1: 140,615 kN
    P_3: 70,3076 kN
    sigma_zp[1]: 309,046 kPa
    sigma_zp[2]: 242,27 kPa
    sigma_zp[3]: 163,336 kPa
    sigma_zp[4]: 110,182 kPa
    sigma_zp[5]: 78,0886 kPa
    sigma_zp[6]: 57,5516 kPa
    sigma_zp[7]: 42,4422 kPa
    settlement: 2,23 cm
    p_edge: 567,31 kPa
    N_pile[1]: 524,0563 kN
    N_pile[2]: 524,0563 kN
    N_pile[3]: 451,887 kN
