# @package _global_
# The tunicate swarm algorithm
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.tunicate.TunicateSwarm
  version: program # textbook divides by 2 + c1, which pulls points to the origin
budget:
  iterations: 1000
