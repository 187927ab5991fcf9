"""Finding which variables interact, and cooperative co-evolution of the groups."""
