"""A vessel that logs in another unit, for a year or throughout."""

from collections.abc import Iterator

import numpy as np

from prawnstock.inputs.ingest.screening.chance import Histograms, Tail, needed, robust_sd
from prawnstock.inputs.ingest.screening.digits import POUNDS, converted_surprise
from prawnstock.inputs.ingest.screening.expectation import Expectation
from prawnstock.inputs.ingest.screening.finding import Finding, times
from prawnstock.inputs.ingest.screening.fleet import Groups

FEWEST_ROWS = 3
# By whether it is a catch. No units are nearer than pounds to kilograms, or days to weeks; and a
# boat that catches half of what it did is ordinary.
LEAST_EXCESS, LEAST_SHORTFALL = {True: 1.6, False: 5}, {True: 3.5, False: 5}
# The least scatter of a vessel's level between its years, and between vessels.
LEAST_YEAR_SD, LEAST_VESSEL_SD = 0.05, 0.15


def vessel_units(model: Expectation, taken: np.ndarray, in_kg: np.ndarray) -> Iterator[Finding]:
    """`in_kg` marks the catches that are as they were written, so that their digits can be read."""
    fleet = model.fleet
    found: dict[int, list[Finding]] = {}
    for season, log_factor, unlikely, beside in _candidates(model):
        rows = fleet.rows_of_season(season)
        rows = rows[~taken[rows]]
        fitted = rows[model.used[rows]]
        if fitted.size < FEWEST_ROWS:
            continue
        usual = model.season_levels[season] - log_factor
        # A few slips can move a mean, but a unit moves nearly every row.
        if np.mean((model.departures(fitted) - usual) * np.sign(log_factor) > 0) < 0.75:
            continue
        evidence, values = f"is about {{}} {beside}", model.measure.values[rows]
        if 0 < log_factor < 2 * np.log(POUNDS) and converted_surprise(values[in_kg[rows]]) > max(
            -unlikely, np.log(1000)
        ):
            evidence += ", and its digits are those of whole kilograms turned into pounds"
        elif unlikely < 0:
            continue
        finding = Finding("vessel_unit", rows, values, evidence, np.exp(log_factor))
        found.setdefault(fleet.vessel_of_season[season], []).append(finding)
    for seasons in found.values():
        yield from _joined(model, seasons)


def _candidates(model: Expectation) -> Iterator[tuple[int, float, float, str]]:
    """Each vessel's year that is out of line, by what, its surprise beyond that needed, and why."""
    fleet, levels, sizes = model.fleet, model.season_levels, model.season_sizes
    enough = sizes >= FEWEST_ROWS
    if not enough.any():
        return

    def large(logs: np.ndarray) -> np.ndarray:
        above, below = (least[model.measure.is_catch] for least in (LEAST_EXCESS, LEAST_SHORTFALL))
        return (logs > np.log(above)) | (logs < -np.log(below))

    noise = model.sd**2 / sizes.clip(1)
    own = _unlikely(
        change := levels - model.usual,
        noise + model.sd**2 / model.usual_sizes.clip(1),
        LEAST_YEAR_SD,
        has_past := enough & (model.usual_sizes >= FEWEST_ROWS),
        fleet.year_of_season,
    )
    # Its sound years differ from its faulty ones too, but are nearer to the fleet.
    changed = has_past & large(change) & (np.abs(levels) > np.abs(model.usual))
    changed &= levels * change > 0

    vessels = Groups(fleet.vessel_of_season)
    rows = vessels.total(sizes)
    level = vessels.total(sizes * levels) / rows.clip(1)
    last = np.zeros(len(vessels), int)
    among = _unlikely(level, model.sd**2 / rows.clip(1), LEAST_VESSEL_SD, rows >= FEWEST_ROWS, last)
    among = among[vessels.key]
    apart = enough & large(levels) & large(level[vessels.key]) & ~(changed & (own > among))
    for season in np.flatnonzero(changed | apart):
        if apart[season]:
            yield season, levels[season], among[season], "the fleet's at the same times and places"
        else:
            yield season, change[season], own[season], "this vessel's usual level beside the fleet"


def _unlikely(
    departures: np.ndarray, noise: np.ndarray, least_sd: float, tested: np.ndarray, year: np.ndarray
) -> np.ndarray:
    """Their surprise, less that which is needed. `noise` is the variance from having few rows."""
    if not tested.any():
        return np.full(departures.size, -np.inf)
    # The real scatter is the least that, with the noise, accounts for the bulk of the departures.
    for sd in least_sd * 1.15 ** np.arange(30):
        scores = departures / np.sqrt(noise + sd**2)
        if robust_sd(scores[tested]) <= 1:
            break
    years = Groups(year)
    scatter = Histograms(years, scores, np.flatnonzero(~tested), 20, 800)
    surprise = sum(Tail(scatter, side, 1).surprise(side * scores, year) for side in (1, -1))
    return surprise - needed(years.count(np.flatnonzero(tested)))[year]


def _joined(model: Expectation, seasons: list[Finding]) -> Iterator[Finding]:
    """One finding for a vessel's years that are out by about the same factor."""
    while seasons:
        first = seasons[0]
        alike = [abs(np.log(other.factor / first.factor)) < np.log(2) for other in seasons]
        same = [season for season, own in zip(seasons, alike, strict=True) if own]
        seasons = [season for season, own in zip(seasons, alike, strict=True) if not own]
        logs, sizes = np.log([s.factor for s in same]), [s.rows.size for s in same]
        factor = float(np.exp(np.average(logs, weights=sizes)))
        rows = np.concatenate([season.rows for season in same])
        evidence = max((season.evidence for season in same), key=len).format(times(factor))
        yield Finding(first.kind, rows, model.measure.values[rows] / factor, evidence, factor)
