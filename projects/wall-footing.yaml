calcdoc: 1
decimal: comma
project:
  title: Móng băng dưới tường chịu lực
ground:
  water_depth: 2,2 m
  layers: |
    name;              soil;      thickness (m); gamma (kN/m3); gamma_sub (kN/m3); phi (°); c (kPa); E (kPa); I_L
    Sét pha dẻo cứng;  loam;      3,4;           18,8;          9,2;               19;      24;      12000;   0,35
    Sét dẻo mềm;       clay;      ∞;             -;             7,9;               11;      17;      6500;    0,62
calculations:
  - id: MT1
    method: wall-footing
    inputs:
      b: 1,3 m
      D_f: 1,2 m
      h: 0,3 m
      h_e: 0,2 m          # chiều dày ở mép
      b_w: 0,22 m         # chiều dày tường
      N: 240 kN/m
      H: 6 kN/m
      M: 10 kNm/m
      n: 1,15
      k_tc: 1
      concrete: B20
      steel: CB300-V
