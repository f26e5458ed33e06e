"""The ledger of a logbook from which the withheld days had been deleted."""

import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.inputs.effort import days_of, mean_day
from prawnstock.inputs.ledger import (
    AFTER_SCALING,
    IN_STUDY_YEARS,
    MERGED,
    MODEL_INPUT,
    OTHER_SPECIES,
    OTHER_YEARS,
    OUTSIDE,
    TRIP_DAYS,
    Ledger,
)
from prawnstock.numerics.units import KG_PER_T
from prawnstock.report.disclosure.revisions import Revisions

_DAY = ["vessel", "date"]


def changes_before_the_study(
    ledger: pd.DataFrame,
    removed: pd.DataFrame | None,
    hidden: pd.DataFrame,
    years: pd.Series,
    settings: ConfidentialitySettings,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> pd.DataFrame:
    """The `rows` and `tonnes` of each change up to the study's years; null tonnes are withheld.

    A file that is pasted twice has the whole catch as its duplicates, so the copies and shots of
    the `hidden` days are left out too. Without `removed`, no removed record's tonnes are given.
    """
    before = ledger.iloc[: (ledger["item"] == IN_STUDY_YEARS).argmax()]
    lines = before[before["kind"] == "change"].set_index("item")[["rows", "tonnes"]]
    if MERGED in lines.index:
        lines.loc[MERGED, "rows"] += (hidden["records"] - 1).sum()
    if TRIP_DAYS in lines.index:
        lines.loc[TRIP_DAYS, "rows"] -= (days_of(hidden) - 1).sum()
    # The vessels of these two are not counted, so any limit on vessels withholds them.
    uncounted = settings.min_vessels > 1
    few = pd.Series(True, lines.index)
    few[lines.index == AFTER_SCALING] = uncounted
    own = lines.index == OTHER_YEARS
    few[own] = uncounted | (lines.loc[own, "rows"].abs() < settings.min_boat_days)
    if removed is not None:
        secret = pd.MultiIndex.from_frame(removed[_DAY]).isin(
            pd.MultiIndex.from_frame(hidden[_DAY])
        )
        if few[own].any():
            secret |= removed["date"].notna() & ~fishing_year.of(removed["date"]).isin(years)
        for item, rows in removed.assign(secret=secret).groupby("item"):
            rows = rows[~rows["secret"]]
            lines.loc[item] = -len(rows), -rows["catch_kg"].sum() / KG_PER_T
            # A vessel's rows with no readable date may all be of one day.
            few[item] = settings.withholds(
                len(rows[_DAY].drop_duplicates()), rows["vessel"].nunique()
            )
    return lines.assign(tonnes=lines["tonnes"].mask(few & (lines["tonnes"] != 0)))


def public_ledger(
    changes: pd.DataFrame,
    shown: pd.DataFrame,
    periods: pd.DataFrame,
    outside_gap_t: float,
    revisions: Revisions,
) -> pd.DataFrame:
    """It is worked back from the periods that are shown, so no balance has anything more in it.

    `outside_gap_t` is how far the years' catch outside the region is shown above what it is.
    """
    outside, inside = shown[~shown["in_region"]], shown[shown["in_region"]]
    stock = {
        OUTSIDE: (-days_of(outside).sum(), -outside["catch_kg"].sum() / KG_PER_T - outside_gap_t),
        OTHER_SPECIES: (0, -inside["other_kg"].sum() / KG_PER_T),
    }
    lines = pd.concat([changes, pd.DataFrame(stock, changes.columns, dtype=float).T])
    lines = revisions.lines(lines, mean_day(shown, "catch_kg") / KG_PER_T)
    known, model = lines.fillna(0), periods[["boat_days", "catch_t"]].sum().to_numpy()

    result = Ledger("logbook")
    result.open("Rows in the files", *(model - known.sum().to_numpy()))
    for item, rows, tonnes in known.itertuples():
        if item == OUTSIDE:
            result.balance(IN_STUDY_YEARS, *(model - known.loc[list(stock)].sum().to_numpy()))
        result.change(item, rows, tonnes)
    result.balance(MODEL_INPUT, *model)
    table = result.table()
    withheld = table["item"].isin(lines.index[lines["tonnes"].isna()])
    return table.assign(tonnes=table["tonnes"].mask(withheld))
