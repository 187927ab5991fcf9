"""The look that all figures share, and saving them."""

import math
import textwrap
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from skerry.base.arrays import Floats
from skerry.reporting.content import Figure

# Okabe and Ito's colours, which colour-blind readers can tell apart, and two more.
COLOURS = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00",
    "#56B4E9", "#000000", "#999999", "#6A3D9A", "#8C510A",
)  # fmt: skip
MOST_PANELS = 30
_STYLE: Any = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-3, 5),
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "text.parse_math": False,
    "pdf.fonttype": 42,
}


def save(figure: Figure, folder: Path, protocol: str) -> list[Path]:
    """Draw a figure, and write it as PNG and PDF."""
    import matplotlib
    import matplotlib.figure

    paths = [folder / f"{figure.name}.{suffix}" for suffix in ("png", "pdf")]
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        canvas = matplotlib.figure.Figure(layout="constrained", dpi=130)
        figure.draw(canvas)
        if protocol:
            width = int(canvas.get_figwidth() * 15)
            canvas.suptitle(textwrap.fill(protocol, width), fontsize=8, color="#B00020")
        # Laying out costs as much as drawing, so it is done once for both files.
        canvas.get_layout_engine().execute(canvas)  # type: ignore[union-attr]
        canvas.set_layout_engine(None)
        canvas.savefig(paths[0])
        canvas.savefig(paths[1], metadata={"CreationDate": None})
    return paths


def colour(position: int) -> str:
    return COLOURS[position % len(COLOURS)]


def panels(canvas: Any, titles: Sequence[str], columns: int = 0, height: float = 2.3) -> list[Any]:
    """A titled panel for each name, in a grid."""
    count = len(titles)
    columns = columns or (count if count < 4 else 2 if count == 4 else 3 if count < 19 else 4)
    rows = math.ceil(count / columns)
    canvas.set_size_inches(max(6.4, 3.0 * columns), max(3.8, height * rows + 0.8))
    grid = canvas.add_gridspec(rows, columns)
    axes = [canvas.add_subplot(grid[position]) for position in range(count)]
    for each, title in zip(axes, titles, strict=True):
        # A fixed height spares Matplotlib from measuring every tick to place the title.
        each.set_title(textwrap.fill(title, 80 if columns == 1 else 42), y=1.0)
    return axes


def legend(canvas: Any, names: Sequence[str], colours: Sequence[str] = ()) -> None:
    from matplotlib.patches import Patch

    handles = [Patch(color=colours[k] if colours else colour(k)) for k in range(len(names))]
    labels = [shorten(name, 50) for name in names]
    columns = max(1, int(canvas.get_figwidth() * 13 / (max(map(len, labels)) + 7)))
    canvas.legend(handles, labels, loc="outside lower center", ncols=min(columns, len(names)))


def shorten(name: object, most: int = 28) -> str:
    text = str(name)
    return text if len(text) <= most else text[: most - 1] + "…"


class ValueScale:
    """Logarithmic where values span two decades or more. Zeros then sit at the bottom.

    It plots logarithms on a linear axis, which holds 1e-300 to 1e300 and draws much faster.
    """

    def __init__(self, axes: Any, values: Floats) -> None:
        finite = values[np.isfinite(values)]
        positive = finite[finite > 0]
        self._floor = positive.min() if len(positive) else 0.0
        self._logarithmic = bool(
            len(positive) and finite.min() > -1e-6 and positive.max() / 100 > self._floor
        )
        if self._logarithmic:
            axes.yaxis.get_major_locator().set_params(integer=True, nbins=6)
            axes.yaxis.set_major_formatter(lambda exponent, _: f"1e{exponent + 0:.0f}")

    def __call__(self, values: Floats) -> Floats:
        return np.log10(np.maximum(values, self._floor)) if self._logarithmic else values
