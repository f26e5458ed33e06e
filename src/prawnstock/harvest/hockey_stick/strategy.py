"""The harvest strategy's flow chart (Plagányi et al. 2022, revision, Appendix 2)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

import pandas as pd

from prawnstock.harvest.hockey_stick.settings import AdviceSettings, PastAssessment


class Branch(StrEnum):
    """Where a year ends in the flow chart."""

    DATA_INSUFFICIENT = "data_insufficient"
    AT_OR_ABOVE_BMSY = "at_or_above_bmsy"
    BELOW_BMSY = "below_bmsy"
    FIRST_BREACH = "first_breach"
    SECOND_BREACH = "second_breach"
    BREACH_AFTER_CLOSURE = "breach_after_closure"

    @property
    def closed(self) -> bool:
        return self in (Branch.SECOND_BREACH, Branch.BREACH_AFTER_CLOSURE)


@dataclass(frozen=True)
class Finding:
    """A data-sufficient year's standing against the limit."""

    year: int
    below_limit: bool
    closed: bool
    """Whether the year after it was closed."""
    recorded: bool
    """True if it is that year's own finding, False if it is read from the current fit."""


def branch_on_breach(year: int, past: Sequence[Finding], max_gap_years: int) -> Branch:
    """What a breach in `year` means, given the findings before it, oldest first."""
    # A closed year has no data, so the assessment after one comes two years on at the earliest.
    if not past or year - past[-1].year > max(max_gap_years, 2 * past[-1].closed):
        return Branch.FIRST_BREACH
    if past[-1].closed:
        return Branch.BREACH_AFTER_CLOSURE
    return Branch.SECOND_BREACH if past[-1].below_limit else Branch.FIRST_BREACH


def findings_before(
    year: int,
    fitted_below_limit: Mapping[int, bool],
    released: pd.DataFrame | None,
    settings: AdviceSettings,
) -> list[Finding]:
    """As `past_findings`, with the records of `history/findings` and, over those, of the settings.

    A release only advised a closure. There was none if the next year was fished in earnest.
    """
    records = [
        PastAssessment(
            year=r.year,
            below_limit=r.below_limit,
            closed=r.closed and r.year + 1 not in fitted_below_limit,
        )
        for r in (() if released is None else released.itertuples())
    ]
    gap = settings.max_years_between_breaches
    return past_findings(year, fitted_below_limit, [*records, *settings.history], gap)


def past_findings(
    year: int,
    fitted_below_limit: Mapping[int, bool],
    records: Sequence[PastAssessment],
    max_gap_years: int,
) -> list[Finding]:
    """The findings before `year`: recorded where there is a record, otherwise from the fit.

    `fitted_below_limit` has the data-sufficient years only. A closure that is not recorded is
    inferred by replaying the strategy, unless the next year was fished enough to be assessed.
    """
    recorded = {record.year: record for record in records}
    assessed = {*fitted_below_limit, *recorded}
    findings: list[Finding] = []
    for past in sorted(y for y in assessed if y < year):
        record = recorded.get(past)
        below = record.below_limit if record else fitted_below_limit[past]
        if record and record.closed is not None:
            closed = record.closed
        else:
            called_for = below and branch_on_breach(past, findings, max_gap_years).closed
            closed = called_for and past + 1 not in assessed
        findings.append(Finding(past, below, closed, recorded=record is not None))
    return findings
