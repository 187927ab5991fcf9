# @package _global_
# The EEGO paper's genetic algorithm, under its protocol
defaults:
  - override /island: eego
  - override /local_search: lbfgsb
  - override /stop: stall
algo:
  _target_: skerry.optimizers.genetic.blend.BlendGA
  kept: 0.1
  entrants: 8
  mutation: 0.05
budget:
  iterations: 200
