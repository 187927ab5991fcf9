open: [algo, island, migration, init, local_search, coevolution, decomposition, dim]
settings:
  stop: target
grid:
  # The first is the reference. `algo=` on the command line takes its place.
  - algo: lshade
  - algo: [lsrtde, jso, lshade_cnepsin, bipop_cmaes, de, pso, random_search]
    pinned: [algo, island, migration, init, local_search, coevolution, decomposition]
