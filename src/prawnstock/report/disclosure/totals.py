"""The catch and effort that a report may show.

A cell is a period's fishing in the stock's region, or a year's fishing outside it. A small cell is
withheld and is also left out of every total, so no subtraction can recover it.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.engine.tables import Tables, stage_tables
from prawnstock.inputs.effort import cell_sizes, days_of, total_days, with_days
from prawnstock.inputs.ledger import MODEL_INPUT, Ledger
from prawnstock.numerics.units import KG_PER_T
from prawnstock.report.disclosure.ledger import changes_before_the_study, public_ledger
from prawnstock.report.disclosure.revisions import Revisions

_PERIOD = ["year", "period"]
# The share withheld is rounded up to the first of these steps that is too coarse to reveal a cell.
_SHARE_STEPS = (0.001, 0.01, 0.05, 0.25, 1.0)


def disclose_logbook(
    catch: pd.DataFrame,
    index: pd.DataFrame,
    ledger: pd.DataFrame,
    settings: ConfidentialitySettings,
    removed: pd.DataFrame | None = None,
    earlier: Sequence[Tables] = (),
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Tables:
    """The `disclosure/` tables, from `split/catch`, `cpue/index`, `ledger/catch` and
    `ingest/removed`. `earlier` has those of each earlier release, oldest first.
    """
    revisions, catch = Revisions(earlier, settings), with_days(catch)
    catch = catch.assign(month=catch["date"].dt.month, cell=catch["period"] * catch["in_region"])

    def small(keys: list[str]) -> pd.Series:
        return settings.withholds(*cell_sizes(catch, keys))

    hidden = small(["year", "cell"])
    hidden_periods = pd.MultiIndex.from_frame(catch.loc[hidden & catch["in_region"], _PERIOD])
    periods = _periods(index, pd.MultiIndex.from_frame(index[_PERIOD]).isin(hidden_periods))
    periods = revisions.periods(periods)
    revised = periods.loc[periods.pop("revised"), _PERIOD]
    annual = _annual(periods, index)
    outside = catch[~catch["in_region"] & ~hidden].groupby("year")
    outside_t = outside["target_kg"].sum() / KG_PER_T
    shown_t = revisions.outside(outside_t, outside["boat_days"].sum())
    annual["all_areas_t"] = annual["catch_t"].add(shown_t.reindex(annual.index), fill_value=0)
    annual["all_areas_partial"] = annual.index.isin(
        catch.loc[hidden | (catch["target_kg"].isna() & (catch["catch_kg"] > 0)), "year"]
    )

    # The other months of a period, with its totals, would give away a small month.
    exposed = (
        small(["year", "cell", "month"]).groupby([catch["year"], catch["cell"]]).transform("any")
    ) | pd.MultiIndex.from_frame(catch[_PERIOD]).isin(pd.MultiIndex.from_frame(revised))
    by_month = catch[catch["in_region"] & ~exposed].groupby(["year", "month"])
    monthly = by_month["target_kg"].sum() / by_month["boat_days"].sum() / KG_PER_T
    changes = changes_before_the_study(
        ledger, removed, catch[hidden], index["year"], settings, fishing_year
    )
    gap_t = (shown_t - outside_t).sum()
    return stage_tables(
        "disclosure",
        periods=periods,
        annual=annual.reset_index(),
        monthly=monthly.reset_index(name="nominal"),
        ledger=public_ledger(changes, catch[~hidden], periods, gap_t, revisions),
        withheld=_withheld(periods, index, settings, catch_is_hidden=True),
        revised=revised,
        notes=revisions.notes(),
    )


def disclose_totals(
    catch: pd.DataFrame,
    index: pd.DataFrame,
    effort: pd.DataFrame,
    ledger: pd.DataFrame,
    settings: ConfidentialitySettings,
    earlier: Sequence[Tables] = (),
) -> Tables:
    """The same for aggregated catch, with `sufficiency/periods` as `effort`."""
    revisions, by_period, days = Revisions(earlier, settings), "period" in catch, index["boat_days"]
    marked = index[_PERIOD].merge(effort, "left")["withheld"].eq(True)
    periods = _periods(index, marked | ((days > 0) & (days < settings.min_boat_days)))
    periods = revisions.periods(periods, with_catch=by_period)
    revised = periods.loc[periods.pop("revised"), _PERIOD]
    annual = _annual(periods, index)
    if by_period:
        annual = annual.assign(all_areas_t=np.nan, all_areas_partial=False)
    else:
        # An annual catch was shared out by assumption, so it says nothing of a withheld period.
        given = catch.set_index("year").reindex(annual.index)[["catch_t", "all_areas_t"]]
        whole = annual["days_partial"] & annual["boat_days"].isna()
        annual = annual.assign(**given.mask(whole), catch_partial=whole, all_areas_partial=whole)
        # Beside the whole catch, a rate would give away days that were counted and not assumed.
        counted = index.loc[periods["withheld"] & ~marked, "year"]
        annual.loc[annual.index.isin(counted), ["nominal", "standardised"]] = np.nan
        # So would the periods' shares of it.
        partial = periods["year"].map(annual["days_partial"])
        periods["catch_t"] = periods["catch_t"].mask(
            partial | periods["year"].isin(revised["year"])
        )
    shown = Ledger(ledger["input"].iloc[0])
    shown.open("Catch in the files, in the study's years", math.nan, annual["catch_t"].sum())
    shown.balance(MODEL_INPUT, math.nan, annual["catch_t"].sum())
    return stage_tables(
        "disclosure",
        periods=periods,
        annual=annual.reset_index(),
        monthly=None,
        ledger=shown.table(),
        withheld=_withheld(periods, index, settings, catch_is_hidden=by_period),
        revised=revised,
        notes=revisions.notes(),
    )


def disclose_weeks(
    catch: pd.DataFrame,
    settings: ConfidentialitySettings,
    revised: pd.DataFrame | None = None,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> pd.DataFrame:
    """The region's catch and boat days by week of the year, from `split/catch`.

    Weeks are pooled until no row is a small cell, and no difference between rows, months and
    periods is one either. A row never spans two periods. Withheld periods have none, and nor have
    those of `disclosure/revised`, whose weeks would show the revision.
    """
    held = set() if revised is None else set(zip(revised["year"], revised["period"], strict=True))
    days = with_days(catch[catch["in_region"]]).sort_values("date")
    days = days.assign(
        week=(fishing_year.day_of(days["date"]) - 1) // 7 + 1, month=days["date"].dt.month
    )
    rows = []
    for (year, period), own in days.groupby(_PERIOD):
        effort = own["boat_days"].to_numpy()
        if (year, period) in held or settings.withholds(
            total_days(effort), own["vessel"].nunique()
        ):
            continue
        week, kg = own["week"].to_numpy(), own["target_kg"].fillna(0).to_numpy()
        for start, end in pairwise(_week_edges(own, settings)):
            totals = effort[start:end].sum(), kg[start:end].sum() / KG_PER_T
            rows.append((year, period, week[start], week[end - 1], *totals))
    kinds = dict.fromkeys([*_PERIOD, "first_week", "last_week"], int)
    amounts = dict.fromkeys(["boat_days", "catch_t"], float)
    return pd.DataFrame(rows, columns=[*kinds, *amounts]).astype(kinds | amounts)


def _week_edges(days: pd.DataFrame, settings: ConfidentialitySettings) -> list[int]:
    """The rows of one period at which a new week may be shown to start, with both its ends.

    Months are shown elsewhere, so an edge must leave enough fishing between it and theirs too.
    """
    vessels, effort = days["vessel"].to_numpy(), days_of(days).to_numpy()
    weeks, months = (np.flatnonzero(np.diff(days[unit])) + 1 for unit in ("week", "month"))

    def safe(edges: np.ndarray, start: int, end: int) -> Iterator[int]:
        for edge in edges[(edges > start) & (edges < end)]:
            sides = slice(start, edge), slice(edge, end)
            if not any(
                settings.withholds(total_days(effort[side]), len(set(vessels[side])))
                for side in sides
            ):
                yield (start := edge)

    month_edges = [0, *safe(months, 0, len(days)), len(days)]
    within = [edge for month in pairwise(month_edges) for edge in safe(weeks, *month)]
    return sorted({0, *within, *set(month_edges) & set(weeks), len(days)})


def _periods(index: pd.DataFrame, withheld: np.ndarray | pd.Series) -> pd.DataFrame:
    return index[[*_PERIOD, "cpue_used"]].assign(
        catch_t=index["catch_t"].mask(withheld),
        boat_days=index["boat_days"].mask(withheld),
        withheld=withheld,
    )


def _annual(periods: pd.DataFrame, index: pd.DataFrame) -> pd.DataFrame:
    by_year = periods.groupby("year")
    annual, partial = by_year[["catch_t", "boat_days"]].sum(min_count=1), by_year["withheld"].any()
    annual = annual.mask(partial & (annual["boat_days"].fillna(0) == 0), axis=0)
    nominal = annual["catch_t"] / annual["boat_days"].where(annual["boat_days"] > 0)
    return annual.assign(
        nominal=nominal,
        standardised=nominal / index.groupby("year")["fishing_power"].first(),
        catch_partial=partial,
        days_partial=partial,
    )


def _withheld(
    periods: pd.DataFrame,
    index: pd.DataFrame,
    settings: ConfidentialitySettings,
    catch_is_hidden: bool,
) -> pd.DataFrame:
    days = index["boat_days"].sum()
    largest = max([settings.min_boat_days, *index.loc[periods["withheld"], "boat_days"]])
    step = next((s for s in _SHARE_STEPS if s * days >= 2 * largest), 1.0)

    def at_most(column: str) -> float:
        share = index.loc[periods["withheld"], column].sum() / (index[column].sum() or 1)
        return round(math.ceil(share / step) * step, 3)

    row = {
        "periods": periods["withheld"].sum(),
        "boat_days_at_most": at_most("boat_days"),
        "catch_at_most": at_most("catch_t") if catch_is_hidden else np.nan,
    }
    return pd.DataFrame([row])
