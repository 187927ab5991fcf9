# @package _global_
# The tunicate swarm algorithm
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.tunicate.TunicateSwarm
budget:
  iterations: 1000
