# @package _global_
# Extended EGO: its three switches, and k-means sampling
defaults:
  - ego
  - _self_
  - override /init: kmeans
algo:
  mod1: 2
  mod2: 2
  mod3: 2
