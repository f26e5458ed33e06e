"""The species samples as a model sees them, and what lies beyond them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import counted
from prawnstock.errors import FitError
from prawnstock.numerics.units import DAYS_PER_YEAR

SAMPLED_WITHIN_DAYS = 30
SAMPLED_WITHIN_DEGREES = 0.5
# A sample is queried if it has over this share of all the mass, and this multiple of the mean.
HEAVIEST_SHARE, HEAVIEST_MULTIPLE = 0.02, 20
_POSITION = ["longitude", "latitude"]


@dataclass(frozen=True)
class Samples:
    """Those that have a catch and every predictor."""

    x: pd.DataFrame
    date: pd.Series
    share: np.ndarray
    total_kg: np.ndarray

    @property
    def weights(self) -> np.ndarray:
        return self.total_kg / self.total_kg.mean()

    def where(self, chosen: np.ndarray) -> "Samples":
        return Samples(self.x[chosen], self.date[chosen], self.share[chosen], self.total_kg[chosen])

    def in_season(self, seasons: Sequence[tuple[str, str]]) -> np.ndarray:
        """A season that ends before it starts runs over the new year."""
        day, inside = self.date.dt.strftime("%m-%d"), np.zeros(len(self.x), bool)
        for first, last in seasons:
            started, unfinished = (day >= first).to_numpy(), (day <= last).to_numpy()
            inside |= started & unfinished if first <= last else started | unfinished
        return inside

    def do_not_reach(self, wanted: pd.DataFrame, by_distance: bool = True) -> np.ndarray:
        """The rows that are beyond a variable's sampled range, or far from any sample."""
        ranged = wanted.columns.drop("day_of_year", errors="ignore")
        outside = wanted[ranged].lt(self.x[ranged].min()) | wanted[ranged].gt(self.x[ranged].max())
        beyond = outside.any(axis=1).to_numpy(copy=True)
        if "day_of_year" in wanted:
            apart = np.abs(np.arange(366)[:, None] - np.unique(self.x["day_of_year"]))
            nearest = np.minimum(apart, DAYS_PER_YEAR - apart).min(axis=1)
            beyond |= nearest[wanted["day_of_year"].astype(int)] > SAMPLED_WITHIN_DAYS
        if by_distance and set(_POSITION) <= set(wanted):
            degrees = KDTree(self.x[_POSITION].drop_duplicates()).query(wanted[_POSITION])[0]
            beyond |= degrees > SAMPLED_WITHIN_DEGREES + 1e-9
        return beyond


def predictors(
    rows: pd.DataFrame,
    grid: pd.DataFrame,
    variables: list[str],
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> pd.DataFrame:
    """Samples and boat days alike take the position and covariates of their cell."""
    of_cells = grid.set_index("cell").filter(variables).astype(float)
    x = of_cells.reindex(rows["cell"].fillna(-1)).set_axis(rows.index)
    x["day_of_year"] = fishing_year.day_of(rows["date"]) - 1
    if "elapsed_days" not in x:
        x["elapsed_days"] = (rows["date"] - pd.Timestamp(0)).dt.days
    return x[variables].astype(float)


def usable_samples(
    samples: pd.DataFrame,
    grid: pd.DataFrame,
    variables: list[str],
    last_year: float,
    notes: Notes,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Samples:
    """From `ingest/species_samples`."""
    total_kg = samples["target_kg"] + samples["other_kg"]
    x = predictors(samples, grid, variables, fishing_year)
    usable = (
        x.notna().all(axis=1) & (total_kg > 0) & (fishing_year.of(samples["date"]) <= last_year)
    )
    if not usable.all():
        notes.note(
            f"The split leaves out {counted((~usable).sum(), 'sample')} with no catch, no "
            "covariates or a date after the assessment year."
        )
    samples, total_kg = samples[usable], total_kg[usable]
    if total_kg.max() > max(HEAVIEST_SHARE * total_kg.sum(), HEAVIEST_MULTIPLE * total_kg.mean()):
        notes.caution(
            f"The species sample of {samples['date'][total_kg.idxmax()]:%Y-%m-%d} is far heavier "
            "than the rest, and sways the split. Check its masses."
        )
    share = (samples["target_kg"] / total_kg).to_numpy()
    return Samples(x[usable], samples["date"], share, total_kg.to_numpy())


def require_enough(share: np.ndarray, coefficients: int) -> None:
    """Stop if the samples are too few for the model, or leave it nothing to explain."""
    if share.size <= coefficients:
        raise FitError(
            f"The species split has {coefficients} coefficients and only "
            f"{counted(share.size, 'usable sample')}. Add samples, or give its terms fewer splines."
        )
    if share.min() == share.max():
        raise FitError(
            f"Every sample has the same share of the assessed species ({share[0]:.0%}), so there "
            'is no split to model. If the catch is all one species, remove the "split" section '
            "and inputs.species_samples; or for a bycatch, its group from species.bycatch."
        )
