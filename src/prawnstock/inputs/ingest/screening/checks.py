"""The checks of one column, in an order in which each row is named for its plainest fault."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from prawnstock.inputs.ingest.screening.codes import codes
from prawnstock.inputs.ingest.screening.expectation import Expectation
from prawnstock.inputs.ingest.screening.finding import Finding
from prawnstock.inputs.ingest.screening.fleet import Fleet, Measure
from prawnstock.inputs.ingest.screening.runs import catch_without_effort, long_runs, runs_found
from prawnstock.inputs.ingest.screening.slips import slips
from prawnstock.inputs.ingest.screening.sources import Sources
from prawnstock.inputs.ingest.screening.vessels import joined, odd_seasons, surest
from prawnstock.inputs.ingest.screening.years import fleet_units

# With fewer values, nothing is known of what is usual, and only codes are looked for.
FEWEST_VALUES = 20
MOST_APART = 10
_GATHERED = {"slip": "values far out of line", "zeros": "such runs", "repeats": "such runs"}


def check(
    fleet: Fleet,
    measure: Measure,
    sources: Sources,
    skipped: np.ndarray,
    outside: Mapping[str, pd.Series],
) -> list[Finding]:
    """The rows `skipped` are looked at only for codes. `outside` has other sources' totals."""
    taken, found = skipped | np.isnan(measure.values), []

    def keep(findings: Iterable[Finding]) -> None:
        for finding in findings:
            found.append(finding)
            taken[finding.rows] = True

    coded = [
        (code, sources.rows_of(records))
        for code, records in codes(sources.written(measure.column), sources.years_of)
    ]
    for _, rows in coded:
        taken[rows] = True
    runs, doubted = long_runs(fleet, measure), taken.copy()
    for run in runs:
        doubted[run.rows] = True
    model = Expectation(fleet, measure, doubted)
    for code, rows in coded:
        evidence = f"is {code:.10g}, which looks like a code for unknown"
        found.append(Finding("code", rows, model.expected(rows), evidence, code=code))
    if model.used.sum() >= FEWEST_VALUES:
        in_kg = sources.in_kg() & measure.is_catch
        keep(fleet_units(model, taken, in_kg, sources.other_catches, outside))
        if seasons := surest(fleet, list(odd_seasons(model, taken, in_kg))):
            # They have dragged the fleet's level their way, which may have hidden others.
            for season in seasons:
                taken[season.rows] = doubted[season.rows] = True
            model = Expectation(fleet, measure, doubted)
            keep(joined(model, [*seasons, *odd_seasons(model, taken, in_kg)]))
        if not measure.is_catch:
            keep(catch_without_effort(model, taken))
        keep(runs_found(model, runs, taken))
        keep(slips(model, taken))
    return _gathered(found, fleet)


def _gathered(found: list[Finding], fleet: Fleet) -> list[Finding]:
    """A year's many slips, or runs of one kind, as one finding."""
    alike = defaultdict(list)
    for finding in found:
        alike[finding.kind, fleet.years.key[finding.rows[0]]].append(finding)
    gathered = []
    for (kind, _), own in alike.items():
        if kind in _GATHERED and len(own) > MOST_APART:
            rows = np.concatenate([finding.rows for finding in own])
            expected = np.concatenate([finding.expected for finding in own])
            evidence = f"{own[0].evidence}, and there are {len(own) - 1:,} more {_GATHERED[kind]}"
            own = [Finding(kind, rows, expected, evidence)]
        gathered += own
    return gathered
