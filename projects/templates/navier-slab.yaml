calcdoc: 1
decimal: point
title: Bản chữ nhật kê bốn cạnh, theo chuỗi Navier
minimise: h
inputs:
  a: {unit: m, above: 0, example: 4 m, title: Cạnh theo phương x}
  b: {unit: m, above: 0, example: 6 m, title: Cạnh theo phương y}
  h: {unit: mm, above: 0, usual: [60, 400], example: 120 mm, title: Chiều dày bản}
  q: {unit: kPa, above: 0, example: 8 kPa, title: "Tải trọng phân bố đều, kể cả trọng lượng bản"}
  E: {unit: MPa, above: 0, usual: [5000, 210000], example: 30000 MPa, title: Mô đun đàn hồi}
  nu: {value: 0.2, min: 0, max: 0.5, title: Hệ số Poisson}
  n_0: {value: 250, above: 0, title: Tỷ số cạnh ngắn trên độ võng cho phép}
  m_last: {value: 7, min: 5, max: 99, symbol: N, title: Chỉ số lớn nhất của chuỗi}
  terms: {range: [m, n], from: 1, to: m_last, step: 2}
limit_states:
  deflection: Độ võng đàn hồi
  strength: {title: "Độ bền, vết nứt và độ võng dài hạn", reason: "bảng tính chỉ cho nội lực và độ võng đàn hồi."}
steps:
  - heading: Các số hạng của chuỗi
  - text: Bản mỏng, đàn hồi, chưa nứt và không có lỗ, kê khớp trên bốn gối cứng và có các góc được giữ không vênh lên. Với tải trọng đều, chỉ các số hạng lẻ khác không.
  - if: max(a, b) > 0.8*min(a, b)*m_last
    then:
      - refuse: Bản quá dài, nên chuỗi dừng ở chỉ số {m_last} chưa hội tụ. Hãy tăng m_last, hoặc tính như bản một phương.
  - if: max(a, b) > 2*min(a, b)*m_last/7
    then:
      - warning: Bản dài nên chuỗi hội tụ chậm; cần lấy thêm số hạng để mô men đủ chính xác.
  - if: max(a, b) > 2*min(a, b)
    then:
      - warning: Bản dài nên mô men theo phương cạnh dài có giá trị lớn nhất ở gần cạnh ngắn, không phải ở tâm bản.
  - {name: thin, state: deflection, title: Bản đủ mỏng để bỏ qua biến dạng cắt, check: "8*h <= min(a, b)"}
  - {name: D, title: Độ cứng trụ, formula: E*h^3/(12*(1 - nu^2)), unit: kNm}
  - for_each: terms
    caption: Các số hạng của chuỗi
    steps:
      - {name: alpha, title: Số sóng theo phương x, formula: m*pi/a, unit: 1/m}
      - {name: beta, title: Số sóng theo phương y, formula: n*pi/b, unit: 1/m}
      - name: c
        title: Phần độ võng ở tâm bản
        formula: (-1)^((m + n)/2 - 1)*16*q/(pi^2*m*n*D*(alpha^2 + beta^2)^2)
        unit: mm
      - {name: u, title: Phần mô men theo phương x, formula: D*c*(alpha^2 + nu*beta^2), unit: kNm/m}
      - {name: v, title: Phần mô men theo phương y, formula: D*c*(beta^2 + nu*alpha^2), unit: kNm/m}

  - heading: Độ võng và mô men ở tâm bản
  - {name: w, title: Độ võng, formula: sum(c), unit: mm}
  - {name: M_x, title: Mô men theo phương x, formula: sum(u), unit: kNm/m}
  - {name: M_y, title: Mô men theo phương y, formula: sum(v), unit: kNm/m}
  - {name: deflection, check: "w <= min(a, b)/n_0"}
  - plot: sum(c*cos(alpha*(x - a/2)))
    over: x
    from: 0 m
    to: a
    symbol: w
    unit: mm
    down: yes
    caption: Độ võng dọc theo đường giữa bản
