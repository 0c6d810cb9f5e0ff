# Một móng đơn có cột sát ranh đất, được dầm giằng nối vào móng bên trong. Mọi số liệu đều là giả định.
calcdoc: 1
decimal: comma
project:
  title: Móng chân vịt và dầm giằng
ground:
  layers:
    - {name: Sét pha dẻo cứng, soil: loam, I_L: "0,3", gamma: 19 kN/m3, phi: 18°, c: 24 kPa, E: 12500 kPa}
calculations:
  - id: M1
    method: spread-footing
    title: Móng sát ranh đất
    inputs:
      l: 1,3 m
      b: 2,1 m
      edge_x: 0,11 m                    # từ trục cột đến mép móng: một nửa cạnh cột
      l_c: 0,22 m
      b_c: 0,35 m
      h: 0,6 m
      D_f: 1,4 m
      N: 410 kN
      M_y: -14 kNm
      n: 1,15
      k_tc: 1
      a: 0,05 m
      concrete: B25
      steel: CB400-V
      column_bar: 16 mm
  - id: M2
    method: spread-footing
    title: Móng bên trong
    detail: brief
    inputs: {l: "1,8 m", b: "1,8 m", l_c: "0,3 m", b_c: "0,3 m", h: "0,6 m", D_f: "1,4 m", N: 640 kN, M_y: 18 kNm,
             n: "1,15", k_tc: 1, a: "0,05 m", concrete: B25, steel: CB400-V, column_bar: 16 mm}
  - id: G1
    method: tie-beam
    inputs:
      ends: [{from: M1, to: M2}]
      span: 4,2 m
      q: 10 kN/m                        # tường trên dầm, chưa có trong lực dọc của cột
      b_w: 0,3 m
      h: 0,75 m
      a: 0,07 m
      bars_top: 4Ø22
      concrete: B25
      steel: CB400-V
      n: 1,15
