# @package _global_
# ETFSS on five soft islands that start in clusters
defaults:
  - etfss
  - _self_
  - override /island: sim_etfss
  - override /migration: soft
  - override /init: cluster
