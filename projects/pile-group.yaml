# Ba cọc đặt theo tam giác thường, với cột lệch khỏi trọng tâm nhóm cọc. Số liệu giả định.
calcdoc: 1
decimal: comma
project:
  title: Móng cọc bố trí tùy ý
ground:
  water_depth: 2,5 m
  layers: |
    name;        soil;        thickness (m); gamma (kN/m3); gamma_sub (kN/m3); phi (°); c (kPa); E (kPa); I_L
    Sét dẻo mềm; clay;        8;             17,4;          7,8;               10;      15;      5200;    0,65
    Cát vừa;     sand-medium; ∞;             -;             9,9;               31;      1;       26000;   -
calculations:
  - id: M1
    method: pile-group
    inputs:
      pile: square
      size: 0,3 m
      piles: |              # hoặc một sơ đồ có sẵn: layout: 4 cùng với S: 1 m
        x (m); y (m)
        0,55;  0,65
        0,45;  -0,6
        -0,85; 0,05
      D_f: 1,6 m
      L_c: 11 m
      N: 1250 kN
      H_x: 15 kN
      M_x: 25 kNm
      M_y: 60 kNm
      n: 1,15
      k_tc: 1
      capacity: 560 kN
      E_pile: 30000 MPa
      h: 0,8 m              # có cột và vật liệu thì đài được tính cốt thép
      a: 0,15 m
      l_c: 0,4 m
      b_c: 0,35 m
      concrete: B25
      steel: CB400-V
      head_in: 0,1 m        # đoạn cọc ngàm vào đài; thép cọc được neo tiếp lên trên
      pile_bar: 16 mm
      pile_steel: CB400-V
      cage: yes             # lưới thép trên và đai bao
      round_to: 50 mm       # làm tròn kích thước đài
