"""A vessel that logs in another unit, for a year or throughout."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from prawnstock.inputs.ingest.screening.chance import (
    Histograms,
    Tail,
    beyond_chance,
    needed,
    robust_sd,
)
from prawnstock.inputs.ingest.screening.digits import POUNDS, converted_surprise
from prawnstock.inputs.ingest.screening.expectation import Expectation
from prawnstock.inputs.ingest.screening.finding import Finding, times
from prawnstock.inputs.ingest.screening.fleet import Fleet, Groups

FEWEST_ROWS = 3
# By whether it is a catch. No units are nearer than pounds to kilograms, or days to weeks; and a
# boat that catches half of what it did is ordinary.
LEAST_EXCESS, LEAST_SHORTFALL = {True: 1.5, False: 5}, {True: 3.5, False: 5}
# The least scatter of a vessel's level between its years, and between vessels.
LEAST_YEAR_SD, LEAST_VESSEL_SD = 0.05, 0.15
FEWEST_TO_CENTRE, ENOUGH_VESSELS = 5, 8
TELLING_DIGITS = np.log(1000)
_BESIDE = {
    True: "this vessel's usual level beside the fleet",
    False: "the fleet's at the same times and places",
}


class _Doubt(NamedTuple):
    """Of each vessel's year."""

    log_factor: np.ndarray
    lacking: np.ndarray
    """The surprise that it lacks to be a finding. Zero or less for one that is."""


def odd_seasons(model: Expectation, taken: np.ndarray, in_kg: np.ndarray) -> Iterator[Finding]:
    """Each vessel's year that is out of line, for `joined` to finish.

    `in_kg` marks the catches that are as they were written, so that their digits can be read.
    """
    fleet = model.fleet
    tested = (model.season_sizes >= FEWEST_ROWS) & ~fleet.pooled[fleet.vessel_of_season]
    if not tested.any():
        return
    among, between_sd = _beside_the_fleet(model, tested)
    own = _beside_its_past(model, tested, between_sd)
    for season in np.flatnonzero(np.isfinite(among.lacking) | np.isfinite(own.lacking)).tolist():
        changed = own.lacking[season] < among.lacking[season]
        log_factor, lacking = (each[season] for each in (own if changed else among))
        rows = fleet.rows_of_season(season)
        rows = rows[~taken[rows]]
        values, evidence = model.measure.values[rows], "is about {} " + _BESIDE[changed]
        digits = 0 < log_factor < 2 * np.log(POUNDS) and converted_surprise(values[in_kg[rows]])
        if lacking > 0 and digits < max(lacking, TELLING_DIGITS):
            continue
        if digits >= TELLING_DIGITS:
            evidence += ", and its digits are those of whole kilograms turned into pounds"
        # A few slips can move a mean, but a unit moves most rows.
        telling = rows[model.used[rows] & ~model.is_poor_fishing(rows, log_factor)]
        departures = model.departures(telling) - model.season_levels[season]
        if departures.size >= FEWEST_ROWS and -np.median(departures) / log_factor < 0.5:
            yield Finding("vessel_unit", rows, values, evidence, np.exp(log_factor))


def _beside_the_fleet(model: Expectation, tested: np.ndarray) -> tuple[_Doubt, float]:
    """By the vessel's level in all its years; and the scatter of that between vessels."""
    fleet, levels, sizes = model.fleet, model.season_levels, model.season_sizes * tested
    vessels = Groups(fleet.vessel_of_season)
    rows, last = vessels.total(sizes), np.zeros(len(vessels), int)
    np.maximum.at(last, vessels.key, fleet.year_of_season)
    level = vessels.total(sizes * levels) / rows.clip(1)
    # A few vessels may be alike by chance.
    least_sd = LEAST_VESSEL_SD * max(1, ENOUGH_VESSELS / np.count_nonzero(rows))
    lacking, sd = _lacking(level, model.sd**2 / rows.clip(1), least_sd, rows > 0, last)
    apart = tested & _large(model, levels) & _large(model, level[vessels.key])
    apart &= levels * level[vessels.key] > 0
    return _Doubt(levels, np.where(apart, lacking[vessels.key], np.inf)), sd


