# @package _global_
# The grey wolf optimizer
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.grey_wolf.GreyWolf
  version: program # textbook keeps the true best three as leaders
budget:
  iterations: 1000
