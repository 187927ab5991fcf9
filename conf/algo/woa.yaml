# @package _global_
# The whale optimization algorithm
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.whale.Whale
  version: program # or textbook
budget:
  iterations: 1000
