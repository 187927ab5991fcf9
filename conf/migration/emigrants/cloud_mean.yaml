# The mean of a TEDA cloud in the pool
_target_: skerry.migration.teda.CloudMean
m: 1
window: 10
max_clouds: 10
restart: true
