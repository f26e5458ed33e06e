"""Blank studies: short settings, and files that have only their headers."""

from prawnstock.commands.starting.plan import Line, Plan, Source
from prawnstock.commands.starting.stages import WHOLE_CATCH, start_of
from prawnstock.commands.starting.years import first_year_line
from prawnstock.engine.settings.blanks import blank
from prawnstock.engine.wording import nearest
from prawnstock.errors import PrawnstockError

# Each template's inputs, with their headers.
TEMPLATES = {
    "logbook": {"logbook": "vessel,date,latitude,longitude,hours,catch_kg"},
    "trips": {"logbook": "vessel,date,latitude,longitude,days,catch_kg"},
    "catch_effort": {"annual_catch": "year,catch_t", "boat_days": "year,boat_days"},
    "catch_index": {"annual_catch": "year,catch_t", "abundance": "year,series,value,cv"},
}


def plan_template(name: str, folder: str) -> tuple[Plan, dict[str, str]]:
    """The plan, and the text of each of its files, which are to be in `folder`."""
    if name not in TEMPLATES:
        raise PrawnstockError(f'There is no template "{name}". {nearest(name, TEMPLATES)}')
    plan = Plan(blank("a title"), [first_year_line(None)], assessable=True)
    plan.inputs = {table: [Source(f"{folder}/{table}.csv")] for table in TEMPLATES[name]}
    plan.readiness = [Line(WHOLE_CATCH.key, WHOLE_CATCH.blank, WHOLE_CATCH.text)]
    if plan.by_vessel:
        plan.calendar.append(Line("first_month", 7, "if the season runs over the new year", False))
        plan.short_of = "a stock model needs five years of data, and the whole catch."
        if name == "trips":
            plan.inputs["logbook"][0].settings.append(
                Line("rows", "trips", "each counts for its days")
            )
    else:
        plan.calendar.append(Line("periods_per_year", 1))
        plan.start = start_of(None)
    files = {plan.inputs[table][0].path: f"{header}\n" for table, header in TEMPLATES[name].items()}
    return plan, files
