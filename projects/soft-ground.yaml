# Hai móng đơn trên đất sét mềm; số liệu giả định. M1: lún theo đường nén, theo thời gian và do móng bên cạnh;
# sức chịu tải, trượt và lật; kiểm tra cốt thép đã chọn. M2: đáy móng tách một phần khỏi nền.
calcdoc: 1
decimal: comma
project:
  title: Móng đơn trên đất sét mềm
ground:
  water_depth: 3,8 m
  layers:
    - name: Sét pha dẻo mềm
      soil: loam
      thickness: 3,8 m
      I_L: 0,6
      e: 0,82
      gamma: 18,6 kN/m3
      phi: 16°
      c: 19 kPa
      phi_I: 15°
      c_I: 16 kPa
      compression: |                # thí nghiệm nén lún
        p (kPa); e
        50;      0,795
        100;     0,776
        200;     0,751
        400;     0,722
    - name: Sét dẻo mềm
      soil: clay
      I_L: 0,7
      e: 1,05
      gamma_sub: 8 kN/m3
      phi: 12°
      c: 17 kPa
      phi_I: 11°
      c_I: 14 kPa
      C_c: 0,22
      C_s: 0,04
      p_c: 95 kPa
      c_v: 2,5 m2/năm
calculations:
  - id: M1
    method: spread-footing
    title: Móng dưới cột giữa
    inputs:
      l: 2,4 m
      b: 2 m
      D_f: 1,4 m
      h: 0,5 m
      a: 0,05 m
      l_c: 0,4 m
      b_c: 0,3 m
      N: 640 kN
      H_x: 30 kN
      M_y: 35 kNm
      k_tc: 1
      stability: yes
      sublayer: 0,8 m
      stop_ratio: 0,2
      times: [6 tháng, 2 năm]
      tilt_limit: 0,004
      neighbours:
        - {name: A, x: "3,6 m", y: 0 m, l: 2 m, b: 3 m, p_gl: 90 kPa}
      concrete: B20
      steel: CB300-V
      bars_I: Ø14a150
      bars_II: 13Ø12
      column_bar: 18 mm
      round_to: 50 mm
      long_share: 0,8
  - id: M2
    method: spread-footing
    title: Móng dưới cột biển báo
    inputs:
      l: 2,6 m
      b: 2,2 m
      D_f: 1,4 m
      h: 0,4 m
      a: 0,05 m
      l_c: 0,4 m
      b_c: 0,4 m
      N: 60 kN
      M_y: 95 kNm
      M_x: 45 kNm
      k_tc: 1
      contact_min: 0,75
      sublayer: 0,8 m
      concrete: B20
      steel: CB300-V
