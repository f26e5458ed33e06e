"""Draw one of the report's figures."""

from pathlib import Path

import matplotlib.style

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import STYLE
from prawnstock.report.document.registry import FIGURES


def save_figure(name: str, results: Results, path: Path) -> None:
    """As a PNG, which all three formats can hold. A user's own matplotlib settings are ignored.

    One of a numbered set is named as `cdi-2`.
    """
    kind, *numbers = name.split("-")
    with matplotlib.style.context(["default", STYLE]):
        figure = FIGURES[kind](results, *map(int, numbers))
        if results.simulated:
            # A figure may be pasted into a slide, away from the report's banner.
            figure.text(
                0.998, 0.005, "Simulated data", ha="right", va="bottom", fontsize=6, color="#B00020"
            )
            margin = 0.08 / figure.get_figheight()
            figure.set_layout_engine("constrained", rect=(0, margin, 1, 1 - margin))
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, metadata={"Software": None})
