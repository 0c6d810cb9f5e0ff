# Từ mẫu thí nghiệm đến móng ba cọc, trong một bản thuyết minh. Số liệu giả định.
calcdoc: 1
decimal: comma
project:
  title: Nhà xưởng A
  item: Móng trục 2–B
  location: Khu công nghiệp (ví dụ)
  client: Chủ đầu tư (ví dụ)
  firm: Công ty tư vấn thiết kế (ví dụ)   # có tên đơn vị thì thuyết minh được trình bày thành hồ sơ
  logo: site/logo.svg
  stage: Thiết kế kỹ thuật
  code: NXA-KC-01
  revision: "1"
  date: 12/2026
  designer:                               # để trống thì hồ sơ chừa chỗ ghi tên
  revisions:
    - {revision: "0", date: 11/2026, description: Xuất bản lần đầu}
    - {revision: "1", date: 12/2026, description: Tăng chiều dài cọc lên 15 m}
ground:
  water_depth: 2 m
  layers:
    - name: Sét dẻo mềm
      thickness: 6,5 m
      soil: clay
      I_L: 0,68
      gamma_sub: 7,7 kN/m3
      from: TK[1]           # γ, φ, c, E lấy từ lớp 1 của phép thống kê TK
    - name: Cát pha dẻo
      soil: sandy-loam
      I_L: 0,3
      gamma_sub: 9,9 kN/m3
      from: TK[2]
calculations:
  - id: TK
    method: soil-statistics
    inputs:
      samples: site/samples.csv
      shear: site/shear.csv
  - id: C1
    method: pile-capacity-strength
    inputs:
      pile: square
      size: 0,3 m
      D_f: 1,5 m
      L_c: 15 m
      FS_s: 2
      FS_p: 3
  - id: C2
    method: pile-handling
    inputs:
      size: =C1.size
      L: =C1.L_c/2 + 0.3[m]   # hai đoạn cọc, thêm phần ngàm vào đài
      a: 0,04 m
      steel: CB300-V
  - id: M1
    method: three-pile-cap
    inputs:
      pile: square
      size: =C1.size
      S: 1,1 m
      D_f: =C1.D_f
      L_c: =C1.L_c
      N: 840 kN
      H_x: 12 kN
      M_y: 36 kNm
      n: 1,15
      k_tc: 1
      capacity: =C1.Q_a
