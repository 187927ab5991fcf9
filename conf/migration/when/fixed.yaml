# All islands, at a fixed interval
_target_: skerry.migration.triggers.Fixed
interval: 100
