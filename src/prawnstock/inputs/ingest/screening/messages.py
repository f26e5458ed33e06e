"""The words of the screening: exact ones for `check`, and ones that may be shared."""

from collections.abc import Iterator

import pandas as pd

from prawnstock.engine.wording import counted, listed, quoted, roughly, year_ranges
from prawnstock.inputs.ingest.screening.finding import times
from prawnstock.inputs.ingest.screening.sources import Sources
from prawnstock.inputs.settings import SUSPICIONS
from prawnstock.numerics.units import KG_PER_T

NOUNS = {"catch_kg": "catch", "hours": "time fished", "effort.days": "time at sea"}
MOST_LINES, MOST_FILES, MOST_YEARS = 5, 3, 3


def noun(column: str) -> str:
    return NOUNS.get(column, column)


def place(named: pd.DataFrame, column: str, sources: Sources) -> str:
    """'log.csv, lines 5 and 9, column "kg" (vessel "Q2", 2021)'."""
    files, parts = sources.account.files, []
    numbers = sorted(named["file"].unique())
    for number in numbers[:MOST_FILES]:
        lines = sorted(named["line"][named["file"] == number])
        more = [f"{len(lines) - MOST_LINES:,} more"] * (len(lines) > MOST_LINES)
        parts.append(
            f"{files[number].file.path}, line{'s' * (len(lines) > 1)} "
            f"{listed([*lines[:MOST_LINES], *more])}"
        )
    parts += [counted(len(numbers) - MOST_FILES, "more file")] * (len(numbers) > MOST_FILES)
    vessels = sorted(named["vessel"].unique())
    who = (
        f"vessel{'s' * (len(vessels) > 1)} {listed(map(quoted, vessels))}"
        if len(vessels) <= MOST_LINES
        else counted(len(vessels), "vessel")
    )
    header = files[numbers[0]].headers.get(column, column)
    return f"{'; '.join(parts)}, column {quoted(header)} ({who}, {year_ranges(named['year'])})"


def effect(totals: pd.DataFrame, column: str) -> str:
    """`totals` has a finding's `year`, `recorded`, `excess` and `regional`."""
    shown = totals.sort_values("year").tail(MOST_YEARS)
    parts = [
        f"{'the region' if own.regional else 'the fleet'}'s {noun(column)} of {own.year} "
        f"{_amount(own.recorded, column)}, where {_amount(own.recorded - own.excess, column)} "
        "would be plausible"
        for own in shown.itertuples()
    ]
    return f"That makes {'; '.join(parts)}{', and so on' * (len(totals) > MOST_YEARS)}."


def _amount(total: float, column: str) -> str:
    if column == "catch_kg":
        return f"{total / KG_PER_T:,.1f} t" if total >= 10 * KG_PER_T else f"{total:,.0f} kg"
    return f"{total:,.1f}" + {"hours": " hours", "effort.days": " days"}.get(column, "")


def shared(years: pd.DataFrame) -> Iterator[tuple[bool, str]]:
    """Whether each is a caution, and its message. `years` is by input, column, status and kind."""
    for (name, column, status), own in years.groupby(["input", "column", "status"]):
        serious = own["material"] & (status != "accepted")
        for material, part in own.groupby(serious):
            worst = part.groupby("year")["effect"].sum().pipe(lambda e: e.loc[[e.abs().idxmax()]])
            kinds = listed(
                words for kind, words in SUSPICIONS.items() if kind in part["kind"].array
            )
            found = (
                f"In inputs.{name}, the {noun(column)} is implausible in "
                f"{roughly(part['rows'].sum(), 'row')} of {year_ranges(part['year'])}: {kinds}."
            )
            size = f"the total of {worst.index[0]} {_moved(worst.iloc[0])}"
            lost = "their hours are unknown" if column == "hours" else "they are not counted"
            codes = " List a code under missing." * ("code" in part["kind"].array)
            rest = {
                "open": f"They are used as they stand, and make {size}.{codes} prawnstock check "
                "gives their lines and the remedy.",
                "accepted": "They are accepted as real under ingest.screening.accept.",
                "left_out": f"They are left out under ingest.screening.leave_out, so {lost}.",
            }
            yield material, f"{found} {rest[status]}"


def _moved(share: float) -> str:
    if abs(share) < 0.01:
        return "differ by less than 1%"
    if not -0.8 < share < 1:
        return f"about {times(float(f'{max(1 + share, 1e-9):.1g}'))} what it would be"
    return f"about {float(f'{abs(share):.1g}'):.0%} {'higher' if share > 0 else 'lower'}"
