"""Reusable analyses. Each turns a study into findings, tables and figures."""
