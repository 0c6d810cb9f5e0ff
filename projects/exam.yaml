# Ba câu của một đề thi Nền móng.
calcdoc: 1
decimal: comma
project:
  title: Đề thi môn Nền móng
boreholes:
  HK1:
    water_depth: 1,5 m
    layers:
      - {name: Cát pha, gamma: 19 kN/m3, gamma_sub: 10 kN/m3, phi: 28°, c: 10 kPa}
  HK2:
    water_depth: 2 m
    layers:
      - {thickness: 12 m, gamma: 16 kN/m3, gamma_sub: 7 kN/m3, phi: 10°, c: 8 kPa}
      - {thickness: 4 m, gamma_sub: "9,3 kN/m3", phi: 16°, c: 15 kPa}
      - {gamma_sub: 10 kN/m3, phi: 20°, c: 28 kPa}
calculations:
  - id: M1
    method: spread-footing
    ground: HK1
    inputs:
      b: 1,5 m
      l: 2 m
      D_f: 1,5 m
      h: 0,6 m
      a: 0,05 m
      b_c: 0,2 m
      l_c: 0,3 m
      N: 385 kN
      H_x: 10 kN
      M_y: 20 kNm
      n: 1,15
      gamma_tb: 21 kN/m3
      R_s: 280 MPa
      m_1: 1
      m_2: 1
      k_tc: 1
  - id: C1
    method: pile-capacity-strength
    ground: HK2
    inputs:
      pile: round
      size: 0,4 m
      D_f: 2 m
      L_c: 16 m
      N_gamma: 5,34
      FS: 2
  - id: C2
    method: pile-handling
    inputs:
      size: 0,3 m
      L: 10 m
      k_d: 1,5
      a: 0,05 m
      R_s: 280 MPa
teaching:
  total: 10
  carried: 100 %            # đáp số chỉ sai theo một bước trước vẫn được đủ điểm
  tolerance: 1 %            # một câu hay một phần có thể ghi tolerance riêng
  questions:
    - calculation: M1
      total: 4
      text: Một móng đơn đáy chữ nhật, đặt sâu {D_f}, chịu tải trọng tính toán từ cột truyền xuống.
      parts:
        - {text: Tính áp lực tính toán $R$ của nền., results: R, marks: "0,75"}
        - text: Tính độ lệch tâm $e_l$ và áp lực tiêu chuẩn lớn nhất $p_max$ dưới đáy móng.
          results: [e_l, p_max]
          marks: 1
        - {text: Tính áp lực tiêu chuẩn nhỏ nhất $p_min$., results: p_min, marks: "0,5"}
        - {text: Tính áp lực gây lún $p_gl$., results: p_gl, marks: "0,5"}
        - text: Tính phản lực ròng lớn nhất, nhỏ nhất và mô men $M_II$ tại mặt cột, cho cốt thép dọc theo cạnh $b$.
          results: [p_net_max, p_net_min, M_II]
          marks: 0,75
        - {text: Tính diện tích cốt thép chịu mô men $M_II$., results: A_s_II, marks: "0,5"}
    - calculation: C1
      total: 4
      text: Một cọc tròn đường kính {size} xuyên qua ba lớp đất. Tính sức chịu tải theo cường độ đất nền, với sức kháng mũi theo Terzaghi.
      parts:
        - text: Tính ma sát đơn vị và sức kháng ma sát của đoạn cọc trong lớp 1.
          results: ["f_s[1]", "Q_si[1]"]
          marks: 0,5
        - text: Tính như trên cho lớp 2.
          results: ["f_s[2]", "Q_si[2]"]
          marks: 0,5
        - text: Tính như trên cho lớp 3.
          results: ["f_s[3]", "Q_si[3]"]
          marks: 0,5
        - {results: Q_s, marks: "0,25"}
        - text: Tính ứng suất hữu hiệu ở mũi cọc, hệ số $N_c$, sức kháng mũi đơn vị $q_p$ và sức kháng mũi $Q_p$.
          results: {sigma_vp: "0,5", N_c: "0,25", q_p: "0,5", Q_p: "0,5"}
        - {results: Q_u, marks: "0,25"}
        - {results: Q_a, marks: "0,25"}
    - calculation: C2
      total: 2
      text: Một đoạn cọc vuông đúc sẵn dài {L} được cẩu bằng hai móc và dựng bằng một móc.
      parts:
        - {results: q, marks: "0,25"}
        - {results: M_erect, marks: "0,5"}
        - {results: A_s, marks: "0,75"}
        - {text: Chọn đường kính thanh nhỏ nhất đủ chịu lực và tính diện tích cốt thép đã chọn., results: A_provided, marks: "0,5"}
  variants:                 # dùng khi có --count hoặc --students
    seed: 2026
    vary:
      M1.N: {from: 300 kN, to: 500 kN, step: 5 kN}
      M1.M_y: {from: 10 kNm, to: 40 kNm, step: 2 kNm}
      HK1.phi[1]: {from: 24°, to: 30°, step: 1°}
      C1.L_c: {from: 15 m, to: 20 m, step: "0,5 m"}
      C2.L: {from: 8 m, to: 12 m, step: "0,5 m"}
    require: [checks-pass]
