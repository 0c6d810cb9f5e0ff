# Số liệu giả định. Bảng dán thẳng từ bảng tính; cũng có thể ghi tên một tệp CSV hoặc XLSX.
calcdoc: 1
decimal: comma
project:
  title: Thống kê chỉ tiêu cơ lý của đất
calculations:
  - id: TK
    method: soil-statistics
    inputs:
      samples: |
        Lớp; Mẫu;   γ (kN/m3); W (%)
        2;   HK1-2; 18,9;      24,6
        2;   HK1-3; 19,1;      23,8
        2;   HK1-4; 18,8;      25,9
        2;   HK2-2; 19,0;      -
        2;   HK2-3; 17,2;      -
        2;   HK2-4; 19,2;      22,7
        2;   HK3-2; 18,9;      -
        2;   HK3-3; 19,1;      -
        3;   HK1-6; 19,6;      -
        3;   HK2-7; 19,8;      -
      shear: |
        Lớp; Mẫu;   100 kPa; 200 kPa; 300 kPa
        2;   HK1-2; 52,8;    84,1;    113,9
        2;   HK2-2; 55,6;    83,0;    117,2
        2;   HK3-2; 51,9;    86,4;    115,1
        3;   HK1-6; 56,3;    103,9;   149,6
