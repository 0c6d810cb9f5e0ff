# Cọc ép của một nhà phố: sức chịu tải, lực ép, và một đài bốn cọc. Số liệu giả định.
calcdoc: 1
decimal: comma
project:
  title: Lực ép cọc 250×250
ground:
  water_depth: 1,5 m
  layers: |
    name;            soil;      thickness (m); gamma (kN/m3); gamma_sub (kN/m3); phi (°); c (kPa); E (kPa); I_L
    Sét dẻo mềm;     clay;      9;             17,4;          7,6;               9;       14;      4800;    0,7
    Sét pha dẻo mềm; loam;      4;             -;             8,8;               14;      17;      7500;    0,55
    Cát nhỏ;         sand-fine; ∞;             -;             9,7;               29;      1;       19000;   -
pile_types:
  P1: {pile: square, size: "0,25 m", D_f: "1,2 m", L_c: 14 m, install: jacked,
       concrete: B25, steel: CB400-V, bars: 4, bar: 16 mm, a: 45 mm}
calculations:
  - id: C1
    method: pile-capacity-tables
    pile_type: P1
    detail: brief
    inputs: {n_p: 4, plot: no}
  - id: E1
    method: pile-jacking
    pile_type: P1
    inputs:
      capacity: =C1.Q_a     # tải trọng thiết kế; mọi đài trên cọc này không được vượt nó
      R_cu: =C1.R_cu        # để biết cọc có xuống tới độ sâu thiết kế không
      buckling: 0,9
      k_min: 1,75
      k_max: 2,5
  - id: M1
    method: pile-group
    pile_type: P1
    detail: brief
    inputs: {layout: "4", S: "0,75 m", N: 850 kN, M_y: 20 kNm, n: "1,15", k_tc: 1, capacity: =C1.Q_a}
