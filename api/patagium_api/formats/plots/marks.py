"""The lines, marks and maps that every figure is made of."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure
from numpy.typing import NDArray

Reals = NDArray[np.float64]

MEMBRANE: dict[str, Any] = {"color": "C0", "label": "Membrane", "zorder": 3}
RIGID: dict[str, Any] = {
    "color": "0.2",
    "linestyle": "--",
    "linewidth": 1.2,
    "label": "Rigid plate",
}
RESONANCE: dict[str, Any] = {"color": "C3", "linestyle": ":", "linewidth": 1.1}

_WIDTH = 10.0
_MARKED_POINTS = 25
_BINS = 1500
_MAP_CELLS = 600


def panels(figure: Figure, rows: int, columns: int, height: float = 3.3) -> list[Axes]:
    """Sizes the figure, and returns its panels row by row."""
    figure.set_size_inches(_WIDTH, rows * height + 0.7)
    return list(figure.subplots(rows, columns, squeeze=False).flat)


def is_logarithmic(x: Reals) -> bool:
    """Whether a grid spans decades, with its middle point where a log scale would put it."""
    low, high = x.min(), x.max()
    if len(x) < 3 or low < 1e-100 or high < 30 * low:
        return False
    middle = np.median(x)
    return bool(np.log(middle / low) / np.log(high / low) - 0.5 < 0.5 - middle / high)


def along(axes: Axes, x: Reals, label: str) -> None:
    """Sets up the horizontal axis for a grid."""
    axes.set_xlabel(label)
    if is_logarithmic(x):
        axes.set_xscale("log")
    if len(x) > _MARKED_POINTS:
        axes.margins(x=0)


def thinned(x: Reals, *ys: Reals) -> NDArray[np.intp]:
    """Indices by rising x, of all points or of enough that no peak of any `y` is lost."""
    order = np.argsort(x, kind="stable")
    if len(x) <= 4 * _BINS:
        return order
    bins = np.pad(order, (0, -len(x) % _BINS), mode="edge").reshape(_BINS, -1)
    picks = [pick(y[bins], axis=1) for y in ys for pick in (np.argmin, np.argmax)]
    places = np.unique([0, len(x) - 1, *(np.arange(_BINS) * bins.shape[1] + picks).flat])
    return order[np.minimum(places, len(x) - 1)]


def trace(axes: Axes, x: Reals, y: Reals, **style: Any) -> None:
    """A line through points in the order given. A few points are shown as such."""
    axes.plot(x, y, marker="o" if len(x) <= _MARKED_POINTS else "", **style)


def curve(axes: Axes, x: Reals, y: Reals, **style: Any) -> None:
    kept = thinned(x, y)
    trace(axes, x[kept], y[kept], **style)


def verticals(axes: Axes, x: Reals, places: Iterable[float], label: str = "Resonance") -> None:
    """Marks those of the places that lie within the grid `x`."""
    low, high = x.min(), x.max()
    for index, place in enumerate(each for each in places if low <= each <= high):
        axes.axvline(place, label="" if index else label, **RESONANCE)


def legend(axes: Axes, **options: Any) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(**options)


def heat_map(axes: Axes, x: Reals, y: Reals, values: Reals, label: str, **style: Any) -> QuadMesh:
    """`values[i, j]` at `y[i]`, `x[j]`. Where a value is NaN, the grey ground shows."""
    columns, rows = spread(x, _MAP_CELLS), spread(y, _MAP_CELLS)
    shown = values[np.ix_(rows, columns)]
    mesh = axes.pcolormesh(_edges(x[columns]), _edges(y[rows]), shown, rasterized=True, **style)
    axes.set_xscale("log" if is_logarithmic(x[columns]) else "linear")
    axes.set_yscale("log" if is_logarithmic(y[rows]) else "linear")
    axes.set(facecolor="0.8", xlim=axes.get_xlim(), ylim=axes.get_ylim())
    axes.grid(False, which="both")
    axes.figure.colorbar(mesh, ax=axes, label=label, pad=0.02)
    return mesh


def spread(x: Reals, count: int) -> NDArray[np.intp]:
    """Indices of at most `count` distinct values, rising, from the least to the greatest."""
    distinct = np.unique(x, return_index=True)[1]
    return distinct[
        np.linspace(0, len(distinct) - 1, min(count, len(distinct))).round().astype(int)
    ]


def _edges(centres: Reals) -> Reals:
    """The cells at the ends stop at the grid's ends, so that no axis runs into negative values."""
    if len(centres) == 1:
        edges: Reals = centres + np.array([-0.01, 0.01]) * (centres[0] or 1)
        return edges
    before, after = centres[:-1], centres[1:]
    middles = np.sqrt(before * after) if is_logarithmic(centres) else (before + after) / 2
    return np.concatenate([centres[:1], middles, centres[-1:]])
