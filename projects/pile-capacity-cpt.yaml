calcdoc: 1
decimal: comma
project:
  title: Sức chịu tải của cọc theo xuyên tĩnh, khi có ma sát âm, và trên đá
ground:
  layers: |
    name;             thickness (m); soil;        density; I_L
    Cát đắp;          2,5;           sand-fine;   medium;  -
    Than bùn;         1,5;           peat;        -;       -
    Sét pha dẻo cứng; 3,8;           loam;        -;       0,35
    Cát vừa;          -;             sand-medium; medium;  -
calculations:
  - id: C1
    method: pile-capacity-cpt
    title: Cọc ép 30 × 30 cm theo xuyên tĩnh, chưa kể ma sát âm
    inputs:
      pile: square
      size: 0,3 m
      D_f: 1,5 m
      L_c: 8,1 m
      install: jacked
      n_p: 6
      plot: no
      cpt: |                  # hoặc cả hố xuyên trong một tệp: cpt: {file: xuyen.xlsx}
        Độ sâu (m); qc (MPa)
        1;          3,2
        2,2;        3,6
        2,8;        0,3
        3,8;        0,4
        4,4;        1,9
        6;          2,6
        7,4;        2,4
        8,2;        7,8
        9;          9,4
        10;         8,8
        11,5;       10,6
  - id: C2
    method: pile-capacity-tables
    title: Cùng cọc đó theo chỉ tiêu cơ lý, có ma sát âm
    inputs:
      pile: square
      size: =C1.size
      D_f: =C1.D_f
      L_c: =C1.L_c
      install: jacked
      n_p: =C1.n_p
      z_n: 4 m                # đáy lớp than bùn
      k_n: 0,4                # đất đắp dày từ 2 đến 5 m
      tension: no
      plot: no
  - id: C3
    method: pile-capacity-rock
    title: Cọc khoan nhồi D800 ngàm vào đá
    inputs:
      pile: round
      size: 0,8 m
      install: bored-slurry
      R_cn: 24 MPa
      RQD: 65 %
      l_d: 1,2 m
      n_p: 2
