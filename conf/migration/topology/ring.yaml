# Each island sends to the next
_target_: skerry.migration.topologies.Ring
