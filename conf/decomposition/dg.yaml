# Differential grouping
_target_: skerry.decomposition.grouping.DifferentialGrouping
epsilon: 0.1
