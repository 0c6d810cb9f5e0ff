calcdoc: 1
decimal: point
title: Dầm bê tông cốt thép tiết diện chữ nhật, theo TCVN 5574:2018
minimise: b*h
inputs:
  M: {unit: kNm, above: 0, example: 180 kNm, title: Mô men uốn tính toán}
  Q: {unit: kN, min: 0, example: 120 kN, title: Lực cắt tính toán}
  b: {unit: mm, above: 0, usual: [150, 1000], example: 250 mm, title: Bề rộng tiết diện}
  h: {unit: mm, above: 0, usual: [200, 2000], example: 500 mm, title: Chiều cao tiết diện}
  a: {value: 40 mm, above: 0, usual: [25, 120], title: Khoảng cách từ mép chịu kéo đến trọng tâm cốt thép}
  d: {unit: mm, above: 0, usual: [10, 40], example: 22 mm, title: Đường kính cốt dọc}
  c: {value: 25 mm, above: 0, usual: [20, 60], title: Chiều dày lớp bảo vệ cốt dọc}
  t_0: {value: 25 mm, min: 25, title: Khoảng hở nhỏ nhất giữa các thanh cốt dọc}
  d_w: {value: 8 mm, above: 0, usual: [6, 16], title: Đường kính cốt đai}
  n_w: {value: 2, min: 1, usual: [1, 6], title: Số nhánh đai}
  s_w: {value: 150 mm, above: 0, usual: [50, 500], title: Bước cốt đai}
  concrete: {options: [B15, B20, B25, B30, B35, B40], example: B25, title: Cấp độ bền của bê tông}
  steel: {options: [CB300-V, CB400-V, CB500-V], example: CB400-V, title: Mác cốt dọc}
  link_steel: {options: [CB240-T, CB300-V, CB400-V], value: CB240-T, title: Mác cốt đai}
  concretes:
    title: Cường độ tính toán của bê tông
    columns:
      R_b: {unit: MPa, title: Cường độ chịu nén của bê tông}
      R_bt: {unit: MPa, title: Cường độ chịu kéo của bê tông}
    value:
      - {name: B15, R_b: 8.5 MPa, R_bt: 0.75 MPa}
      - {name: B20, R_b: 11.5 MPa, R_bt: 0.9 MPa}
      - {name: B25, R_b: 14.5 MPa, R_bt: 1.05 MPa}
      - {name: B30, R_b: 17 MPa, R_bt: 1.15 MPa}
      - {name: B35, R_b: 19.5 MPa, R_bt: 1.3 MPa}
      - {name: B40, R_b: 22 MPa, R_bt: 1.4 MPa}
limit_states:
  bending: Độ bền trên tiết diện thẳng góc
  shear: Độ bền trên tiết diện nghiêng
  placing: Lớp bảo vệ và khoảng cách của cốt thép
  cracks: {title: Vết nứt và độ võng, reason: "bảng tính này chỉ xét trạng thái giới hạn thứ nhất."}
  detailing: {title: "Neo, nối, cốt cấu tạo và lớp bảo vệ theo môi trường", reason: "cần kiểm tra theo bản vẽ bố trí thép."}
functions:
  - {name: A_bar, of: [D], formula: pi*D^2/4, title: Diện tích một thanh thép đường kính $D$}
