"""Building blocks for compiled code: the decorator, random numbers and fast mathematics."""
