# @package _global_
# A real-coded genetic algorithm
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.genetic.real.RealGA
  crossover: 0.9
  crossover_index: 15
  mutation: null # 1/D
  mutation_index: 20
budget:
  iterations: 1000
