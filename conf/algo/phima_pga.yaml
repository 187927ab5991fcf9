# @package _global_
# PHIMA: two GA islands and a swarm
defaults:
  - override /island: phima
  - override /migration: phima
algo:
  islands: [binary_ga, binary_ga, phima_pso]
budget:
  iterations: 500
