# All islands exchange with a shared pool
_target_: skerry.migration.topologies.Pool
