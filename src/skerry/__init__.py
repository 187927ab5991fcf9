"""A declarative experiment runner for island-model metaheuristics."""
