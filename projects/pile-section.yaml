calcdoc: 1
decimal: comma
project:
  title: Độ bền tiết diện và độ lún của cọc khoan nhồi
ground:
  layers:
    - {soil: loam, thickness: 14 m, E: 9000 kPa}
    - {soil: sand-medium, E: 30000 kPa}
calculations:
  - id: C1
    method: pile-section
    inputs:
      pile: round
      size: 0,8 m
      install: bored-slurry
      concrete: B30
      steel: CB400-V
      bars: 12
      bar: 20 mm
      a: 0,09 m
      link: 10 mm
      s_w: 150 mm
      N: 2200 kN
      M: 300 kNm
      Q: 120 kN
  - id: M1
    method: pile-settlement
    inputs:
      pile: round
      size: 0,8 m
      D_f: 2 m
      L_c: 24 m
      concrete: B30
      layout: 2
      S: 2,4 m
      N: 4400 kN
      n: 1,15
