"""One run of an island model. Knows nothing of configs, tables or files."""
