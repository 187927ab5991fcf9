source: Araújo, PhD thesis, UFMG, 2023
settings:
  runs: 30
