# @package _global_
# The EEGO paper's DE, under its protocol
defaults:
  - override /island: eego
  - override /local_search: lbfgsb
  - override /stop: stall
algo:
  _target_: skerry.optimizers.differential.classic.DifferentialEvolution
  F: 0.8
  CR: 0.9
budget:
  iterations: 200
