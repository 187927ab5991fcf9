"""Another name for `skerry.problems.cec.cec2014.Cec2014`."""

from skerry.problems.cec.cec2014 import Cec2014

__all__ = ["Cec2014"]
