# L-BFGS-B from 5% of the members in each iteration
_target_: skerry.stages.local_search.LocalSearch
probability: 0.05
interval: 1
most_values: 1000
differences: forward
free_gradients: false
polish: true
