calcdoc: 1
decimal: comma
project:
  title: Móng đơn trên đệm cát
ground:
  water_depth: 2,8 m
  layers: |
    name;           soil;       thickness (m); gamma (kN/m3); gamma_sub (kN/m3); phi (°); c (kPa); E (kPa); I_L
    Sét dẻo mềm;    clay;       4,2;           17,4;          7,8;               8;       11;      3600;    0,7
    Cát mịn;        sand-fine;  ∞;             -;             9,4;               28;      1;       16000;   -
calculations:
  - id: M1
    method: spread-footing
    inputs:
      b: 1,6 m
      l: 2 m
      D_f: 1,2 m
      N: 560 kN
      M_y: 30 kNm
      n: 1,15
      k_tc: 1
      round_to: 50 mm          # làm tròn kích thước đệm
      cushion:
        thickness: 1,5 m
        soil: sand-medium
        gamma: 18,5 kN/m3
        gamma_sub: 9,5 kN/m3   # cần khi đệm xuống dưới mực nước ngầm
        phi: 32°
        E: 30000 kPa
