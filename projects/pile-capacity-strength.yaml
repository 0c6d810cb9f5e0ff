calcdoc: 1
decimal: comma
project:
  title: Sức chịu tải của cọc 35 × 35 cm
ground:
  water_depth: 3 m
  layers: |
    name;            thickness (m); gamma (kN/m3); gamma_sub (kN/m3); phi (°); c (kPa)
    Sét dẻo mềm;     8;             17,2;          7,6;               9;       14
    Sét pha;         9,5;           -;             9,1;               17;      21
    Cát pha;         -;             -;             9,8;               24;      9
calculations:
  - id: C1
    method: pile-capacity-strength
    inputs:
      pile: square
      size: 0,35 m
      D_f: 1,8 m
      L_c: 20 m
      FS_s: 2             # hoặc một hệ số chung: FS
      FS_p: 3
