# @package _global_
# The fireworks algorithm, with PHIMA's settings
defaults:
  - override /island: phima
algo:
  _target_: skerry.optimizers.fireworks.Fireworks
  total_radius: 100
  min_radius: 1
  total_sparks: 10
  max_sparks: 9
budget:
  iterations: 500
