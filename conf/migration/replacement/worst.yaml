# The worst members
_target_: skerry.migration.choices.ReplaceWorst
