calcdoc: 1
decimal: point
title: Đặc trưng hình học của tiết diện đa giác
inputs:
  corners:
    title: Tọa độ các đỉnh
    columns:
      x: {unit: cm, title: Hoành độ của đỉnh}
      y: {unit: cm, title: Tung độ của đỉnh}
    example: |
      x (cm); y (cm)
      0; 0
      30; 0
      30; 10
      10; 10
      10; 50
      0; 50
steps:
  - heading: Tích phân theo chu vi
  - text: Các đỉnh được kể lần lượt theo chu vi, và các cạnh không cắt nhau.
  - for_each: corners
    closed: yes
    caption: Các số hạng ứng với từng cạnh
    steps:
      - {name: c, title: Hai lần diện tích có dấu của tam giác từ gốc tọa độ, formula: x*next(y) - next(x)*y, unit: cm2}
      - {name: u, title: Số hạng của mô men tĩnh đối với trục y, formula: (x + next(x))*c, unit: cm3}
      - {name: v, title: Số hạng của mô men tĩnh đối với trục x, formula: (y + next(y))*c, unit: cm3}
      - {name: j, title: Số hạng của mô men quán tính đối với trục x, formula: (y^2 + y*next(y) + next(y)^2)*c, unit: cm4}
      - {name: k, title: Số hạng của mô men quán tính đối với trục y, formula: (x^2 + x*next(x) + next(x)^2)*c, unit: cm4}
      - name: l
        title: Số hạng của mô men quán tính ly tâm
        formula: (x*next(y) + 2*x*y + 2*next(x)*next(y) + next(x)*y)*c
        unit: cm4
  - {name: A_d, title: "Diện tích có dấu, dương khi đi ngược chiều kim đồng hồ", formula: sum(c)/2, unit: cm2}
  - if: A_d == 0
    then:
      - refuse: Các đỉnh không bao một diện tích nào.
  - if: max(x^2 + y^2) > 250000*abs(A_d)
    then:
      - refuse: Gốc tọa độ quá xa tiết diện, nên mô men quán tính mất độ chính xác. Hãy lấy gốc ở gần tiết diện.
  - for_each: corners
    closed: yes
    caption: Các cạnh và góc ngoài
    steps:
      - {name: s, title: Chiều dài cạnh, formula: sqrt((next(x) - x)^2 + (next(y) - y)^2), unit: cm}
      - name: g
        title: Tích hai cạnh kề, cộng với tích vô hướng của chúng
        formula: prev(s)*s + (x - prev(x))*(next(x) - x) + (y - prev(y))*(next(y) - y)
        unit: cm2
      - name: theta
        title: Góc ngoài ở đỉnh
        cases:
          - {if: g > 0, formula: 2*atan(((x - prev(x))*(next(y) - y) - (y - prev(y))*(next(x) - x))/g)}
          - {formula: 0}
        unit: °
  - {name: Theta, title: "Tổng các góc ngoài, là một vòng nếu chu vi không tự cắt", formula: sum(theta), unit: °}
  # Mỗi đỉnh được kể hai lần liền nhau có thể làm mất tới nửa vòng.
  - if: abs(abs(Theta) - 360°) > 181°*max(1, sum(1 - min(1, s/0.001[mm])))
    then:
      - refuse: Các cạnh cắt nhau. Hãy kể các đỉnh lần lượt theo chu vi; các đỉnh của lỗ rỗng thì kể theo chiều ngược lại.

  - heading: Diện tích và trọng tâm
  - {name: A, title: Diện tích, formula: abs(A_d), unit: cm2}
  - {name: x_C, title: Hoành độ trọng tâm, formula: sum(u)/(6*A_d), unit: cm}
  - {name: y_C, title: Tung độ trọng tâm, formula: sum(v)/(6*A_d), unit: cm}

  - heading: Đặc trưng đối với các trục qua trọng tâm
  - {name: I_x, title: Mô men quán tính đối với trục x, formula: A*(sum(j)/(12*A_d) - y_C^2), unit: cm4}
  - {name: I_y, title: Mô men quán tính đối với trục y, formula: A*(sum(k)/(12*A_d) - x_C^2), unit: cm4}
  - {name: I_xy, title: Mô men quán tính ly tâm, formula: A*(sum(l)/(24*A_d) - x_C*y_C), unit: cm4}
  - {name: I_max, title: Mô men quán tính chính lớn nhất, formula: (I_x + I_y)/2 + sqrt(((I_x - I_y)/2)^2 + I_xy^2), unit: cm4}
  - {name: I_min, title: Mô men quán tính chính nhỏ nhất, formula: I_x + I_y - I_max, unit: cm4}
  - if: I_min <= 0
    then:
      - refuse: Các cạnh cắt nhau. Hãy kể các đỉnh lần lượt theo chu vi.
  - {name: W_x, title: Mô men kháng uốn nhỏ nhất đối với trục x, formula: I_x/max(abs(y - y_C)), unit: cm3}
  - {name: W_y, title: Mô men kháng uốn nhỏ nhất đối với trục y, formula: I_y/max(abs(x - x_C)), unit: cm3}
  - if: abs(I_xy) > 0.01*sqrt(I_x*I_y)
    then:
      - text: Các trục x và y không phải trục chính. $W_x$ và $W_y$ chỉ dùng được khi tiết diện bị giữ cho uốn quanh đúng trục đó; nếu không, ứng suất lớn hơn $M$/$W$ và phải tính theo các trục chính.
  - {name: r_min, title: Bán kính quán tính nhỏ nhất, formula: sqrt(I_min/A), unit: cm}
  - {table: [A, x_C, y_C, I_x, I_y, I_xy, W_x, W_y, r_min], caption: Các đặc trưng hình học}
