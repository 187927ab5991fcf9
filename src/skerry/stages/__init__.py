"""Optional steps of the island loop: stopping rules, local search and recorders."""
