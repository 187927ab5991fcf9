# Stop when the best value no longer changes
_target_: skerry.stages.stopping.Stall
iterations: 5
tolerance: 1.0e-6
