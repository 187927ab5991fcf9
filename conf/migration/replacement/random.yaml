# A random member, but never the best
_target_: skerry.migration.choices.ReplaceRandom
