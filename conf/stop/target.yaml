# Stop at a small error, or at a given value
_target_: skerry.stages.stopping.Target
error: 1.0e-8
value: null
