# @package _global_
# Particle swarm optimization with falling inertia
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.particle_swarm.ParticleSwarm
  inertia: 0.9
  final_inertia: 0.4
  c1: 2
  c2: 2
  max_speed: 0.1
  initial_speed: 0
  boundary: clip
budget:
  iterations: 1000
