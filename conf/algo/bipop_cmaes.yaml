# @package _global_
# cholesky_cmaes with BIPOP restarts, set as in Hansen's BBOB 2009 entry
defaults:
  - cholesky_cmaes
  - _self_
algo:
  restarts: bipop
  active: false
  sigma: 0.2
