"""The differential evolution family."""
