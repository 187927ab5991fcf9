"""The CEC 2014, 2017 and 2022 suites, on the official data, as the official code computes them."""
