"""Checks across the rows of the survey and environment inputs, whose keys may have blanks."""

import pandas as pd

from prawnstock.engine.wording import listed
from prawnstock.inputs.ingest.account import CONFLICTING, FAULTY, Account

_KM_PER_NAUTICAL_MILE, _HA_PER_KM_M = 1.852, 0.1
_TRAWL = ["survey", "year", "trawl"]
_TOW = ["width_m", "distance_km", "hours", "speed_knots"]


def finish_trawls(account: Account) -> None:
    """Each row gets its swept area, and the rows of one trawl must agree on the trawl."""
    rows = account.rows.rename(columns=lambda name: name.removeprefix("trawl_"))
    km = rows["distance_km"].fillna(rows["hours"] * rows["speed_knots"] * _KM_PER_NAUTICAL_MILE)
    account.rows = rows = rows.drop(columns=_TOW).assign(
        survey=_as_name(rows["survey"]),
        species=_as_name(rows["species"]),
        swept_ha=rows["swept_ha"].fillna(km * rows["width_m"] * _HA_PER_KM_M),
        subsample=rows["subsample"].fillna(1.0),
    )
    account.reject(
        rows.index[~(rows["swept_ha"] > 0)],
        FAULTY,
        "trawl",
        "has no swept area",
        "Give swept_ha above 0; or width_m, with distance_km or with hours and speed_knots.",
    )
    rows = account.rows
    account.reject(
        rows.index[rows["species"].isna() & (rows["count"] != 0)],
        FAULTY,
        "trawl",
        "has no species",
        "Name it. Only a trawl that caught nothing may have none, with a count of 0.",
    )
    for column in ("stratum", "swept_ha", "latitude", "longitude"):
        _refuse_differing(
            account,
            _TRAWL,
            account.rows[column],
            "trawl",
            f"has another {column} at ",
            "Give each trawl of a survey and year its own name, and the same values on every row.",
        )
    _refuse_repeats(account, [*_TRAWL, "species"], "trawl", " Sum the sexes and the nets.")


def finish_strata(account: Account) -> None:
    """A stratum stands once for every survey, or once for each survey that has it."""
    account.rows = account.rows.assign(survey=_as_name(account.rows["survey"]))
    _refuse_repeats(account, ["stratum", "survey"], "stratum", " Two regions cannot share a name.")
    _refuse_differing(
        account,
        ["stratum"],
        account.rows["survey"].isna(),
        "stratum",
        "is given both for every survey and for one, here and at ",
        "Name the survey on each of its rows.",
    )


def finish_environment(account: Account) -> None:
    """A series has one spelling, and in each region one time step and one value for each time."""
    series = account.rows["series"].astype("str")
    account.rows = account.rows.assign(folded=series.str.casefold())
    _refuse_differing(
        account, ["folded"], series, "series", "is in another case at ", "Spell it one way."
    )
    account.rows = account.rows.drop(columns="folded")
    _refuse_differing(
        account,
        ["series", "region"],
        account.rows["month"].isna(),
        "series",
        "has rows both with and without a month, here and at ",
        "Give every month, or give the annual values a name of their own.",
    )
    _refuse_repeats(account, ["series", "region", "year", "month"], "series")


def _as_name(labels: pd.Series) -> pd.Series:
    """As the settings write it: blue_endeavour."""
    return labels.astype("str").str.lower().str.replace(r"[ -]", "_", regex=True)


def _groups(rows: pd.DataFrame, key: list[str]) -> pd.Series:
    return rows.groupby(key, dropna=False, observed=True).ngroup()


def _refuse_repeats(account: Account, key: list[str], column: str, hint: str = "") -> None:
    """Even rows that are alike, which may be parts of one total and not copies."""
    repeated = account.rows[account.rows.duplicated(key, keep=False)]
    if len(repeated):
        account.reject(
            repeated.index,
            CONFLICTING,
            column,
            "is repeated at " + account.rivals(repeated, _groups(repeated, key)),
            f"Keep one row for each {listed(key)}.{hint}",
        )


def _refuse_differing(
    account: Account, key: list[str], values: pd.Series, column: str, reason: str, remedy: str
) -> None:
    """Set aside each row whose value is not that of the first in its group. Blanks agree."""
    rows = account.rows[values.notna()]
    values, groups = values[rows.index], _groups(rows, key)
    if (odd := values != values.groupby(groups).transform("first")).any():
        first = account.place_of(rows).groupby(groups).transform("first")
        account.reject(rows.index[odd], CONFLICTING, column, reason + first[odd], remedy)
