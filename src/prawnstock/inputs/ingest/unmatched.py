"""The vessels that fished and that the gear file lacks, with their likely codes there."""

import pandas as pd

from prawnstock.engine.wording import counted, listed, quoted, spelt_alike, year_ranges
from prawnstock.inputs.effort import days_of, is_pooled

_LEAST_ALIKE = 0.6
_MOST_VESSELS, _MOST_MATCHES = 10, 3


def unmatched_vessels(fished: pd.DataFrame, vessels: pd.DataFrame, source: str) -> list[str]:
    """Lines for the user alone, since they name vessels. `vessels` is `ingest/vessels`, and
    `fished` the table of the input `source`.
    """
    gear = vessels.columns.drop(["vessel", "year", "imputed"])
    known = vessels[vessels[gear].notna().any(axis=1)]
    effort = fished["effort"] if source == "records" else days_of(fished) * fished["in_region"]
    lacking = ~fished["vessel"].isin(known["vessel"]) & ~is_pooled(fished["vessel"]) & (effort > 0)
    if gear.empty or not lacking.any():
        return []
    years_of = fished.groupby("vessel")["year"].agg(set)
    recorded = known[known["imputed"] == ""].groupby("vessel")["year"].agg(set)
    by_year = effort.groupby(fished["year"]).sum()
    totals = (
        effort[lacking].groupby(fished["vessel"]).sum().sort_values(ascending=False, kind="stable")
    )
    lines, codes = [], dict[str, str]()
    for name, total in totals.head(_MOST_VESSELS).items():
        years = years_of[name]
        matches = _likely_codes(name, years_of, recorded)
        line = f"  {quoted(name)}: {total / by_year[sorted(years)].sum():.0%} of the effort in "
        line += f"{year_ranges(years)}."
        if 0 < len(matches) <= _MOST_MATCHES:
            line += f" Is it {' or '.join(map(quoted, matches))}?"
        if len(matches) == 1 and matches[0] not in codes.values():
            codes[name] = matches[0]
        lines.append(line)
    if more := len(totals) - len(lines):
        lines.append(f"  … and {more:,} more, whose gear is empty in the table ingest/vessels.")
    pairs = ", ".join(f"{quoted(new)}: {quoted(old)}" for new, old in codes.items())
    return [
        f"inputs.vessels has no {listed(gear)} for {counted(len(totals), 'vessel')}, which a model "
        "of gear leaves out:",
        *lines,
        "  Add their gear, or map each to its code in the gear file under "
        f"inputs.{source}.vessel_codes" + (f", as {{{pairs}}}." if pairs else "."),
    ]


def _likely_codes(name: str, fished: pd.Series, recorded: pd.Series) -> list[str]:
    """Those of the gear file that are spelt like it, or have gear and no fishing in all its years.

    Both series have each vessel's set of years.
    """
    years, alike, idle = fished[name], [], []
    for other, geared in recorded.items():
        # One boat does not fish under two codes for longer than the year in which they change.
        if len(shared := years & fished.get(other, set())) <= (len(years) > 1):
            alike += [other] * spelt_alike(name, other, _LEAST_ALIKE)
            idle += [other] * (years - shared <= geared)
    return [other for other in alike if other in idle] or alike or idle
