"""What each row would plausibly hold, from the fleet at that time and place and its vessel."""

import numpy as np

from prawnstock.inputs.ingest.screening.chance import Histograms, robust_sd
from prawnstock.inputs.ingest.screening.fleet import Fleet, Groups, Measure

# A month with fewer rows has its year's level.
FEWEST_IN_MONTH = 12
# Such months are the off season, if they hold less than this share of the rows.
OFF_SEASON_SHARE = 0.2
# No aggregation, and no poor fishing, is believed beyond this factor.
MOST_REAL_FACTOR = 50
# A group's mean counts for half when it has this many rows.
HALF_WEIGHT_ROWS = 5
# A vessel is compared with up to this many of its years on each side.
YEARS_AROUND = 5
# Logarithms are binned this far on each side of their middle, which is past any slip of unit.
LOG_REACH, LOG_BINS = 10.0, 400
LEAST_SD = 0.05
# A large input's overall scatter is taken from about this many of its rows.
SAMPLE = 20_000


class Expectation:
    """Logarithms of a measure as month + place + place's week + vessel's year + residual.

    The months are medians, and the rest are means of clipped values, so faults do not drag them.
    """

    def __init__(self, fleet: Fleet, measure: Measure, doubted: np.ndarray) -> None:
        """The `doubted` rows are left out of the fit, as are zeros and blanks."""
        self.fleet, self.measure = fleet, measure
        with np.errstate(divide="ignore", invalid="ignore"):
            logs = np.log(measure.values if measure.per is None else measure.values / measure.per)
        self.used = np.isfinite(logs) & ~doubted
        self.unused = np.flatnonzero(~self.used)
        every = max(1, (len(fleet) - self.unused.size) // SAMPLE)
        self._sample = np.flatnonzero(self.used[::every]) * every
        self._middle = float(np.median(logs[self._sample])) if self._sample.size else 0.0
        logs -= self._middle
        logs[self.unused] = 0
        self._fleet_level = np.repeat(self._fit_months(logs), fleet.months.sizes)
        logs -= self._fleet_level
        self._fit_places(logs)
        self._fit_vessels(logs)
        self.residuals = logs

    def expected(self, rows: np.ndarray) -> np.ndarray:
        """For a vessel that fishes as it does in its other years."""
        usual = self.usual[self.fleet.seasons.key[rows]]
        per = 1 if self.measure.per is None else self.measure.per[rows]
        return per * np.exp(self._middle + self._fleet_level[rows] + usual + self.sd**2 / 2)

    def sizes(self, groups: Groups) -> np.ndarray:
        """The rows of each group that are in the fit."""
        return groups.sizes - groups.count(self.unused)

    def departures(self, rows: np.ndarray) -> np.ndarray:
        """From the fleet at that time and place."""
        return self.residuals[rows] + self._own[self.fleet.seasons.key[rows]]

    def is_poor_fishing(self, rows: np.ndarray, log_factor: np.ndarray | float) -> np.ndarray:
        """Whether a shortfall of catch may be real, in a month that too few fished to show it."""
        possible = (log_factor < 0) & (log_factor > -np.log(MOST_REAL_FACTOR))
        return self.measure.is_catch & possible & self._off_season[self.fleet.months.key[rows]]

    def _fit_months(self, logs: np.ndarray) -> np.ndarray:
        fleet = self.fleet
        months = Histograms(fleet.months, logs, self.unused, LOG_REACH, LOG_BINS)
        years = np.zeros((len(fleet.years), LOG_BINS), int)
        np.add.at(years, fleet.year_of_month, months.counts)
        self.year_levels = months.quantile(years, 0.5)
        self.month_levels = months.quantile(months.counts, 0.5)
        sizes = months.counts.sum(axis=1)
        enough = sizes >= FEWEST_IN_MONTH
        self._off_season = ~enough & (sizes[~enough].sum() < OFF_SEASON_SHARE * sizes.sum())
        return np.nan_to_num(
            np.where(enough, self.month_levels, self.year_levels[fleet.year_of_month])
        )

    def _fit_places(self, logs: np.ndarray) -> None:
        """They are taken out of `logs`. A row has no part in its own week's effect."""
        fleet = self.fleet
        free = self._less(fleet.seasons, logs, self._means(fleet.seasons, logs, HALF_WEIGHT_ROWS))
        self._clip(free)
        local = self._means(fleet.places, free, HALF_WEIGHT_ROWS).take(fleet.places.key)
        free -= local
        free[self.unused] = 0
        weeks = fleet.place_weeks
        weights = 1 / (self.sizes(weeks) + HALF_WEIGHT_ROWS - 1)
        free -= weeks.total(free).take(weeks.key)
        free *= weights.take(weeks.key)
        local -= free
        self._fleet_level += local
        logs -= local

    def _fit_vessels(self, logs: np.ndarray) -> None:
        """They are taken out of `logs`."""
        seasons = self.fleet.seasons
        rough = self._means(seasons, logs, 0)
        scatter = self._less(seasons, logs, rough)
        self._clip(scatter)
        self.season_sizes = self.sizes(seasons)
        self.season_levels = rough + self._means(seasons, scatter, 0)
        """Each vessel's year, beside the fleet."""
        sizes = self.season_sizes[seasons.key[self._sample]]
        within = scatter[self._sample][sizes > 1] / np.sqrt(1 - 1 / sizes[sizes > 1])
        self.sd = max(float(within.std()), LEAST_SD) if within.size else self._sd(logs)
        self.usual, self.usual_sizes = self._other_years()
        """The same vessel in the years around."""
        weight = self.season_sizes / (self.season_sizes + HALF_WEIGHT_ROWS)
        self._own = self.usual + weight * (self.season_levels - self.usual)
        logs -= self._own.take(seasons.key)

    def _other_years(self) -> tuple[np.ndarray, np.ndarray]:
        """Their mean by rows, with each year kept near the median so that one fault is harmless."""
        vessel, sizes = self.fleet.vessel_of_season, self.season_sizes
        steps = np.r_[-YEARS_AROUND:0, 1 : YEARS_AROUND + 1]
        at = np.arange(vessel.size)[:, None] + steps
        near = at.clip(0, vessel.size - 1)
        weights = np.where((at == near) & (vessel[near] == vessel[:, None]), sizes[near], 0)
        levels, own = self.season_levels[near], np.where(sizes, np.abs(self.season_levels), np.inf)
        # A year that is much further from the fleet than this one is the likelier to be at fault.
        weights[np.abs(levels) > own[:, None] + np.log(2.5)] = 0
        ranked, known = np.sort(np.where(weights > 0, levels, np.inf)), (weights > 0).sum(axis=1)
        halves = np.take_along_axis(ranked, np.c_[(known - 1) // 2, known // 2], axis=1)
        middle = np.where(known > 0, halves.mean(axis=1), 0)[:, None]
        reach = 0.2 + 2 * self.sd / np.sqrt(weights.clip(1))
        levels = levels.clip(middle - reach, middle + reach)
        rows = weights.sum(axis=1)
        return (weights * levels).sum(axis=1) / (rows + 1), rows

    def _means(self, groups: Groups, values: np.ndarray, prior_rows: float) -> np.ndarray:
        values[self.unused] = 0
        return groups.total(values) / (self.sizes(groups) + prior_rows).clip(1)

    def _less(self, groups: Groups, values: np.ndarray, levels: np.ndarray) -> np.ndarray:
        own = levels.take(groups.key)
        return np.subtract(values, own, out=own)

    def _sd(self, values: np.ndarray) -> float:
        return float(np.fmax(robust_sd(values[self._sample]), LEAST_SD))

    def _clip(self, values: np.ndarray) -> None:
        reach = 3 * self._sd(values)
        values.clip(-reach, reach, out=values)