def _beside_its_past(model: Expectation, tested: np.ndarray, between_sd: float) -> _Doubt:
    fleet, levels, sizes = model.fleet, model.season_levels, model.season_sizes
    tested = tested & (model.usual_sizes >= FEWEST_ROWS)
    # A short past is partly luck, so it is drawn towards the fleet, by a standard error at most.
    prior_rows = (model.sd / between_sd) ** 2
    error = model.sd / np.sqrt(model.usual_sizes + prior_rows)
    luck = (model.usual * prior_rows / (model.usual_sizes + prior_rows)).clip(-error, error)
    change = levels - (model.usual - luck)
    noise = model.sd**2 / sizes.clip(1) + error**2
    # Faulty vessels raise the fleet's own level, so each year is centred on those that agree.
    years, spread = Groups(fleet.year_of_season), np.sqrt(noise + LEAST_YEAR_SD**2)
    centred = tested & (years.total(tested) >= FEWEST_TO_CENTRE)[years.key]
    for _ in range(10):
        weights = centred / spread**2 / (1 + (change / spread / 2) ** 2) ** 2
        change -= (years.total(weights * change) / years.total(weights).clip(1e-9))[years.key]
    lacking, _ = _lacking(change, noise, LEAST_YEAR_SD, tested, years.key)
    # Its sound years differ from its faulty ones too, but are nearer to the fleet.
    further = (np.abs(levels) > np.abs(model.usual)) & (levels * change > 0)
    # A rise that is surely short of pounds is a better skipper, or better gear.
    unit = _large(model, change) & (np.abs(change) + 3 * spread > np.log(POUNDS))
    return _Doubt(change, np.where(tested & further & unit, lacking, np.inf))


def _large(model: Expectation, logs: np.ndarray) -> np.ndarray:
    above, below = (least[model.measure.is_catch] for least in (LEAST_EXCESS, LEAST_SHORTFALL))
    return (logs > np.log(above)) | (logs < -np.log(below))


def _lacking(
    departures: np.ndarray, noise: np.ndarray, least_sd: float, tested: np.ndarray, year: np.ndarray
) -> tuple[np.ndarray, float]:
    """And the real scatter, beside `noise`, which is the variance from having few rows."""
    for sd in least_sd * 1.15 ** np.arange(30):
        scores = departures / np.sqrt(noise + sd**2)
        if not robust_sd(scores[tested]) > 1:
            break
    years, lacking = Groups(year), np.full(scores.size, np.inf)
    scatter = Histograms(years, scores, np.flatnonzero(~tested), 20, 800)
    tests = years.count(np.flatnonzero(tested))
    for side in (1, -1):
        own = np.flatnonzero(tested & (side * scores > 0))
        surprise = Tail(scatter, side, 1).surprise(side * scores[own], year[own])
        lacking[own] = needed(tests)[year[own]] - surprise
        found = own[beyond_chance(surprise, year[own], tests)]
        lacking[found] = lacking[found].clip(max=0)
    return lacking, float(sd)


def surest(fleet: Fleet, seasons: list[Finding]) -> list[Finding]:
    """Without a vessel's years that are out the other way from its worst, and may only seem so."""
    by_size = sorted(seasons, key=lambda season: abs(np.log(season.factor)))
    is_high = {fleet.vessel[season.rows[0]]: season.factor > 1 for season in by_size}
    return [own for own in seasons if (own.factor > 1) == is_high[fleet.vessel[own.rows[0]]]]


def joined(model: Expectation, seasons: list[Finding]) -> Iterator[Finding]:
    """One finding for a vessel's years that are out by about the same factor.

    `model` is fitted without them, so that the factor is measured against the sound vessels.
    """
    alike: dict[int, list[list[Finding]]] = defaultdict(list)
    for season in sorted(seasons, key=lambda season: season.rows[0]):
        groups = alike[model.fleet.vessel[season.rows[0]]]
        if same := next((g for g in groups if 1 / 2 < g[0].factor / season.factor < 2), None):
            same.append(season)
        else:
            groups.append([season])
    for same in chain.from_iterable(alike.values()):
        rows = np.concatenate([season.rows for season in same])
        values = model.measure.values[rows]
        factor = float(np.nansum(values) / np.nansum(model.expected(rows[values > 0])))
        evidence = max((season.evidence for season in same), key=len).format(times(factor))
        yield Finding("vessel_unit", rows, values / factor, evidence, factor)
