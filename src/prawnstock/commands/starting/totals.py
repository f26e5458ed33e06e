"""The plan for a file of a whole fleet's catch, with its effort or indices."""

import re

import numpy as np

from prawnstock.commands.starting.answers import Question
from prawnstock.commands.starting.columns import Columns
from prawnstock.commands.starting.plan import Line, Plan, Source
from prawnstock.commands.starting.roles import says, words_of
from prawnstock.commands.starting.stages import plan_advice
from prawnstock.commands.starting.years import first_year_line
from prawnstock.engine.wording import quoted

_PERIODS = {"week": 52, "month": 12, "quarter": 4}
_SAME_RATE = 0.05
"""Catch over effort is the index again if their logs differ by a constant, to within this."""


def plan_totals(plan: Plan, columns: Columns, path: str, year: Line, catch: Line) -> None:
    unit = columns.mass_unit(catch)
    where, kept = columns.species()
    step = next((role for role in _PERIODS if columns.candidates(role)), None)
    period = columns.choose(step) if step else None
    per_year = _PERIODS[step] if step and period else 1
    when = [year, *([period._replace(key="period")] if period else [])]
    effort = _effort(plan, columns)
    indices = _indices(columns, catch, effort)
    if not (effort or indices):
        raise columns.refusal(
            "it has catch, but neither effort nor an index, and catch alone does not show a "
            "stock's state. If a column is one, name it, as --answer effort=HEADER or --answer "
            "index=HEADER. If they are in another file, start from --template catch_effort or "
            "catch_index."
        )
    rows = columns.read(year=("whole", year), period=("text", period), catch=("number", catch))[
        kept
    ]
    times = rows.drop(columns="catch", errors="ignore").dropna()
    settled = len(times.columns) == len(when) and (not where or not kept.all())
    if settled and times.duplicated().any():
        raise columns.refusal(
            f"it has several rows for one {step or 'year'}, and no column is the vessel. If one "
            "is, name it, as --answer vessel=HEADER. Otherwise sum the rows of the stock."
        )
    if per_year == _PERIODS["week"] and not effort:
        raise columns.refusal("catch by the week needs its effort. Sum it by month or by year.")

    cv = columns.choose("cv") if len(indices) == 1 else None
    shared = [*filter(None, [where]), *columns.settings, *columns.missing()]

    def source(*own: Line | None, settings: tuple[Line, ...] = ()) -> Source:
        return Source(path, [*when, *filter(None, own)], [*settings, *shared])

    if effort and (per_year == _PERIODS["week"] or isinstance(effort.value, list)):
        headers = columns.headers_of(effort)
        fleets = [Line(_fleet_name(h), h) for h in headers] or [effort._replace(key="fleet")]
        kinds = Line("covariates", [Line(fleet.key, "number") for fleet in fleets])
        own = source(catch._replace(key="catch_kg"), *fleets, settings=(unit, kinds))
        plan.inputs["fleets"] = [own]
    else:
        name = "catch" if period else "annual_catch"
        plan.inputs[name] = [source(catch._replace(key="catch_t"), settings=(unit,))]
        if effort:
            plan.inputs["boat_days"] = [source(effort._replace(key="boat_days"))]
    if indices:
        plan.inputs["abundance"] = [source(index, cv) for index in indices]

    caught = rows.dropna(subset="catch") if "catch" in rows else rows
    plan.calendar = [first_year_line(caught.get("year")), Line("periods_per_year", per_year)]
    plan_advice(plan, caught.get("year"), columns.answers)
    if indices and not plan.start:
        if not effort:
            raise columns.refusal(f"an index is of use only to a model, and {plan.short_of}")
        del plan.inputs["abundance"]
        columns.used -= {h for line in (*indices, cv) for h in columns.headers_of(line)}


def _fleet_name(header: str) -> str:
    return "_".join(["fleet", *re.findall("[a-z0-9]+", words_of(header))])


def _effort(plan: Plan, columns: Columns) -> Line | None:
    """It is read as boat days, so the report must say if it is anything else."""
    lengths = [h for role in ("effort", "days", "hours") for h in columns.candidates(role)]
    text = "Which column is all of the effort? If each fleet has its own, join them with +."
    needed = not columns.candidates("index")
    effort = columns.choose("effort", needed, lengths, text if lengths[1:] else "")
    if effort:
        header = next(iter(columns.headers_of(effort)), "")
        stated = next(
            (unit for unit in ("days", "hours") if header in columns.candidates(unit)), None
        )
        question = Question(
            "effort_unit",
            f"What is the unit of {quoted(header) if header else 'the effort'}?",
            ["days", "another such as hours"],
            valid=lambda reply: reply[0].isalpha(),
        )
        if unit := columns.answers.one(question, unclear=not stated) or stated:
            plan.readiness.append(Line("effort_unit", unit))
        else:
            plan.readiness.append(Line("effort_unit", question.blank, question.text))
    return effort


def _indices(columns: Columns, catch: Line, effort: Line | None) -> list[Line]:
    """Two columns made from the same data would count twice, so the user chooses among several."""
    among = [h for h in columns.candidates("index") if not _is_rate(columns, h, catch, effort)]
    text = ""
    if len(among) > 1 or (effort and any(says(header, "[cl]pue|rate|per") for header in among)):
        text = "Which indices should be fitted? Each must come from other data than the rest" + (
            ", and than the effort; none is an answer." if effort else "."
        )
    chosen = columns.choose("index", needed=not effort, among=among, text=text)
    if not chosen:
        return []
    return [Line("value", h) for h in columns.headers_of(chosen)] or [chosen._replace(key="value")]


def _is_rate(columns: Columns, header: str, catch: Line, effort: Line | None) -> bool:
    index = Line("index", header)
    rows = columns.read(catch=("number", catch), effort=("number", effort), index=("number", index))
    if len(rows.columns) < 3 or (rows := rows[(rows > 0).all(axis=1)]).empty:
        return False
    return bool(np.ptp(np.log(rows["index"] * rows["effort"] / rows["catch"])) < _SAME_RATE)
