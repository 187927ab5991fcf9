"""Writes tables, figures and the HTML report. Knows nothing of what they mean."""
