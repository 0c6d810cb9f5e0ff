calcdoc: 1
decimal: comma
project:
  title: Móng đơn và móng dưới tường trên cừ tràm
ground:
  water_depth: 0,9 m
  layers: |
    name;            soil;  thickness (m); gamma (kN/m3); gamma_sub (kN/m3); phi (°); c (kPa); E (kPa); I_L
    Sét mặt;         clay;  1,2;           17,5;          7,8;               9;       14;      3500;    0,55
    Sét dẻo chảy;    clay;  2,3;           16,2;          6,4;               6;       8;       1800;    0,9
    Bùn sét;         clay;  4,5;           15,3;          5,5;               5;       7;       1300;    1,2
    Sét pha dẻo cứng; loam; ∞;             -;             9,6;               16;      22;      9500;    0,35
calculations:
  - id: M1
    method: spread-footing
    inputs:
      b: 1,8 m
      l: 2 m
      D_f: 1,5 m
      h: 0,4 m
      a: 0,05 m
      l_c: 0,25 m
      b_c: 0,2 m
      N: 160 kN
      H_x: 3 kN
      M_y: 8 kNm
      n: 1,15
      k_tc: 1
      concrete: B20
      steel: CB300-V
      stakes:
        kind: tram
        length: 4,5 m
        diameter: 6 cm         # trung bình của gốc và ngọn
        density: 25            # cây trên một mét vuông
        lowest_water: 1,4 m    # mực nước thấp nhất, vào mùa khô
  - id: MT1
    method: wall-footing
    inputs:
      b: 1,2 m
      D_f: 1,5 m
      h: 0,25 m
      b_w: 0,2 m
      N: 45 kN/m
      n: 1,15
      k_tc: 1
      concrete: B20
      steel: CB300-V
      stakes:
        kind: tram
        length: 4 m
        diameter: 6 cm
        density: 25
        lowest_water: 1,4 m
