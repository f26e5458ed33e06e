"""Harvest rules as numbers, so that all share one compiled projection; and users' own functions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from prawnstock.engine.trust import trusted_function
from prawnstock.errors import SettingsError
from prawnstock.harvest.hockey_stick import Rule
from prawnstock.numerics.units import KG_PER_T
from prawnstock.review.mse.months import MONTHS
from prawnstock.review.mse.settings import HarvestRule


class Controls(NamedTuple):
    """A rule's closures, triggers and limits."""

    stick: Rule
    hockey_stick: Any
    is_open: Any
    moves_effort: Any
    open_in_el_nino: Any
    trigger_t: Any
    max_boat_days: Any


def controls_of(rule: HarvestRule, advised: Rule) -> Controls:
    limit = advised.limit_over_msy if rule.limit_over_msy is None else rule.limit_over_msy
    return Controls(
        stick=advised._replace(limit_over_msy=float(limit)),
        hockey_stick=rule.hockey_stick,
        is_open=1.0 - np.isin(MONTHS, rule.closed_months),
        moves_effort=float(rule.moves_effort),
        open_in_el_nino=1.0 - np.isin(MONTHS, rule.el_nino_closes),
        trigger_t=rule.trigger_kg_per_day / KG_PER_T,
        max_boat_days=float(rule.max_boat_days or np.inf),
    )


@dataclass(frozen=True, slots=True)
class Situation:
    """What a rule's function knows at the start of a year."""

    year: int
    """From 1."""
    b_over_bmsy: float
    """Last year's spawning biomass."""
    b_over_bmsy_before: float
    """That of the year before it."""
    last_catch_t: float
    last_cpue_kg: float
    """Last year's mean catch a boat day; NaN in the first year, and if nobody fished."""
    soi: float
    """That of the January nearest to the year's start, which from July on is still to come."""
    rainfall_mm: float
    """Of that January and February."""


OwnRule = Callable[[Situation], float | Sequence[float]]


def load_function(name: str, study: Path) -> OwnRule:
    """The function of a setting such as `rules/mine.py:effort`."""
    return trusted_function(name, study, "mse.rules")


def factors_by(function: OwnRule, year: int, *known: np.ndarray) -> np.ndarray:
    """(month, case, replicate): what the function says in each. `known` is as in `Situation`."""
    columns = np.broadcast_arrays(*known)
    factors = np.empty((columns[0].size, 12))
    for i, values in enumerate(zip(*(column.ravel().tolist() for column in columns), strict=True)):
        situation = Situation(year, *values)
        try:
            factors[i] = function(situation)
        except Exception as error:
            raise SettingsError(
                f"The rule function {function.__name__} must return one number or twelve, but "
                f"gave {error!r} for {situation}."
            ) from None
    if not (usable := (np.isfinite(factors) & (factors >= 0)).all(axis=1)).all():
        situation = Situation(year, *(column.flat[usable.argmin()].item() for column in columns))
        raise SettingsError(
            f"The rule function {function.__name__} gave no factor of 0 or more for {situation}."
        )
    return factors.T.reshape(12, *columns[0].shape)
