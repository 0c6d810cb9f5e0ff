calcdoc: 1
decimal: comma
project:
  title: Cẩu và dựng đoạn cọc dài 11,7 m
calculations:
  - id: C1
    method: pile-handling
    inputs:
      size: 0,35 m
      L: 11,7 m
      k_d: 1,5
      a: 0,04 m
      steel: CB400-V
      concrete: B25
