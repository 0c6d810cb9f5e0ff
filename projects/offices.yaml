# Một công trình 40 cột trên ba loại móng. Phản lực chân cột theo dạng bảng của ETABS; số liệu giả định.
calcdoc: 1
decimal: comma
project:
  title: Nhà văn phòng B
  item: Móng công trình
  firm: Công ty tư vấn thiết kế (ví dụ)
  logo: site/logo.svg
ground:
  water_depth: 4 m
  layers: |
    name;             soil;        thickness (m); gamma (kN/m3); gamma_sub (kN/m3); phi (°); c (kPa); E (kPa); I_L
    Sét pha dẻo cứng; loam;        9;             18,9;          9,3;               18;      23;      12500;   0,38
    Cát vừa;          sand-medium; ∞;             -;             10;                31;      1;       27000;   -
building:
  coordinates: offices/joints.csv      # để kiểm tra độ lún lệch
  frame: bare                          # khung không có tường chèn
  neighbours: no                       # chủ ý bỏ qua ảnh hưởng của móng bên cạnh, vì độ lún còn xa giới hạn
calculations:
  - id: M1
    method: spread-footing
    title: Móng đơn ở góc nhà
    inputs: {D_f: "1,6 m", h: "0,45 m", a: "0,05 m", l_c: "0,3 m", b_c: "0,3 m", k_tc: 1, concrete: B25, steel: CB400-V}
    reactions:
      table: offices/reactions.csv
      joints: [1, 8, 33, 40]
      service_cases: [TC*]
      cases: [COMB*]
    sizing:                             # tìm móng nhỏ nhất đạt mọi điều kiện ở mọi tổ hợp
      vary:
        b: {from: 1 m, to: "2,4 m", step: "0,1 m"}
        l: {from: 1 m, to: "2,4 m", step: "0,1 m"}
  - id: M2
    method: three-pile-cap
    title: Móng ba cọc ở biên
    inputs:
      pile: square
      size: 0,3 m
      D_f: 1,6 m
      L_c: 11 m
      k_tc: 1
      capacity: 560 kN
      a: 0,15 m
      concrete: B25
      steel: CB400-V
      S: 1,1 m
      h: 0,75 m
      l_c: 0,35 m
      b_c: 0,35 m
    reactions:
      table: offices/reactions.csv
      joints: [2, 3, 4, 5, 6, 7, 9, 16, 17, 24, 25, 32, 34, 35, 36, 37, 38, 39]
      service_cases: [TC*]
      cases: [COMB*]
  - id: M3
    method: pile-group
    title: Móng cọc ở giữa nhà
    inputs:
      pile: square
      size: 0,3 m
      D_f: 1,6 m
      L_c: 11 m
      k_tc: 1
      capacity: 560 kN
      a: 0,15 m
      concrete: B25
      steel: CB400-V
      S: 1 m
      h: 0,9 m
      l_c: 0,45 m
      b_c: 0,45 m
      E_pile: 30000 MPa
      head_in: 0,1 m
      pile_bar: 16 mm
      pile_steel: CB400-V
      cage: yes
    reactions:
      table: offices/reactions.csv
      joints: [10, 11, 12, 13, 14, 15, 18, 19, 20, 21, 22, 23, 26, 27, 28, 29, 30, 31]
      service_cases: [TC*]
      cases: [COMB*]
    sizing:
      vary:
        layout: ["4", "5", "6", "7"]
