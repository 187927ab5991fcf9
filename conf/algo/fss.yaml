# @package _global_
# Fish School Search with linear step decay
defaults: [etfss, _self_]
algo:
  decay: linear
  source: pcg64
