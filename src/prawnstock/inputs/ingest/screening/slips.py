"""Single values far out of line, as from a slipped decimal point."""

from collections.abc import Iterator

import numpy as np

from prawnstock.inputs.ingest.screening.chance import RARE, Histograms, Tail, beyond_chance
from prawnstock.inputs.ingest.screening.expectation import (
    LOG_BINS,
    LOG_REACH,
    MOST_REAL_FACTOR,
    Expectation,
)
from prawnstock.inputs.ingest.screening.finding import Finding, times

LEAST_FACTOR = 4
# Prawns aggregate: a large catch is believed if another rare one is this near in time and place,
NEAR_DAYS, NEAR_DEGREES = 2, 0.2
# and within this factor of it.
ALIKE = 3
# Departures this near on the log scale are alike, and so many more may be unseen by chance.
NEARLY, UNSEEN = 0.75, 3
LEAST_SD = {True: 0.3, False: 0.1}  # of catch, and of effort


def slips(model: Expectation, taken: np.ndarray) -> Iterator[Finding]:
    fleet, measure = model.fleet, model.measure
    scatter = Histograms(fleet.years, model.residuals, model.unused, LOG_REACH, LOG_BINS)
    sizes = model.sizes(fleet.years)
    far = np.flatnonzero(np.abs(model.residuals) > np.log(LEAST_FACTOR))
    far = far[model.used[far] & ~taken[far] & ~model.is_poor_fishing(far, model.residuals[far])]
    basis = "this vessel, time and place" if measure.per is None else "this vessel and effort"
    for side in (1, -1):
        tail = Tail(scatter, side, LEAST_SD[measure.is_catch])
        rows = far[side * model.residuals[far] > 0]
        surprise = _surprise(tail, side, side * model.residuals[rows], fleet.years.key[rows])
        rows, surprise = rows[surprise > -np.log(RARE)], surprise[surprise > -np.log(RARE)]
        if side == 1 and measure.is_catch and rows.size:
            alone = ~_aggregated(model, rows)
            rows, surprise = rows[alone], surprise[alone]
        for row in rows[beyond_chance(surprise, fleet.years.key[rows], sizes)]:
            factor = np.exp(model.residuals[row])
            evidence = f"is {times(factor)} the usual for {basis}"
            yield Finding("slip", np.array([row]), measure.values[[row]] / factor, evidence)


def _surprise(tail: Tail, side: int, departures: np.ndarray, years: np.ndarray) -> np.ndarray:
    """By the curve, unless the fishery often has the like, which a few values may not bend it to.

    A short or poor day can happen in any fishery, so it is never rarer than the data can prove.
    """
    seen, size = tail.seen(NEARLY * departures, years)
    by_curve = np.exp(-tail.surprise(NEARLY * departures, years))
    habit = (seen > 1) & (seen > size * np.maximum(RARE, 2 * by_curve))
    share = np.where(habit, seen, 0) / size if side == 1 else (seen + UNSEEN) / size
    share[departures > np.log(MOST_REAL_FACTOR)] = 0
    return np.minimum(tail.surprise(departures, years), -np.log(share.clip(1e-300)))


def _aggregated(model: Expectation, rows: np.ndarray) -> np.ndarray:
    """Which of these rare catches have another like them close by."""
    fleet, catch = model.fleet, np.log(model.measure.values[rows])
    time, reach = fleet.time[rows], NEAR_DAYS * fleet.dated
    axes = fleet.rows.columns.intersection(["latitude", "longitude"])
    positions = [fleet.rows[axis].to_numpy()[rows] for axis in axes]
    place, possible = fleet.places.key[rows], model.residuals[rows] < np.log(MOST_REAL_FACTOR)
    shared = np.zeros(rows.size, bool)
    for lag in range(1, rows.size):
        first = np.flatnonzero(time[lag:] - time[:-lag] <= reach)
        if not first.size:
            break
        second = first + lag
        near = np.abs(catch[first] - catch[second]) < np.log(ALIKE)
        known = np.zeros(first.size, bool)
        for degrees in positions:
            apart = np.abs(degrees[first] - degrees[second])
            near, known = near & ~(apart > NEAR_DEGREES), np.isfinite(apart)
        near &= known | (place[first] == place[second])
        shared[first[near]] = shared[second[near]] = True
    return shared & possible
