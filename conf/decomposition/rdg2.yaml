# Recursive differential grouping 2
