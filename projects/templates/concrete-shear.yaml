# Một mẫu tính dùng lại được: dự án chỉ cần cho b, d và V.
calcdoc: 1
decimal: point
title: Khả năng chịu cắt của bê tông
inputs:
  b: {unit: mm, above: 0, example: 250 mm, title: Bề rộng dầm}
  d: {unit: mm, above: 0, example: 450 mm, title: Chiều cao làm việc}
  V: {unit: kN, example: 60 kN, title: Lực cắt}
  f_c: {value: 25 MPa, above: 0, symbol: f'_c, title: Cường độ chịu nén của bê tông}
limit_states:
  shear: Độ bền cắt
  links: {title: Cốt đai tối thiểu, reason: "bảng tính chỉ xét phần chịu cắt của bê tông."}
steps:
  - text: >
      Công thức theo ACI 318, với cường độ mẫu trụ. Giả thiết: bê tông nặng, không có lực kéo dọc và mô men xoắn, không phải dầm cao,
      và dầm có cốt đai tối thiểu; thiếu cốt đai đó thì dầm cao hoặc ít cốt dọc chịu cắt kém hơn nhiều.
  - {name: strength, state: shear, title: Cường độ nằm trong phạm vi của công thức, check: "17[MPa] <= f_c and f_c <= 69[MPa]"}
  - name: v_c
    title: Ứng suất cắt mà bê tông chịu được
    formula: 0.17*sqrt(f_c)
    empirical: {f_c: MPa}
    unit: MPa
  - name: V_c
    title: Khả năng chịu cắt, với hệ số giảm 0,75
    formula: 0.75*v_c*b*d
    unit: kN
  - name: shear
    title: Độ bền cắt
    check: abs(V) <= V_c
