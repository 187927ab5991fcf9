# @package _global_
# PHIMA's swarm, which is also drawn to the best of all islands
defaults:
  - override /island: phima
algo:
  _target_: skerry.optimizers.particle_swarm.EliteSwarm
  inertia: 0.5
  final_inertia: 0.5
  c1: 1.5
  c2: 1
  c3: 1
  max_speed: 0.05
  min_speed: 0.01
budget:
  iterations: 500
