calcdoc: 1
decimal: point
title: Tường chắn bản góc
minimise: B*t_b + (H - t_b)*t
inputs:
  H: {unit: m, above: 0, usual: [1.5, 8], example: 4 m, title: "Chiều cao tường, kể cả bản đáy"}
  B: {unit: m, above: 0, example: 3 m, title: Bề rộng bản đáy}
  b_t: {unit: m, min: 0, example: 0.7 m, title: Đoạn bản đáy phía trước tường}
  t: {unit: m, above: 0, example: 0.35 m, title: Chiều dày bản đứng}
  t_b: {unit: m, above: 0, example: 0.4 m, title: Chiều dày bản đáy}
  gamma: {unit: kN/m3, above: 0, usual: [14, 22], example: 18 kN/m3, title: Trọng lượng riêng của đất đắp}
  phi: {unit: °, above: 0, max: 50, usual: [20, 40], example: 30°, title: Góc ma sát trong của đất đắp}
  q: {value: 0 kPa, min: 0, example: 10 kPa, title: Hoạt tải trên mặt đất}
  mu: {above: 0, max: 1, usual: [0.2, 0.7], example: 0.5, title: Hệ số ma sát giữa bản đáy và nền}
  R: {unit: kPa, above: 0, usual: [50, 1000], example: 180 kPa, title: Áp lực cho phép lên nền}
  gamma_b: {value: 25 kN/m3, above: 0, usual: [20, 26], title: Trọng lượng riêng của bê tông}
  k_l: {value: 2, min: 1, title: Hệ số an toàn chống lật}
  k_t: {value: 1.5, min: 1, title: Hệ số an toàn chống trượt}
limit_states:
  overturning: Ổn định chống lật
  sliding: Ổn định chống trượt
  pressure: Áp lực dưới đáy móng
  bearing: {title: Sức chịu tải của nền dưới lực nghiêng, reason: "$R$ chỉ giới hạn áp lực thẳng đứng; cần tính theo các lớp đất nền, như với móng băng dưới tường."}
  slope: {title: Ổn định tổng thể và độ lún, reason: "cần số liệu của các lớp đất nền."}
  concrete: {title: Cốt thép bản đứng và bản đáy, reason: "bảng tính chỉ cho mô men ở chân bản đứng."}
steps:
  - heading: Áp lực đất
  - text: >
      Tính cho 1 m dài tường, với tải trọng tiêu chuẩn và các hệ số an toàn chung theo thông lệ. Đất đắp rời, mặt nằm ngang
      và được thoát nước; bỏ qua đất phía trước tường. Hoạt tải trên gót không được kể là lực giữ.
  - text: >
      Giả thiết: mực nước ngầm luôn thấp hơn đáy móng, đỉnh tường chuyển vị tự do để đất đạt trạng thái chủ động, và không có
      động đất, tải trọng tập trung hay máy đầm nặng ở gần tường. Trên nền sét no nước, $mu$ phải kể đến sức chống cắt không thoát nước.
  - {name: b_h, title: Đoạn bản đáy phía sau tường, formula: B - b_t - t, unit: m}
  - {name: h, title: Chiều cao bản đứng, formula: H - t_b, unit: m}
  - if: b_h < 0 or h <= 0
    then:
      - refuse: Bản đứng phải nằm trọn trên bản đáy, và tường phải cao hơn bản đáy.
  - {name: K_a, title: Hệ số áp lực chủ động theo Rankine, formula: tan(45° - phi/2)^2}
  - {name: E_a, title: Tổng áp lực ngang, formula: K_a*(gamma*H^2/2 + q*H), unit: kN/m}
  - {name: M_l, title: Mô men gây lật quanh mép trước, formula: K_a*(gamma*H^3/6 + q*H^2/2), unit: kNm/m}

  - heading: Lực giữ
  - table: weights
    caption: Các trọng lượng và cánh tay đòn đến mép trước
    columns:
      G: {unit: kN/m, title: Trọng lượng}
      x: {unit: m, title: Cánh tay đòn}
    rows:
      - {name: tường, G: gamma_b*t*h, x: b_t + t/2}
      - {name: đáy, G: gamma_b*B*t_b, x: B/2}
      - {name: đất, G: gamma*b_h*h, x: B - b_h/2}
  - {name: V, title: Tổng lực đứng, formula: sum(G), unit: kN/m}
  - {name: M_g, title: Mô men giữ, formula: sum(G*x), unit: kNm/m}
  - {name: overturning, check: k_l*M_l <= M_g}
  - {name: friction, state: sliding, title: Hệ số ma sát không vượt mức của nền cuội sỏi hoặc đá, check: mu <= 0.75}
  - {name: sliding, check: k_t*E_a <= mu*V}

  - heading: Áp lực lên nền
  - {name: e_0, title: "Độ lệch tâm, khi hoạt tải chưa lên gót", formula: B/2 - (M_g - M_l)/V, unit: m}
  - {name: V_q, title: "Tổng lực đứng, khi hoạt tải phủ cả gót", formula: V + q*b_h, unit: kN/m}
  - {name: e_q, title: Độ lệch tâm tương ứng, formula: B/2 - (M_g + q*b_h*(B - b_h/2) - M_l)/V_q, unit: m}
  - {name: kern, state: pressure, title: Đáy móng không tách khỏi nền, check: "max(abs(e_0), abs(e_q)) <= B/6"}
  - if: max(abs(e_0), abs(e_q)) <= B/6
    then:
      - {name: p_max, title: Áp lực lớn nhất, formula: "max(V*(1 + 6*abs(e_0)/B), V_q*(1 + 6*abs(e_q)/B))/B", unit: kPa}
      - {name: pressure, check: p_max <= R}

  - heading: Nội lực bản đứng
  - {name: M_c, title: Mô men tiêu chuẩn ở chân bản đứng, formula: K_a*(gamma*h^3/6 + q*h^2/2), unit: kNm/m}
  - plot: K_a*(gamma*z^3/6 + q*z^2/2)
    over: z
    from: 0 m
    to: h
    symbol: M
    unit: kNm/m
    caption: Mô men trong bản đứng theo độ sâu
