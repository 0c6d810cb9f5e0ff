# Ba câu của một đề thi Nền móng.
calcdoc: 1
decimal: comma
project:
  title: Đề thi môn Nền móng
boreholes:
  HK1:
    water_depth: 1,5 m
    layers:
      - {name: Cát pha, gamma: 19 kN/m3, gamma_sub: 10 kN/m3, phi: 28°, c: 10 kPa}
  HK2:
    water_depth: 2 m
    layers:
      - {thickness: 12 m, gamma: 16 kN/m3, gamma_sub: 7 kN/m3, phi: 10°, c: 8 kPa}
      - {thickness: 4 m, gamma_sub: "9,3 kN/m3", phi: 16°, c: 15 kPa}
      - {gamma_sub: 10 kN/m3, phi: 20°, c: 28 kPa}
calculations:
  - id: M1
    method: spread-footing
    ground: HK1
    inputs:
      b: 1,5 m
      l: 2 m
      D_f: 1,5 m
      h: 0,6 m
      a: 0,05 m
      b_c: 0,2 m
      l_c: 0,3 m
      N: 385 kN
      H_x: 10 kN
      M_y: 20 kNm
      n: 1,15
      gamma_tb: 21 kN/m3
      R_s: 280 MPa
      m_1: 1
      m_2: 1
      k_tc: 1
  - id: C1
    method: pile-capacity-strength
    ground: HK2
    inputs:
      pile: round
      size: 0,4 m
      D_f: 2 m
      L_c: 16 m
      N_gamma: 5,34
      FS: 2
  - id: C2
    method: pile-handling
    inputs:
      size: 0,3 m
      L: 10 m
      k_d: 1,5
      a: 0,05 m
      R_s: 280 MPa
