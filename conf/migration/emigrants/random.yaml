# Random members
_target_: skerry.migration.choices.RandomEmigrants
count: 1
ratio: 0
