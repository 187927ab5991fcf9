# @package _global_
# The giant armadillo optimizer, under the EEGO paper's protocol
defaults:
  - override /island: eego
  - override /local_search: lbfgsb
  - override /stop: stall
algo:
  _target_: skerry.optimizers.armadillo.GiantArmadillo
budget:
  iterations: 200
