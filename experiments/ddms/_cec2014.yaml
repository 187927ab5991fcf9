extends: _paper.yaml
settings:
  benchmark: cec2014
  dim: [50, 100]
  algo: lshade_textbook
  budget.evaluations_per_island: ${calc:10000 * ${dim}}
  stop: target
scales:
  d50: {dim: 50} # the thesis's budget and runs, at the first of its two dimensions
  d100: {dim: 100, runs: 8} # its budget at the second, where a run costs five times as much
  medium: {runs: 5, dim: 50, budget.evaluations_per_island: 1e5}
  quick:
    runs: 4
    dim: 50
    budget.evaluations_per_island: 5e4
    benchmark: [cec2014/f1, cec2014/f4, cec2014/f9, cec2014/f17, cec2014/f23]
