# Island 0 exchanges with every other
_target_: skerry.migration.topologies.Star
