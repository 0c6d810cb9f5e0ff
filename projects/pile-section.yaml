calcdoc: 1
decimal: comma
project:
  title: Độ bền tiết diện cọc khoan nhồi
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
