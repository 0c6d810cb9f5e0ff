calcdoc: 1
decimal: comma
project:
  title: Phân loại đất từ kết quả thí nghiệm
calculations:
  - id: TD1             # một loại đất
    method: soil-name
    inputs:
      gamma: 18,8 kN/m3
      W: 26,5 %
      G_s: 2,71
      W_L: 35 %
      W_P: 21 %
  - id: TD2             # nhiều mẫu
    method: soil-name
    inputs:
      samples: |
        layer; sample; gamma (g/cm3); W (%); G_s;  W_L (%); W_P (%)
        1;     U1;     1,52;          72,4;  2,62; 58,3;    31,6
        2;     U2;     1,95;          23,8;  2,72; 34,1;    19,5
        3;     U3;     1,96;          21,2;  2,66; -;       -
      grading: |
        sample; sieve (mm); coarser (%)
        U3;     2;          4
        U3;     0,5;        27
        U3;     0,25;       61
        U3;     0,1;        88
