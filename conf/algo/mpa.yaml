# @package _global_
# The marine predators algorithm
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.marine_predators.MarinePredators
  P: 0.5
  fads: 0.2
budget:
  iterations: 1000
