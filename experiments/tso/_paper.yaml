source: Doumari et al., Entropy 23(4), 491, 2021
settings:
  runs: 20
  dim: 30
  island.M: 30 # unstated in the paper
  budget.iterations: 1000
grid:
  - {algo: ga, tag.algorithm: GA}
  - {algo: pso, tag.algorithm: PSO}
  - {algo: gsa, tag.algorithm: GSA}
  - {algo: tlbo, tag.algorithm: TLBO}
  - {algo: gwo, tag.algorithm: GWO}
  - {algo: woa, tag.algorithm: WOA}
  - {algo: tsa, tag.algorithm: TSA}
  - {algo: mpa, tag.algorithm: MPA}
  - {algo: tso, tag.algorithm: TSO}
  # Not in the paper: our hypothesis about its numbers
  - {algo: tso_origin_pull, tag.algorithm: origin_pull}
scales:
  quick: {runs: 3, budget.iterations: 200}
