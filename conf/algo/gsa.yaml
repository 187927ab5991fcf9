# @package _global_
# Gravitational search
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.gravitational.GravitationalSearch
  G0: 100
  alpha: 20
  version: program # textbook clips to the box
budget:
  iterations: 1000
