"""Runs of zeros, or of one value, that are too long for chance or for a vessel's habits."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from prawnstock.engine.wording import counted
from prawnstock.inputs.ingest.screening.chance import FEWEST_OTHERS, needed
from prawnstock.inputs.ingest.screening.expectation import Expectation
from prawnstock.inputs.ingest.screening.finding import Finding, times
from prawnstock.inputs.ingest.screening.fleet import MONTHS, Fleet, Groups, Measure

SHORTEST = 4
# Many skippers log the same hours every night. It matters only if they are this far from the usual.
LEAST_EFFORT_FACTOR = 1.25
# The fleet's share of zeros in a week is known from this many rows.
FEWEST_IN_WEEK = 4


class Run(NamedTuple):
    rows: np.ndarray
    chance: float
    """That such a run goes on for one more row."""
    needed: float


def long_runs(fleet: Fleet, measure: Measure) -> list[Run]:
    """Those of the whole fleet, and then of each vessel. None goes past the end of a year."""
    runs = _runs(fleet, measure.values, fleet.by_vessel, fleet.season_ends)
    if fleet.dated and len(fleet.years) > 1:
        whole = _runs(fleet, measure.values, None, np.cumsum(fleet.years.sizes))
        runs = [run for run in whole if np.unique(fleet.vessel[run.rows]).size > 2] + runs
    return _unlike_the_fleet(fleet, measure.values == 0, runs)


def _runs(
    fleet: Fleet, values: np.ndarray, order: np.ndarray | None, ends: np.ndarray
) -> list[Run]:
    """How often runs go on is learnt from the other years."""
    ordered = values if order is None else values.take(order)
    same = np.r_[False, ordered[1:] == ordered[:-1], False]
    same[ends] = False
    turns = np.flatnonzero(same[1:] != same[:-1])
    starts, lengths = turns[::2], turns[1::2] - turns[::2] + 1
    if not (lengths >= SHORTEST).any():
        return []
    seasons = fleet.seasons.key[starts if order is None else order[starts]]
    zeros = fleet.seasons.count(np.flatnonzero(values == 0))
    others = fleet.seasons.sizes - zeros - fleet.seasons.count(np.flatnonzero(np.isnan(values)))
    bars, runs = needed(fleet.years.sizes), []
    for own, tries in [(ordered[starts] == 0, zeros), (ordered[starts] != 0, others)]:
        chances = _chances(fleet, seasons[own], lengths[own], tries)
        bar = bars[fleet.year_of_season[seasons[own]]]
        long = (lengths[own] >= SHORTEST) & ((1 - lengths[own]) * np.log(chances) > bar)
        for start, length, chance, needs in zip(
            starts[own][long], lengths[own][long], chances[long], bar[long], strict=True
        ):
            rows = np.arange(start, start + length)
            runs.append(Run(rows if order is None else order[rows], chance, needs))
    return runs


def _chances(
    fleet: Fleet, seasons: np.ndarray, lengths: np.ndarray, tries: np.ndarray
) -> np.ndarray:
    """The chance of one more row: the largest after one, two or three rows, or for that vessel."""
    years, vessels = Groups(fleet.year_of_season), Groups(fleet.vessel_of_season)
    year = fleet.year_of_season[seasons]
    # With few other years, the rest of its own year must serve.
    alone = (len(fleet) - fleet.years.sizes < FEWEST_OTHERS)[year]

    def elsewhere(each: np.ndarray) -> np.ndarray:
        return each.sum() - np.where(alone, each[seasons], years.total(each)[year])

    def of_vessel(each: np.ndarray) -> np.ndarray:
        return (vessels.total(each)[vessels.key] - each)[seasons]

    def beyond(rows: int) -> np.ndarray:
        return np.bincount(seasons, (lengths - rows).clip(0), tries.size)

    first = (elsewhere(beyond(1)) + 1) / (elsewhere(tries) + 3)
    chance = first
    for rows in (2, 3):
        later = (elsewhere(beyond(rows)) + 5 * chance) / (elsewhere(beyond(rows - 1)) + 5)
        chance = np.maximum(chance, later)
    return np.maximum(chance, (of_vessel(beyond(1)) + 5 * first) / (of_vessel(tries) + 5))


def _unlike_the_fleet(fleet: Fleet, zero: np.ndarray, runs: list[Run]) -> list[Run]:
    """Without the zeros that are no surprise where the rest of the fleet caught little too.

    If there is no rest of the fleet, the same month of the other years stands for it.
    """
    empty = [run for run in runs if zero[run.rows[0]]]
    if not empty:
        return runs
    sound = np.ones(len(fleet), bool)
    sound[np.concatenate([run.rows for run in empty])] = False
    rows, zeros = fleet.months.sizes, fleet.months.total(zero)
    calendar = Groups(np.arange(rows.size) % MONTHS)
    rows, zeros = (calendar.total(each)[calendar.key] - each for each in (rows, zeros))
    by_season = np.where(rows >= FEWEST_IN_WEEK, zeros / rows.clip(1), np.nan)
    shares = []
    for groups in (fleet.weeks, fleet.place_weeks):
        rows = groups.total(sound)
        share = groups.total(sound & zero) / rows.clip(1)
        shares.append((groups, np.where(rows >= FEWEST_IN_WEEK, share, np.nan)))

    def surprise(run: Run) -> float:
        share = np.fmax(*(share[groups.key[run.rows]] for groups, share in shares))
        share = np.fmax(share, by_season[fleet.months.key[run.rows]])
        return -np.log(np.nan_to_num(share, nan=1).clip(run.chance))[1:].sum()

    return [run for run in runs if not zero[run.rows[0]] or surprise(run) > run.needed]


def runs_found(model: Expectation, runs: list[Run], taken: np.ndarray) -> Iterator[Finding]:
    measure = model.measure
    for run in runs:
        rows = run.rows[~taken[run.rows]]
        if rows.size < SHORTEST:
            continue
        value, expected = measure.values[rows[0]], np.nan_to_num(model.expected(rows))
        evidence = f"is {value:,g} in {counted(rows.size, 'row')} running"
        if value == 0:
            yield Finding("zeros", rows, expected, f"{evidence}, too many for chance")
        elif expected.any():
            factor = value / expected.mean()
            if measure.is_catch or abs(np.log(factor)) > np.log(LEAST_EFFORT_FACTOR):
                yield Finding("repeats", rows, expected, f"{evidence}, {times(factor)} the usual")


def catch_without_effort(model: Expectation, taken: np.ndarray) -> Iterator[Finding]:
    """A zero that stands for unknown effort needs no run to show it."""
    fleet = model.fleet
    rows = np.flatnonzero(model.measure.values == 0)
    rows = rows[(fleet.rows["catch_kg"].to_numpy()[rows] > 0) & ~taken[rows]]
    for year in np.unique(fleet.years.key[rows]):
        own = rows[fleet.years.key[rows] == year]
        yield Finding("zeros", own, model.expected(own), "is 0, although there is a catch")
