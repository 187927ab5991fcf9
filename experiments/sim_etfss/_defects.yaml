extends: _paper.yaml
settings:
  benchmark: classic
  dim: 30
grid:
  - {algo: etfss, tag.algorithm: ETFSS}
  - {algo: sim_etfss, init: random, tag.algorithm: SIM-ETFSS random}
  - {algo: sim_etfss, init: cluster, tag.algorithm: SIM-ETFSS cluster}
scales:
  quick: {runs: 8}
