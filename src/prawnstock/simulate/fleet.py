"""The simulated vessels, their gear and the days that they fish."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from prawnstock.errors import SettingsError
from prawnstock.index.power import tide
from prawnstock.simulate.settings import Fleet, Simulation


def by_year(values: Mapping[int, float], years: np.ndarray | pd.Series) -> np.ndarray:
    known = sorted(values)
    return np.interp(years, known, [values[year] for year in known])


def make_vessels(years: np.ndarray, fleet: Fleet, rng: np.random.Generator) -> pd.DataFrame:
    """One row for each vessel and year. `size` and `skill` are log effects that a vessel keeps."""
    active: list[dict] = []
    rows, built = [], 0
    for year, wanted in zip(years, by_year(fleet.vessels, years).round().astype(int), strict=True):
        staying = min(wanted, rng.binomial(len(active), 1 - fleet.turnover))
        active = [active[i] for i in np.sort(rng.permutation(len(active))[:staying])]
        while len(active) < wanted:
            built += 1
            adoption = {g.name: rng.logistic(g.adopted_around, g.spread_years) for g in fleet.gear}
            traits = {
                "size": rng.normal(0, fleet.swept_area_sd),
                "skill": rng.normal(0, fleet.skill_sd),
            }
            active.append({"vessel": f"V{built:03d}", **traits, **adoption})
        rows += [vessel | {"year": year} for vessel in active]
    vessels = pd.DataFrame(rows)
    # Nets change a little from year to year.
    vessels["size"] += rng.normal(0, fleet.swept_area_sd / 4, len(vessels))
    return vessels.assign(
        **{g.name: (vessels["year"] >= vessels[g.name]).astype(int) for g in fleet.gear}
    )


def open_dates(year: int, settings: Simulation) -> pd.Series:
    season = [season for season in settings.seasons if season.from_year <= year][-1]
    runs = [
        pd.date_range(f"{year}-{first}", f"{year}-{last}").to_series()
        for first, last in season.open
    ]
    return pd.concat(runs, ignore_index=True)


def draw_days(
    dates: pd.Series,
    vessels: pd.DataFrame,
    count: int,
    settings: Simulation,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """`count` different pairs of a vessel and a date, mostly on neap tides, in random order."""
    if count > len(dates) * len(vessels):
        raise SettingsError(
            f"The simulated fleet cannot fish {count} days in {len(dates)} open dates of "
            f"{vessels['year'].iloc[0]}. Open more dates, or add vessels."
        )
    tides = tide(dates).to_numpy()
    keenness = rng.gamma(2.0, size=len(vessels))
    weights = np.outer(np.exp(-settings.catches.neap_preference * tides), keenness).ravel()
    chosen = rng.permutation(
        rng.choice(weights.size, count, replace=False, p=weights / weights.sum())
    )
    date, vessel = np.divmod(chosen, len(vessels))
    days = vessels.iloc[vessel].reset_index(drop=True)
    hours = rng.normal(by_year(settings.fleet.mean_hours, days["year"]), settings.fleet.hours_sd)
    return days.assign(
        date=dates.to_numpy()[date], tide=tides[date], hours=hours.clip(2, 24).round(1)
    )
