"""The CEC 2013 large-scale suite (Li, Tang, Omidvar, Yang and Qin, 2013)."""
