"""Catch and effort by period and year, for a study that has no `disclosure/`.

The cells are the same as there, and every total leaves the withheld ones out.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from prawnstock.engine.schemas.columns import PERIOD_KEY
from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.engine.tables import Notes, Tables
from prawnstock.engine.wording import year_ranges
from prawnstock.inputs.effort import DECIMALS
from prawnstock.numerics.units import KG_PER_T
from prawnstock.report.disclosure import Revisions

AMOUNTS = ["catch_t", "effort"]


def periods_of_rows(rows: pd.DataFrame, years: pd.Index, count: int) -> pd.DataFrame:
    """The region's fishing in each of a year's `count` periods."""
    every = pd.MultiIndex.from_product([years, range(1, count + 1)], names=PERIOD_KEY)
    cells = rows[rows["in_region"]].groupby(PERIOD_KEY)[[*AMOUNTS, "hidden"]].sum()
    periods = cells.astype(float).round(DECIMALS).reindex(every, fill_value=0).reset_index()
    return _withholding(periods.drop(columns="hidden"), periods["hidden"] > 0)


def periods_of_totals(
    catch: pd.DataFrame, boat_days: pd.DataFrame | None, secrecy: ConfidentialitySettings
) -> pd.DataFrame:
    """From aggregated catch and `ingest/boat_days`. A catch by year is in no period."""
    if "period" not in catch:
        catch = catch.iloc[:0].assign(period=1)
    periods = catch[[*PERIOD_KEY, "catch_t"]]
    if boat_days is None:
        return periods.assign(effort=np.nan, withheld=False)
    periods = periods.merge(boat_days.rename(columns={"boat_days": "effort"}), "outer")
    return _withholding(periods, periods["withheld"].eq(True) | few_days(periods, secrecy))


def years_in_part(table: pd.DataFrame, name: str, count: int, notes: Notes) -> pd.Index:
    """Those of which an input gives some periods, and not all `count`."""
    given = table.dropna().groupby("year").size()
    if len(years := given.index[given < count]):
        notes.caution(
            f"inputs.{name} lacks one or more periods of {year_ranges(years)}, so the totals may "
            "be too low. Give every period, with 0 where nobody fished."
        )
    return years


def fleet_totals(fleets: pd.DataFrame) -> pd.DataFrame:
    """`ingest/fleets`, with the effort of all fleets together."""
    effort = fleets.drop(columns=[*PERIOD_KEY, "catch_kg"]).sum(axis=1, skipna=False)
    return fleets[PERIOD_KEY].assign(
        catch_t=fleets["catch_kg"] / KG_PER_T, effort=effort.where(effort >= 0)
    )


def whole_years(periods: pd.DataFrame, secrecy: ConfidentialitySettings) -> pd.DataFrame:
    """With each year as one period."""
    years = periods.groupby("year", as_index=False)[AMOUNTS].sum(skipna=False).assign(period=1)
    return _withholding(years, few_days(years, secrecy))


def few_days(periods: pd.DataFrame, secrecy: ConfidentialitySettings) -> pd.Series:
    return (periods["effort"] > 0) & (periods["effort"] < secrecy.min_boat_days)


def _withholding(periods: pd.DataFrame, withheld: pd.Series) -> pd.DataFrame:
    return periods.assign(**{n: periods[n].mask(withheld) for n in AMOUNTS}, withheld=withheld)


def as_released(
    periods: pd.DataFrame, earlier: Sequence[Tables], secrecy: ConfidentialitySettings, notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The periods to show, and those of them that stay as an earlier release gave them."""
    shown = Revisions(earlier, secrecy).periods(
        periods.rename(columns={"effort": "boat_days"}), with_catch=periods["catch_t"].notna().any()
    )
    shown = shown.rename(columns={"boat_days": "effort"})
    if (revised := shown.pop("revised")).any():
        notes.note(
            f"Some totals of {year_ranges(shown['year'][revised])} stay as an earlier release gave "
            "them. They have since moved so little that the difference would be confidential."
        )
    return shown, shown[revised]


def annual_totals(
    periods: pd.DataFrame, years: pd.Index, annual_catch: pd.DataFrame | None = None
) -> pd.DataFrame:
    """By year. A catch that was given by year is shown whole, unless all its effort is withheld."""
    by_year = periods.groupby("year")
    partial = by_year["withheld"].any().reindex(years, fill_value=False)
    annual = by_year[AMOUNTS].sum(min_count=1).reindex(years)
    wholly = partial & ~(annual["effort"] > 0)
    annual = annual.mask(wholly, axis=0).assign(catch_partial=partial, days_partial=partial)
    shown = periods[~periods["withheld"]]
    unmatched = (shown["catch_t"].isna() | shown["effort"].isna()).groupby(shown["year"]).any()
    if annual_catch is not None:
        given = annual_catch.set_index("year")["catch_t"].reindex(years)
        annual = annual.assign(catch_t=given.mask(wholly), catch_partial=wholly)
        unmatched = partial
    effort = annual["effort"].where(~unmatched.reindex(years, fill_value=True))
    return annual.assign(nominal=annual["catch_t"] / effort.where(effort > 0), standardised=np.nan)
