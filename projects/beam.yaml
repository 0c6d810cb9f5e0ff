# Công thức tự viết: một dầm thép đơn giản chịu vài lực tập trung. Số liệu và bảng tra là giả định.
calcdoc: 1
decimal: comma
project:
  title: Dầm thép đơn giản
calculations:
  - id: D1
    method: custom
    title: Dầm sàn thao tác
    inputs:
      L: {value: 6 m, title: Nhịp dầm}
      q: {value: "4,2 kN/m", title: Tải trọng phân bố đều}
      W_x: {value: 557 cm3, title: Mô men kháng uốn}
      I_x: {value: 8356 cm4, title: Mô men quán tính}
      i_y: {value: "3,35 cm", title: Bán kính quán tính theo phương yếu}
      L_0: {value: 3 m, title: Khoảng cách giữa các giằng cánh nén}
      f: {value: 210 MPa, title: Cường độ tính toán của thép}
      E: {value: 210000 MPa, title: Mô đun đàn hồi}
      loads: |
        name; P (kN); a (m)
        Bơm;  18;     1,5
        Bồn;  26;     3
        Van;  9;      4,8
      buckling: |
        lambda; phi
        40;     1
        80;     0,86
        120;    0,62
        160;    0,41
    steps:
      - heading: Nội lực
      - text: Dầm có nhịp $L$ = {L}. Mô men và độ võng được tính ở giữa nhịp, cộng tác dụng của từng lực.
      - for_each: loads
        caption: Mô men và độ võng giữa nhịp do từng lực tập trung
        steps:
          - name: c
            title: Khoảng cách từ lực đến gối gần hơn
            formula: min(a, L - a)
          - name: M_P
            title: Mô men giữa nhịp
            formula: P*c/2
            unit: kNm
          - name: w_P
            title: Độ võng giữa nhịp
            formula: P*c*(3*L^2 - 4*c^2)/(48*E*I_x)
            unit: mm
      - name: M
        title: Mô men giữa nhịp do tất cả các tải trọng
        formula: q*L^2/8 + sum(M_P)
        unit: kNm
      - heading: Độ bền và ổn định
      - name: lambda_y
        title: Độ mảnh của cánh nén
        formula: L_0/i_y
      - if: lambda_y <= 40
        then:
          - name: phi_b
            title: Hệ số ổn định của dầm được giằng đủ
            formula: 1
        else:
          - name: phi_b
            title: Hệ số ổn định
            lookup: buckling
            x: lambda
            y: phi
            at: lambda_y
      - name: sigma
        title: Ứng suất pháp
        formula: M/(phi_b*W_x)
        unit: MPa
      - name: strength
        title: Độ bền và ổn định
        check: sigma <= f
      - heading: Độ võng
      - name: w
        title: Độ võng giữa nhịp
        formula: 5*q*L^4/(384*E*I_x) + sum(w_P)
        unit: mm
      - name: deflection
        title: Độ võng
        check: w <= L/250
  - id: D2
    method: custom
    title: Dầm phụ bằng bê tông, theo mẫu tính của công ty
    template: templates/concrete-shear.yaml
    inputs:
      b: 200 mm
      d: 360 mm
      V: 38 kN
