"""What is kept on disk: the store of runs, and each output folder's plan and runs.csv."""
