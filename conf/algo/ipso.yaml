# @package _global_
# The EEGO paper's swarm, under its protocol
defaults:
  - override /island: eego
  - override /local_search: lbfgsb
  - override /stop: stall
algo:
  _target_: skerry.optimizers.particle_swarm.ParticleSwarm
  c1: 0.5
  c2: 0.5
  max_speed: 1
  initial_speed: 0.05
  boundary: cancel
budget:
  iterations: 200
