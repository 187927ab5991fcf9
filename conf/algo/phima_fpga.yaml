# @package _global_
# PHIMA: two GA islands, a swarm and fireworks
defaults:
  - override /island: phima
  - override /migration: phima_4
algo:
  islands: [binary_ga, binary_ga, phima_pso, fwa]
budget:
  iterations: 500
