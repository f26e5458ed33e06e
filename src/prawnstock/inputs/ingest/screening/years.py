"""The whole fleet in another unit, for a year or some months."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from prawnstock.inputs.ingest.screening.chance import robust_sd
from prawnstock.inputs.ingest.screening.digits import POUNDS, carton_lost, converted_surprise
from prawnstock.inputs.ingest.screening.expectation import FEWEST_IN_MONTH, Expectation
from prawnstock.inputs.ingest.screening.finding import Finding, times
from prawnstock.inputs.ingest.screening.fleet import MONTHS
from prawnstock.inputs.ingest.screening.outside import departures

# By whether it is a catch: the rise and the fall that no real year is taken to make, if they are
# also this many times the usual change; and the same for a month, either way.
LEAST_RISE, LEAST_FALL, LEAST_SCORE = {True: 7, False: 3}, {True: 4, False: 3}, 3.5
LEAST_IN_MONTH = {True: 200, False: 12}
# With fewer years the usual change is not known, and is taken to be this.
FEWEST_YEARS, ASSUMED_SD = 6, {True: 0.6, False: 0.3}
# A step is that of pounds if its logarithm is this near.
NEAR_POUNDS = 0.25
# The digits of so many rows are enough to tell.
MOST_READ = 500
DECISIVE = np.log(1e6)


def fleet_units(
    model: Expectation,
    taken: np.ndarray,
    in_kg: np.ndarray,
    others: Sequence[str],
    outside: Mapping[str, pd.Series],
) -> Iterator[Finding]:
    """`others` are the columns of other species' catch, and `outside` has other sources' totals of
    this one's. A good year alone is never a finding.
    """
    fleet, measure = model.fleet, model.measure
    years = np.flatnonzero(model.sizes(fleet.years) >= FEWEST_IN_MONTH)
    changes, sd = _changes(model.year_levels[years], measure.is_catch)
    found, apart = [], {}
    if measure.is_catch and outside:
        logged = fleet.rows[["year", "in_region"]].assign(catch_kg=measure.values * ~taken)
        apart = {own[0] - fleet.first_year: own[1:] for own in departures(logged, outside)}
    for year, change in zip(years.tolist(), changes, strict=True):
        evidence, factor = "is about {} that of the years beside it", np.exp(change)
        if not _beyond(change, sd, measure.is_catch):
            signs = measure.is_catch and _signs(model, years, year, change, in_kg, others)
            if not signs and year in apart:
                source, ratio = apart[year]
                # Otherwise the other source, or the number of days logged, is what has changed.
                if change / np.log(ratio) > 0.5:
                    signs = f"is about {{}} the usual for what inputs.{source} has", ratio
            if not signs:
                continue
            evidence, factor = signs
        rows = fleet.rows_of_year(year)
        found.append((rows[~taken[rows]], evidence, factor))
    named = np.zeros(len(fleet), bool)
    for rows, *_ in found:
        named[rows] = True
    for month, change in _months(model):
        rows = np.flatnonzero((fleet.months.key == month) & ~taken & ~named)
        found.append((rows, "is about {} that of the other months", np.exp(change)))

    parts = pd.DataFrame([p for p in found if p[0].size], columns=["rows", "evidence", "factor"])
    scale = np.digitize(parts["factor"].astype(float), [0.01, 1, 100])
    for _, same in parts.groupby([parts["evidence"], scale]):
        rows, factor = np.concatenate(same["rows"].tolist()), float(same["factor"].median())
        evidence = same["evidence"].iloc[0].format(times(factor))
        yield Finding("fleet_unit", rows, measure.values[rows] / factor, evidence, factor)


def _beyond(change: float, sd: float, is_catch: bool) -> bool:
    least = LEAST_RISE if change > 0 else LEAST_FALL
    return abs(change) > max(np.log(least[is_catch]), LEAST_SCORE * sd)


def _changes(levels: np.ndarray, is_catch: bool) -> tuple[np.ndarray, float]:
    """Each year beside the three sound ones before it, working outwards from a middling year."""
    changes = np.zeros(levels.size)
    if levels.size < 2:
        return changes, np.nan
    sd = robust_sd(np.diff(levels)) if levels.size >= FEWEST_YEARS else ASSUMED_SD[is_catch]
    start = int(np.argsort(levels, kind="stable")[levels.size // 2])
    if levels.size == 2:  # the newer is in doubt, unless the older looks like tonnes
        start = int(is_catch and levels[1] - levels[0] > np.log(100))
    for outwards in (range(start + 1, levels.size), range(start - 1, -1, -1)):
        sound = [levels[start]]
        for at in outwards:
            # A year that goes on from the last, or returns to the level before it, is no step.
            steps = levels[at] - np.array([np.median(sound[-3:]), sound[-1]])
            changes[at] = steps[0] if _beyond(steps[1], sd, is_catch) else min(steps, key=abs)
            if not _beyond(changes[at], sd, is_catch):
                sound.append(levels[at])
    return changes, sd


def _months(model: Expectation) -> Iterator[tuple[int, float]]:
    """Those far from all months, and from the same month of other years, which has its season."""
    months = np.flatnonzero(model.sizes(model.fleet.months) >= FEWEST_IN_MONTH // 2)
    levels, least = model.month_levels[months], np.log(LEAST_IN_MONTH[model.measure.is_catch])
    changes = levels - (np.sort(levels)[levels.size // 2] if levels.size else 0)
    for at in np.flatnonzero(np.abs(changes) > least):
        season = levels[((months - months[at]) % MONTHS == 0) & (months != months[at])]
        if not season.size or abs(levels[at] - np.median(season)) > least / 2:
            yield months[at], changes[at]


def _signs(
    model: Expectation,
    years: np.ndarray,
    year: int,
    change: float,
    in_kg: np.ndarray,
    others: Sequence[str],
) -> tuple[str, float] | None:
    """The evidence and factor for a year whose level alone would pass."""
    fleet, catch = model.fleet, model.measure.values
    rows = fleet.rows_of_year(year, MOST_READ)
    written = catch[rows[in_kg[rows]]]
    if converted_surprise(written) > DECISIVE * (1 if change > np.log(1.3) else 2):
        return "has the digits of whole kilograms turned into pounds", POUNDS
    if years.size < 2:
        return None
    beside = years[years < year][-1] if year > years[0] else years[1]
    if change < -np.log(2):
        mass = carton_lost(written, catch[fleet.rows_of_year(beside, MOST_READ)])
        if mass and abs(change + np.log(mass)) < np.log(2):
            return f"is about {{}} the usual, and no longer in steps of {mass} kg", 1 / mass
    if change > np.log(1.4):
        if _steps_at_edge(model, year):
            return "steps to about {} its level as the year turns, with no break in fishing", POUNDS
        if any(_rises_too(model, name, years, year) for name in others):
            return "is about {} the usual, and so is the catch of another species", POUNDS
    return None


def _steps_at_edge(model: Expectation, year: int) -> bool:
    """Whether the step into the year is that of pounds, and is like no other month's or year's."""
    fleet = model.fleet
    fished = model.sizes(fleet.months) >= 2 * FEWEST_IN_MONTH
    steps = np.diff(np.where(fished, model.month_levels, np.nan))
    into = fleet.year_of_month[1:]
    edges = np.isfinite(steps) & (np.diff(fleet.year_of_month) > 0)
    own, other = steps[edges & (into == year)], steps[edges & (into != year) & (into != year + 1)]
    if not own.size or other.size < 2:
        return False
    step = own[0] - np.median(other)
    sd = max(robust_sd(steps[np.isfinite(steps)]), other.std(ddof=1))
    return abs(step - np.log(POUNDS)) < NEAR_POUNDS and step > 5 * sd


def _rises_too(model: Expectation, column: str, years: np.ndarray, year: int) -> bool:
    """Whether both catches rise as pounds would, although they do not usually move together."""
    fleet, at = model.fleet, int(np.searchsorted(years, year))
    if years.size < 2 * FEWEST_YEARS or at == 0:
        return False
    other = fleet.rows[column].to_numpy(float)
    caught = other > 0
    logs = np.log(other, out=np.zeros(other.size), where=caught)
    levels = fleet.years.total(logs) / fleet.years.total(caught).clip(1)
    steps = np.diff([model.year_levels[years], levels[years]])
    own, usual = steps[:, at - 1], np.delete(steps, slice(at - 1, at + 1), axis=1)
    covariance = usual @ usual.T / usual.shape[1] + 0.05**2 * np.eye(2)
    # Each is a squared distance by the usual changes: from no change, and from pounds.
    real, pounds = (d @ np.linalg.solve(covariance, d) for d in (own, own - np.log(POUNDS)))
    given_first = own[1] - covariance[0, 1] / covariance[0, 0] * own[0]
    spread = np.sqrt(np.linalg.det(covariance) / covariance[0, 0])
    return bool(pounds < 9 and real - pounds > DECISIVE and given_first > 3 * spread)
