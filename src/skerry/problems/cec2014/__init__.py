"""Keeps the `_target_` that stored plans and users' configs name. The suite is in `cec/`."""
