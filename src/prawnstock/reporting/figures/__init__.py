"""The report's figures, by name."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from prawnstock.reporting.figures import (
    banana,
    delay,
    economics,
    environment,
    fishery,
    growth,
    indicators,
    low_data,
    mse,
    power,
    regional,
    scrutiny,
    sizes,
    split,
    stock,
    surveys,
)
from prawnstock.reporting.figures.style import STYLE
from prawnstock.reporting.results import Results

_DRAWERS: tuple[Any, ...] = (
    fishery.catch_and_effort,
    fishery.fishing_power,
    fishery.gear_coverage,
    fishery.recent_cpue,
    *split.FIGURES,
    power.power_contributions,
    power.step_plot,
    power.influence_plot,
    power.cdi,
    power.power_residuals,
    power.other_series,
    power.power_filling,
    power.conventional_indices,
    power.regional_indices,
    stock.cpue_fit,
    stock.availability,
    stock.recruitment,
    stock.spawning_biomass,
    stock.projection,
    stock.available_biomass,
    stock.kobe,
    stock.control_rule,
    stock.replay_and_fit,
    stock.bridge_steps,
    *scrutiny.FIGURES,
    *low_data.FIGURES,
    *indicators.FIGURES,
    *mse.FIGURES,
    *delay.FIGURES,
    *sizes.FIGURES,
    *economics.FIGURES,
    *banana.FIGURES,
    *surveys.FIGURES,
    *growth.FIGURES,
    *regional.FIGURES,
    *environment.FIGURES,
)
FIGURES: dict[str, Callable[..., Figure]] = {draw.__name__: draw for draw in _DRAWERS}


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
