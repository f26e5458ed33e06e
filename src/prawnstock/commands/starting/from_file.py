"""The plan of a study of one file: its kind, and the furthest stage that it supports."""

from pathlib import Path

from prawnstock.commands.starting.answers import Answers
from prawnstock.commands.starting.columns import Columns
from prawnstock.commands.starting.logbook import plan_logbook, plan_records
from prawnstock.commands.starting.plan import Line, Plan
from prawnstock.commands.starting.totals import plan_totals

_OTHER_KINDS = (
    "A study starts from catch with its effort or an index. If the file has them, name their "
    "columns, as --answer catch=HEADER. Surveys, lengths and climate are added to a study later: "
    "see docs/inputs.md."
)


def plan_from(source: Path, path: str, answers: Answers) -> Plan:
    """`path` is where the study will have its copy of the file."""
    columns = Columns(source, answers)
    plan = Plan(" ".join(source.name.partition(".")[0].replace("_", " ").split()).capitalize())
    date = _date(columns)
    year = None if date else columns.choose("year", needed=True)
    if not (date or year):
        raise columns.refusal(
            "no column holds dates or years. If one does, name it, as --answer date=HEADER or "
            "--answer year=HEADER. A year has four digits, and a row of its own."
        )
    vessel = columns.choose("vessel", needed=bool(date))
    catch = columns.choose("catch", needed=True)
    known = [
        columns.headers_of(line) or columns.candidates(line.key) for line in (vessel, catch) if line
    ]
    if not (catch and any(known)):
        raise columns.refusal(f"no column is evidently a catch. {_OTHER_KINDS}")

    if date and vessel:
        plan_logbook(plan, columns, path, vessel, date, catch)
    elif year and vessel:
        plan_records(plan, columns, path, vessel, year, catch)
    elif year:
        plan_totals(plan, columns, path, year, catch)
    else:
        raise columns.refusal(
            "it has dates, and no column is the vessel. If one is, name it, as --answer "
            "vessel=HEADER. Totals of a fleet need a row for each year, or year and month."
        )
    plan.unused = columns.unused()
    answers.require_all_used()
    return plan


def _date(columns: Columns) -> Line | None:
    """One column, or three."""
    if columns.said("year") and not (columns.said("date") or columns.candidates("day")):
        return None
    parts = [columns.candidates(role) for role in ("year", "month", "day")]
    if not columns.candidates("date") and all(len(headers) == 1 for headers in parts):
        return columns.take("date", [headers[0] for headers in parts])
    if len(columns.candidates("landed")) == 1 and not columns.candidates("date"):
        return columns.take("date", columns.candidates("landed"))
    dates = [*columns.candidates("date"), *columns.candidates("landed")]
    return columns.choose("date", among=dates or columns.candidates("sailed"))
