"""What several records of one vessel and date show of a logbook: nights, nets, or many boats."""

import re

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import roughly
from prawnstock.inputs.effort import EFFORT_DAYS
from prawnstock.inputs.fields import HOURS_PER_DAY
from prawnstock.inputs.ingest.account import CONFLICTING, Account
from prawnstock.inputs.ingest.clock import SECONDS_PER_HOUR
from prawnstock.inputs.ingest.repeats import LONGEST_DAY_HOURS

# Another start is suggested if the four hours round it hold few shots, and it saves boat days.
QUIET_SHARE, LEAST_SAVED = 0.05, 0.01
# Rows are taken for nets if this share have a twin. No single tow lasts as long as this.
LEAST_TWINNED, LONGEST_TOW_HOURS = 0.9, 6
# The last of many tows may run this far past midnight.
MANY_TOWS, OVERRUN_HOURS = 4, 4
# A boat cannot steam this far in a day.
FARTHEST_DEGREES = 5
# A code is taken for many boats if this many and this share of its days are impossible, and under
# this share of the other vessels' are.
FEWEST_DAYS, LEAST_SHARE, MOST_OF_OTHERS = 3, 0.2, 0.05
_NO_NAME = re.compile(
    r"UNK(NOWN)?|UNSPEC.*|UNIDENT.*|OTHERS?|VARIOUS|MISC|NONE|N/A|CONF(IDENTIAL)?|0+|9{3,}|X{3,}|\?+"
)


def _shots(account: Account) -> pd.DataFrame:
    rows = account.rows
    return rows[rows[EFFORT_DAYS].isna()] if EFFORT_DAYS in rows else rows


def notice_nights(account: Account, notes: Notes) -> None:
    if not account.rows["time"].any():
        return
    rows = _shots(account)
    unsaid = np.array([file.file.day_starts_at is None for file in account.files])
    rows = rows.loc[unsaid[rows["file"]] & (rows["time"] > 0), ["vessel", "date", "time", "day"]]
    if rows.empty:
        return
    by_hour = np.bincount(rows["time"] // SECONDS_PER_HOUR, minlength=HOURS_PER_DAY)
    around = np.sum([np.roll(by_hour, step) for step in (-1, 0, 1, 2)], axis=0)
    start = min(range(HOURS_PER_DAY), key=lambda hour: (around[hour], abs(hour - 12)))
    nights = (rows["date"] - pd.Timedelta(hours=start)).dt.floor("D")
    excess = rows["day"].nunique() / rows.groupby(["vessel", nights], observed=True).ngroups - 1
    if around[start] < QUIET_SHARE * len(rows) and excess > LEAST_SAVED:
        notes.caution(
            "The logbook's fishing runs across midnight, so one night counts on two dates and "
            f"the boat days are about {float(f'{excess:.1g}'):.0%} too many. Set day_starts_at: "
            f"{start}, when few boats fish; or add_hours, if the times are not local. To keep "
            "calendar dates, set day_starts_at: 0."
        )


def notice_nets(account: Account, notes: Notes) -> None:
    """Shots may share a day's position and a nominal length, but not their time or a long night."""
    for number, rows in _shots(account).groupby("file"):
        file = account.files[number]
        if file.file.split_by or any("split_by" in caution for caution in file.cautions):
            continue
        rows = rows[rows["day"].duplicated(keep=False) & rows["hours"].notna()]
        tow = ["day", "time", "latitude", "longitude", "hours"]
        rows = rows.drop_duplicates([*tow, "shot", "catch_kg"])
        twinned = rows.duplicated(tow, keep=False)
        if rows["day"].nunique() < FEWEST_DAYS or twinned.mean() < LEAST_TWINNED:
            continue
        tows = rows.drop_duplicates(tow)
        several = tows["day"].duplicated(keep=False).mean() > 0.5
        differ = len(rows.drop_duplicates([*tow, "catch_kg"])) > len(tows)
        if differ and (several or tows["time"].any() or tows["hours"].median() > LONGEST_TOW_HOURS):
            notes.caution(
                f"Rows of {file.file.path} come in sets with the same time, position and hours, as "
                "the nets or species of one tow would. Their hours are then counted more than "
                "once: set split_by to the header that tells them apart."
            )


def refuse_impossible_days(account: Account, notes: Notes) -> None:
    """Days that no one boat could have fished.

    Where they are one code's, its boat days are unknown and its rows are set aside. Otherwise the
    catch and the boat day stand, and the hours are not used.
    """
    every = _shots(account)
    rows = every[every["day"].duplicated(keep=False)]
    if rows.empty:
        return
    by_day = rows.groupby("day")
    hours, size = by_day["hours"].transform("sum"), by_day["day"].transform("size")
    too_long = hours > LONGEST_DAY_HOURS + OVERRUN_HOURS * (size >= MANY_TOWS)
    too_far = by_day["latitude"].transform("max") - by_day["latitude"].transform("min")
    days = rows.assign(impossible=too_long | (too_far > FARTHEST_DEGREES)).drop_duplicates("day")
    impossible = days.groupby("vessel", observed=False)["impossible"].sum()
    shared = days["vessel"].value_counts().reindex(impossible.index)
    fished = every.drop_duplicates("day")["vessel"].value_counts().reindex(impossible.index)

    def alone(count: pd.Series, codes: pd.Series | bool = True) -> pd.Series:
        own = codes & (count >= FEWEST_DAYS) & (count >= LEAST_SHARE * fished)
        return own & (count[~own].sum() < MOST_OF_OTHERS * fished[~own].sum())

    unnamed = pd.Series(map(bool, map(_NO_NAME.fullmatch, fished.index)), fished.index)
    pooled = rows["vessel"].isin(fished.index[alone(impossible) | alone(shared, unnamed)])
    account.reject(
        rows.index[pooled],
        CONFLICTING,
        "vessel",
        "has more fishing on one date than one boat could do, so it seems to stand for many",
        "If each row is another boat's day, list the code under pooled_vessels. If the rows are "
        "nets or species of one boat, set split_by.",
    )
    if len(long := rows[too_long & ~pooled & rows["hours"].notna()]):
        account.query(
            long,
            "hours",
            "makes a day of " + hours[long.index].round(1).map("{:g} hours".format),
            "Correct it. If the rows are nets or species, set split_by to that header; if they "
            "are of many boats, set pooled_vessels.",
        )
    if (count := long["day"].nunique()) > max(FEWEST_DAYS - 1, LEAST_SAVED * fished.sum()):
        notes.caution(
            f"The shots of {roughly(count, 'boat day')} come to over 24 hours, so their hours are "
            "not used. If the rows are the nets or species of a tow, set split_by to that header. "
            "If a code stands for many boats, the boat days are too few: set pooled_vessels."
        )
