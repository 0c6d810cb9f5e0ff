calcdoc: 1
decimal: point
title: Dầm thép chữ I tổ hợp hàn, chọn từ bảng tiết diện
inputs:
  L: {unit: m, above: 0, usual: [2, 15], example: 6 m, title: Nhịp dầm đơn giản}
  q: {unit: kN/m, min: 0, example: 24 kN/m, title: "Tải trọng tính toán, chưa kể trọng lượng dầm"}
  q_tc: {unit: kN/m, min: 0, example: 20 kN/m, symbol: q^tc, title: "Tải trọng tiêu chuẩn, chưa kể trọng lượng dầm"}
  f: {unit: MPa, above: 0, usual: [180, 450], example: 210 MPa, title: "Cường độ tính toán của thép, đã kể hệ số điều kiện làm việc"}
  E: {value: 206000 MPa, above: 0, usual: [190000, 215000], title: Mô đun đàn hồi}
  gamma: {value: 78.5 kN/m3, min: 0, title: Trọng lượng riêng của thép}
  gamma_f: {value: 1.05, min: 1, title: Hệ số độ tin cậy của trọng lượng dầm}
  n_0: {value: 250, above: 0, title: Tỷ số nhịp trên độ võng cho phép}
  sections:
    title: Các tiết diện để chọn
    columns:
      h: {unit: mm, above: 0, title: Chiều cao tiết diện}
      b: {unit: mm, above: 0, title: Bề rộng cánh}
      t_w: {unit: mm, above: 0, title: Chiều dày bụng}
      t_f: {unit: mm, above: 0, title: Chiều dày cánh}
    value: |
      name; h (mm); b (mm); t_w (mm); t_f (mm)
      I200; 200; 100; 6; 8
      I250; 250; 125; 6; 8
      I300; 300; 150; 6; 10
      I350; 350; 175; 6; 10
      I400; 400; 200; 8; 12
      I500; 500; 200; 8; 14
      I600; 600; 220; 10; 16
limit_states:
  section: Độ bền, độ võng và độ mảnh của tiết diện được chọn
  buckling: {title: Ổn định tổng thể, reason: "bảng tính coi cánh nén được giữ liên tục."}
  welds: {title: Đường hàn và gối tựa, reason: "cần tính theo chi tiết liên kết."}
functions:
  - {name: I_rect, of: [w, t], formula: w*t^3/12, title: Mô men quán tính của hình chữ nhật rộng $w$ và cao $t$}
steps:
  - heading: Đặc trưng hình học
  - if: q < q_tc
    then:
      - warning: Tải trọng tính toán {q} nhỏ hơn tải trọng tiêu chuẩn {q_tc}; có thể hai giá trị đã bị ghi lẫn.
  - for_each: sections
    caption: Đặc trưng hình học của các tiết diện
    steps:
      - if: 2*t_f >= h or t_w > b
        then:
          - refuse: Đây không phải tiết diện chữ I. Hai cánh phải mỏng hơn chiều cao, và bụng không dày hơn bề rộng cánh.
      - {name: A, title: Diện tích, formula: 2*b*t_f + (h - 2*t_f)*t_w, unit: cm2}
      - {name: I, title: Mô men quán tính, formula: "I_rect(b, h) - I_rect(b - t_w, h - 2*t_f)", unit: cm4}
      - {name: W, title: Mô men kháng uốn, formula: 2*I/h, unit: cm3}
      - {name: S, title: Mô men tĩnh của nửa tiết diện, formula: b*t_f*(h - t_f)/2 + t_w*(h - 2*t_f)^2/8, unit: cm3}

  - heading: Ứng suất và độ võng
  - text: Dầm làm việc đàn hồi, chịu tải trọng phân bố đều và trọng lượng bản thân. Cường độ chịu cắt lấy bằng 0,58$f$.
  - text: Các công thức chỉ dùng được khi cánh và bụng không mất ổn định cục bộ, và nhịp không nhỏ hơn năm lần chiều cao. Vì vậy tiết diện được chọn phải thỏa cả các điều kiện này.
  - for_each: sections
    caption: Ứng suất và độ võng ứng với từng tiết diện
    steps:
      - {name: p, title: Tải trọng tính toán toàn phần, formula: q + gamma_f*gamma*A, unit: kN/m}
      - {name: sigma, title: Ứng suất pháp giữa nhịp, formula: p*L^2/(8*W), unit: MPa}
      - {name: tau, title: Ứng suất tiếp ở gối, formula: p*L*S/(2*I*t_w), unit: MPa}
      - {name: Delta, title: Độ võng giữa nhịp, formula: 5*(q_tc + gamma*A)*L^4/(384*E*I), unit: mm}
      - {name: lambda_f, title: Độ mảnh quy ước của phần cánh nhô ra, formula: (b - t_w)/(2*t_f)*sqrt(f/E)}
      - {name: lambda_w, title: Độ mảnh quy ước của bụng, formula: (h - 2*t_f)/t_w*sqrt(f/E)}

  - heading: Chọn tiết diện
  - name: beam
    title: Tiết diện dầm
    state: section
    select: sections
    where: sigma <= f and tau <= 0.58*f and Delta <= L/n_0 and lambda_f <= 0.5 and lambda_w <= 3.2 and 5*h <= L
    least: A
  - {plot: beam.p*z*(L - z)/2, over: z, from: 0 m, to: L, symbol: M, unit: kNm, down: yes, caption: Biểu đồ mô men}
