source: Kyrou, Charilogis and Tsoulos, the Extended Eel and Grouper Optimizer (draft)
settings:
  runs: 30
  benchmark: eego
  local_search: lbfgsb
  local_search.free_gradients: true
  local_search.differences: central
scales:
  quick:
    runs: 5
    benchmark:
      [eego/bf1, eego/branin, eego/easom, eego/exp4, eego/hartman3, eego/rastrigin,
       eego/rosenbrock4, eego/shekel10, eego/test2n4]
