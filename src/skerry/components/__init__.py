"""Turns names and settings in a config into objects, from skerry's files or the user's."""
