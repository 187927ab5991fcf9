source: Demidova and Zhuravlev, Stats 8(1), 10, 2025
settings:
  runs: 20
