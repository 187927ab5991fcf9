"""What algorithms share: selection, roaming, descent, covariance and success history."""
