calcdoc: 1
decimal: comma
project:
  title: Móng đơn lệch tâm hai phương
ground:
  water_depth: 2,2 m
  layers: |
    name;              soil;      thickness (m); gamma (kN/m3); gamma_sub (kN/m3); phi (°); c (kPa); E (kPa); I_L
    Sét pha dẻo cứng;  loam;      3,4;           18,8;          9,2;               19;      24;      12000;   0,35
    Sét dẻo mềm;       clay;      2,2;           17,6;          7,9;               11;      17;      6500;    0,62
    Cát mịn;           sand-fine; ∞;             -;             9,6;               29;      2;       19000;   -
calculations:
  - id: M1
    method: spread-footing
    inputs:
      b: 2 m
      l: 2,4 m
      D_f: 1,6 m
      h: 0,55 m
      l_c: 0,4 m          # cạnh cột theo phương l
      b_c: 0,3 m
      N: 820 kN
      H_x: 22 kN
      M_y: 65 kNm
      M_x: 18 kNm
      n: 1,15
      k_tc: 1             # m_1, m_2 được tra theo loại đất
      a: 0,05 m
      concrete: B20
      steel: CB300-V
