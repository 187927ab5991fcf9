# The best members
_target_: skerry.migration.choices.BestEmigrants
count: 1
ratio: 0
