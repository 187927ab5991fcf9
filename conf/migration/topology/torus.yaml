# A grid whose edges are joined
_target_: skerry.migration.topologies.Torus
