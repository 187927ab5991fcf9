# Recursive differential grouping, the cheapest
_target_: skerry.decomposition.grouping.RecursiveGrouping2
