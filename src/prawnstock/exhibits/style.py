"""The look that all figures share."""

from typing import Any

import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, SKY, PINK, GREY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#56B4E9",
    "#CC79A7",
    "#555555",
)
WIDTH_INCHES = 6.7
STYLE: dict[Any, Any] = {
    "font.size": 8.5,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "grid.color": "#E5E5E5",
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "lines.markersize": 3.5,
    "savefig.dpi": 170,
    "text.parse_math": False,
}


def canvas(
    height: float = 2.7, rows: int = 1, columns: int = 1, **options: Any
) -> tuple[Figure, list[Axes]]:
    figure = Figure((WIDTH_INCHES, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **options).ravel())


def panels(count: int, columns: int, height: float, **options: Any) -> tuple[Figure, list[Axes]]:
    """So many panels of this height, in rows."""
    columns = min(columns, count)
    rows = -(-count // columns)
    figure, grid = canvas(0.4 + height * rows, rows, columns, **options)
    for spare in range(count, len(grid)):
        grid[spare].remove()
        grid[spare - columns].tick_params(labelbottom=True)
    return figure, grid[:count]


def line(number: int) -> dict[str, Any]:
    """For an unordered set of lines, which differ in their dashes as well as their colours."""
    palette, dashes = (
        [BLUE, ORANGE, GREEN, RED, SKY, PINK, GREY],
        ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))],
    )
    return {"color": palette[number % len(palette)], "ls": dashes[number % len(dashes)]}


def every_year(series: pd.DataFrame) -> pd.DataFrame:
    """With gaps where years are missing, so that no line bridges them."""
    return series.reindex(range(series.index.min(), series.index.max() + 1))


def colours(count: int) -> list[Any]:
    """For an ordered set, such as periods or months."""
    if count <= 4:
        return [PINK, ORANGE, BLUE, SKY][4 - count :]
    return [colormaps["viridis"](i / (count - 1)) for i in range(count)]


def by_year(axes: Axes, label: str, from_zero: bool = True) -> None:
    """Whole years along the bottom, and a labelled scale up the side."""
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:.0f}"))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    axes.set_ylabel(label)
    if from_zero:
        axes.set_ylim(bottom=0)


def percent_tick(share: float, _: float) -> str:
    """With the decimals that it needs, so that a tick at 2.5% does not read 2%."""
    return f"{round(100 * share, 6):zg}%".replace("-", "−")


def band(axes: Axes, series: pd.DataFrame, label: str) -> None:
    if series["lower"].isna().all():
        return
    axes.fill_between(
        series.index, series["lower"], series["upper"], color=BLUE, alpha=0.18, lw=0, label=label
    )


def kobe_quadrants(axes: Axes, right: float, top: float) -> None:
    """Red where a stock is both overfished and being overfished, and green where it is neither."""
    for xs, low, high, colour in [
        ((0, 1), 1, top, RED),
        ((0, 1), 0, 1, ORANGE),
        ((1, right), 1, top, ORANGE),
        ((1, right), 0, 1, GREEN),
    ]:
        axes.fill_between(xs, low, high, color=colour, alpha=0.3 if colour == RED else 0.15, lw=0)
    axes.set(xlim=(0, right), ylim=(0, top))
    axes.grid(False)


def legend(figure: Figure) -> None:
    """One legend above the plot, with each label once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if not entries:
        return
    columns = len(entries) if sum(len(label) + 8 for label in entries) < 110 else 3
    for count in range(min(columns, 6), 0, -1):
        key = figure.legend(entries.values(), entries.keys(), loc="outside upper left", ncols=count)
        if count == 1 or key.get_window_extent().x1 <= figure.bbox.x1:
            return
        key.remove()


REFERENCE_LEVELS = {
    "b_mey": ("Target (BMEY)", GREEN, "--"),
    "b_msy": ("BMSY", ORANGE, "-."),
    "b_lim": ("Limit (BLIM)", RED, ":"),
}
