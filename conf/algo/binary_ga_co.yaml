# @package _global_
# The same, with two halves of the variables that co-evolve
defaults:
  - override /island: phima
algo:
  _target_: skerry.optimizers.genetic.binary.CoevolvingGA
  bits: 15
  crossover: 0.7
  mutation: 0.1
budget:
  iterations: 500
