# Differential grouping of all pairs, with no threshold to set
_target_: skerry.decomposition.grouping.DifferentialGrouping2
