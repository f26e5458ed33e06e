"""The vessels that fished and that the gear file lacks, with their likely codes there."""

from difflib import SequenceMatcher

import pandas as pd

from prawnstock.engine.wording import counted, listed, quoted, year_ranges
from prawnstock.inputs.effort import days_of, is_pooled

_LEAST_ALIKE = 0.6
_MOST_VESSELS, _MOST_MATCHES = 20, 3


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
    lines, codes = [], {}
    for name, total in totals.head(_MOST_VESSELS).items():
        years = years_of[name]
        # One boat does not fish under two codes for longer than the year in which they change.
        idle = {
            other: bool(years & recorded.get(other, set()) - years_of.get(other, set()))
            for other in known["vessel"].unique()
            if len(years & years_of.get(other, set())) <= (len(years) > 1)
        }
        alike = {other: SequenceMatcher(None, name, other).ratio() for other in idle}
        close = [other for other in idle if alike[other] >= _LEAST_ALIKE]
        matches = sorted(close or filter(idle.get, idle), key=lambda other: -alike[other])
        line = f"  {quoted(name)}: {total / by_year[sorted(years)].sum():.0%} of the effort in "
        line += f"{year_ranges(years)}."
        if close or 0 < len(matches) <= _MOST_MATCHES:
            line += f" Is it {' or '.join(map(quoted, matches[:_MOST_MATCHES]))}?"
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
