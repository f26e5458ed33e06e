"""Whose fishing a catch-rate model leaves out, and why. It may be unlike the rest."""

import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import listed, year_ranges

# Page one is told if a year loses this much of its effort; or the last, on which the advice
# turns, this much. The report names any year that loses more than this.
MOST_LEFT_OUT, MOST_IN_LAST_YEAR, WORTH_NAMING = 0.25, 0.1, 0.05
LEAST_USABLE = 0.5
# Shares are given in such steps, since exact ones could give a withheld cell away.
_STEP = 0.05
_MOST_SHARES, _MOST_VARIABLES = 4, 3


def too_many(shares: pd.Series) -> pd.Series:
    """Whether each year's share of effort that is left out calls for a caution."""
    last = shares.index == shares.index.max()
    return (shares > MOST_LEFT_OUT) | (last & (shares > MOST_IN_LAST_YEAR))


def lacking(variables: pd.DataFrame) -> pd.Series:
    """For each row that lacks any of these, which."""
    blank = variables.isna()
    causes = pd.Series(None, variables.index, dtype=object)
    for _, rows in blank[blank.any(axis=1)].groupby(list(blank)) if blank.size else ():
        names = list(rows.columns[rows.iloc[0]])
        if len(names) > _MOST_VARIABLES:
            names[_MOST_VARIABLES - 1 :] = [f"{len(names) - _MOST_VARIABLES + 1} other variables"]
        causes[rows.index] = f"want of {listed(names)}"
    return causes


def note_left_out(whole: pd.DataFrame, causes: pd.Series, years: list[int], notes: Notes) -> None:
    """`whole` has each row's `year` and `effort`, and `causes` says why some are left out."""
    lost = whole.assign(cause=causes).dropna(subset="cause")
    shares = lost.groupby("year")["effort"].sum() / whole.groupby("year")["effort"].sum()
    shares = shares.reindex(years).fillna(0)

    def account(own: pd.Series) -> str:
        why = lost[lost["year"].isin(own.index)].groupby("cause")["effort"].sum()
        why = why.sort_values(ascending=False)
        return (
            f"The fishing-power model leaves out {_by_year(own)}, for "
            f"{'; and for '.join(why.index[why >= why.iloc[0] / 10])}."
        )

    if len(many := shares[too_many(shares)]):
        few = year_ranges(many.index[many > 1 - LEAST_USABLE])
        notes.caution(
            account(many)
            + (few and f" So the power of {few} rests on under {LEAST_USABLE:.0%} of the effort.")
            + " If the boats that are left out differ from the rest, fishing power is wrong. "
            "prawnstock check lists any vessels that the gear file lacks."
        )
    if len(some := shares[(shares > WORTH_NAMING) & ~too_many(shares)]):
        notes.note(account(some))


def _by_year(shares: pd.Series) -> str:
    rounded = (shares / _STEP).round() * _STEP
    groups = shares.index.groupby(rounded)
    if len(groups) > _MOST_SHARES:
        return (
            f"{rounded.min():.0%} to {rounded.max():.0%} of the effort in "
            f"{year_ranges(shares.index)} (the most in {shares.idxmax()})"
        )
    return listed(
        f"about {share:.0%}{' of the effort' * (number == 0)} in {year_ranges(groups[share])}"
        for number, share in enumerate(sorted(groups, reverse=True))
    )
