source: Li and Gonsalves, Parallel Hybrid Island Metaheuristic Algorithm
settings:
  runs: 20
  benchmark: phima
  dim: [6, 20, 50]
scales:
  quick: {runs: 8, dim: 6}
