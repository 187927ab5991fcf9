# Each island sends to every other
_target_: skerry.migration.topologies.Full
