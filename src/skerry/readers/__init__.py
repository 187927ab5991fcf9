"""Reads anyone's results, for `run-exp stats`.

`sources` finds the files and sheets, and `grid` and `workbook` turn each into cells. A layout
(`own`, `iohprofiler`, `matrices`, or `long` and `wide` by way of `tables`) says what the cells
mean. `results` joins them into one row for each run.
"""
