# @package _global_
# Differential evolution
defaults:
  - override /island: de
algo:
  _target_: skerry.optimizers.differential.classic.DifferentialEvolution
  strategy: rand/1 # or best/1, current-to-best/1, rand-to-best/1
  F: 0.5 # or a range, such as [0.5, 1]
  CR: 0.9
  F_per_coordinate: false
