calcdoc: 1
decimal: comma
project:
  title: Sức chịu tải của cọc theo vật liệu
calculations:
  - id: C1
    method: pile-capacity-material
    title: Cọc ép 35 × 35 cm
    inputs:
      pile: square
      size: 0,35 m
      install: jacked
      concrete: B25
      steel: CB400-V
      bars: 8
      bar: 16 mm
      buckling: 0,9
  - id: C2
    method: pile-capacity-material
    title: Cọc khoan nhồi đường kính 1 m
    inputs:
      pile: round
      size: 1 m
      install: bored-slurry
      concrete: B25
      steel: CB400-V
      bars: 16
      bar: 20 mm
      buckling: 1
