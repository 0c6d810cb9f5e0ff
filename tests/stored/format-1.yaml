# Số liệu của ví dụ trong bài báo "Một cách tính toán móng đài đơn ba cọc" (Phan Dũng).
calcdoc: 1
decimal: comma
project:
  title: Móng đài đơn ba cọc
ground:
  layers:
    - {name: Á sét, thickness: "3,3 m", gamma: 17 kN/m3, phi: 19°, c: 5 kPa, E: 10000 kPa}
    - {name: Á sét, thickness: "2,7 m", gamma: 18 kN/m3, phi: 24°, c: 12 kPa, E: 11000 kPa}
    - {name: Cát thô, soil: sand-coarse, gamma: 17 kN/m3, phi: 30°, c: 0 kPa, E: 20000 kPa}
calculations:
  - id: M1
    method: three-pile-cap
    inputs:
      pile: square        # cọc vuông
      size: 0,3 m
      S: 1,2 m            # khoảng cách tim cọc
      D_f: 1,5 m          # độ sâu đáy đài
      L_c: 5,7 m          # chiều dài cọc dưới đáy đài
      N: 1500 kN
      H_x: 10 kN
      M_y: 50 kNm
      m_1: 1,4
      m_2: 1,2
      k_tc: 1
      sublayer: 0,5 m
