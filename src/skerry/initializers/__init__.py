"""Ways to place the first members."""
