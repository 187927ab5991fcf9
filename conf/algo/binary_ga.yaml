# @package _global_
# PHIMA's 15-bit genetic algorithm
defaults:
  - override /island: phima
algo:
  _target_: skerry.optimizers.genetic.binary.BinaryGA
  bits: 15
  crossover: 0.7
  mutation: 0.1
budget:
  iterations: 500
