# @package _global_
# The grey wolf optimizer
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.grey_wolf.GreyWolf
budget:
  iterations: 1000