steps:
  - heading: Vật liệu và tiết diện
  - text: Các công thức và cường độ lấy theo TCVN 5574:2018; hệ số điều kiện làm việc của bê tông lấy bằng 1.
  - text: >
      Giả thiết: dầm bằng bê tông nặng, chịu uốn phẳng, không có lực dọc và mô men xoắn. Nhịp không nhỏ hơn bốn lần chiều cao,
      tải trọng đặt ở mặt trên, và cốt dọc được neo đủ ở ngoài tiết diện tính toán.
  - {name: grade, select: concretes, row: concrete, title: Bê tông}
  - name: R_s
    title: Cường độ chịu kéo của cốt dọc
    cases:
      - {if: steel == CB300-V, formula: "260[MPa]"}
      - {if: steel == CB400-V, formula: "350[MPa]"}
      - {if: steel == CB500-V, formula: "435[MPa]"}
    unit: MPa
  - name: R_sw
    title: Cường độ chịu kéo của cốt đai
    cases:
      - {if: link_steel == CB240-T, formula: "170[MPa]"}
      - {if: link_steel == CB300-V, formula: "210[MPa]"}
      - {if: link_steel == CB400-V, formula: "280[MPa]"}
    unit: MPa
  - {name: h_0, title: Chiều cao làm việc, formula: h - a, unit: mm}
  - if: h_0 <= a
    then:
      - refuse: Khoảng cách {a} quá lớn so với chiều cao {h}.
  - if: n_w != floor(n_w)
    then:
      - refuse: Số nhánh đai {n_w} phải là số nguyên.

  - heading: Cốt thép dọc
  - name: xi_R
    title: Chiều cao tương đối giới hạn của vùng nén
    formula: 0.8/(1 + R_s/(0.0035*200000[MPa]))
    source: TCVN 5574:2018, 8.1.2.2.3
  - {name: M_R, title: Mô men lớn nhất khi chỉ đặt cốt đơn, formula: xi_R*(1 - xi_R/2)*grade.R_b*b*h_0^2, unit: kNm}
  - {name: single, state: bending, title: Điều kiện đặt cốt đơn, check: M <= M_R}
  - if: M <= M_R
    then:
      - name: x
        title: Chiều cao vùng nén cần thiết, từ cân bằng mô men
        solve: grade.R_b*b*x*(h_0 - x/2) = M
        between: [0 mm, h_0]
        unit: mm
      - name: A_req
        symbol: A_s,yc
        title: Diện tích cốt thép cần thiết, không dưới hàm lượng 0,1 %
        formula: max(grade.R_b*b*x/R_s, 0.001*b*h_0)
        unit: mm2
      - {name: n_s, title: Số thanh, formula: "max(2, ceil(A_req/A_bar(d)))"}
      - {name: A_s, title: Diện tích cốt thép bố trí, formula: n_s*A_bar(d), unit: mm2}
      - {name: t, title: Khoảng hở giữa các thanh và giữa các lớp, formula: "max(t_0, d)", unit: mm}
      - {name: width, state: bending, title: Bề rộng đủ để đặt hai thanh, check: 2*(c + d) + t <= b}
      - {name: n_1, title: Số thanh nhiều nhất trong một lớp, formula: "max(2, floor((b - 2*c + t)/(d + t)))"}
      - {name: k, title: Số lớp thép, formula: ceil(n_s/n_1)}
      - name: a_s
        title: Khoảng cách từ mép chịu kéo đến trọng tâm các thanh, khi xếp đầy từ lớp ngoài
        formula: c + d/2 + (d + t)*(k - 1)*(1 - k*n_1/(2*n_s))
        unit: mm
      - {name: layers, state: bending, title: Cốt thép xếp được với $a$ đã giả thiết, check: a_s <= a}
      - {name: x_u, title: Chiều cao vùng nén với cốt thép đã bố trí, formula: "min(R_s*A_s/(grade.R_b*b), xi_R*h_0)", unit: mm}
      - {name: M_u, title: Khả năng chịu mô men, formula: grade.R_b*b*x_u*(h_0 - x_u/2), unit: kNm}
      - {name: bending, check: M <= M_u}
      - {name: M_crc, title: Mô men gây nứt, formula: 1.3*1.5*grade.R_bt*b*h^2/6, unit: kNm}
      - if: M_u < M_crc
        then:
          - {name: light, state: bending, title: "Dầm ít thép, bị phá hoại ngay khi nứt, cần thêm 15 % cốt thép", check: 1.15*M <= M_u, source: "TCVN 5574:2018, 8.1.2.1.3"}
      - name: gap
        state: placing
        title: Khoảng cách giữa các thanh cốt dọc
        check: (b - 2*c - d)/(min(n_s, n_1) - 1) <= min(1.5*h, 400[mm])
        source: TCVN 5574:2018, 10.3.3.3
  - name: cover
    state: placing
    title: Lớp bảo vệ không mỏng hơn đường kính thanh và mức của môi trường trong nhà
    check: max(d, 20[mm], d_w + 15[mm]) <= c
    source: TCVN 5574:2018, 10.3.1

  - heading: Cốt thép đai
  - {name: strut, state: shear, title: Dải bê tông chịu nén giữa các vết nứt nghiêng, check: Q <= 0.3*grade.R_b*b*h_0}
  - {name: q_sw, title: Lực trong cốt đai trên một đơn vị chiều dài, formula: R_sw*n_w*A_bar(d_w)/s_w, unit: kN/m}
  - {name: links, state: shear, title: Lượng cốt đai tối thiểu để được kể vào tính toán, check: 0.25*grade.R_bt*b <= q_sw}
  - name: spacing
    state: shear
    title: Bước cốt đai
    check: s_w <= min(0.5*h_0, 300[mm]) and Q*s_w <= grade.R_bt*b*h_0^2
  - name: Q_u
    title: Khả năng chịu cắt trên tiết diện nghiêng nguy hiểm nhất, có hình chiếu $C$
    least: 1.5*grade.R_bt*b*h_0^2/C + 0.75*q_sw*min(C, 2*h_0)
    over: C
    between: [h_0, 3*h_0]
    unit: kN
    source: TCVN 5574:2018, 8.1.3.3.1
  - {name: shear, check: Q <= Q_u}
