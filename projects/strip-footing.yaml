calcdoc: 1
decimal: comma
project:
  title: Móng băng dưới hàng bốn cột
ground:
  water_depth: 2,2 m
  layers: |
    name;              soil;      thickness (m); gamma (kN/m3); gamma_sub (kN/m3); phi (°); c (kPa); E (kPa); I_L
    Sét pha dẻo cứng;  loam;      8,5;           18,8;          9,2;               19;      24;      12000;   0,35
    Cát mịn;           sand-fine; ∞;             -;             9,6;               29;      2;       19000;   -
calculations:
  - id: MB1
    method: strip-footing
    inputs:
      l: 15 m
      b: 1,3 m
      D_f: 1,5 m
      h: 0,8 m            # sườn
      b_w: 0,4 m
      h_f: 0,35 m         # cánh, ở sát sườn và ở mép
      h_e: 0,2 m
      columns: |          # x đo từ đầu trái móng
        x (m); l_c (m); N (kN); H_x (kN); M_y (kNm); M_x (kNm)
        1,1;   0,3;     680;    18;       35;        0
        5,3;   0,4;     1080;   24;       50;        20
        10,1;  0,4;     1120;   0;        -40;       20
        13,9;  0,3;     640;    -15;      -30;       0
      n: 1,15
      k_tc: 1
      a: 0,07 m
      concrete: B25
      steel: CB400-V
      long_share: 0,75    # phần dài hạn của tải trọng, để tính vết nứt
      column_bar: 20 mm
