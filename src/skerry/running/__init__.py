"""Runs a plan on a pool of workers and stores the results."""
