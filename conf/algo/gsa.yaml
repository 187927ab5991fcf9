# @package _global_
# Gravitational search
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.gravitational.GravitationalSearch
  G0: 100
  alpha: 20
budget:
  iterations: 1000
