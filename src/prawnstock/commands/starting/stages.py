"""How far a new study can go: a catch-rate model, and advice."""

import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from prawnstock.commands.starting.answers import Answers, Question
from prawnstock.commands.starting.plan import Line, Plan
from prawnstock.index.power.settings import PowerSettings

LEAST_YEARS = 5
WHOLE_CATCH = Question(
    "whole_catch",
    "Is this the stock's whole catch, and not a sample or one fleet's?",
    ("true", "false"),
    ("yes", "no", "y", "n"),
)
DEPLETION = Question(
    "starting_depletion",
    "The first year's biomass over the unfished? 1 if the fishery began then.",
    ["a share such as 0.5"],
    valid=lambda reply: bool(0 < pd.to_numeric(reply, errors="coerce") <= 1),
)
_START_SD = "of its log, since it is seldom known well"


def plan_catch_rates(plan: Plan, rows: pd.DataFrame) -> None:
    """Vessels and years can be told apart only if the same vessels link the years."""
    if not {"vessel", "year"} <= set(rows):
        return
    rows = rows[rows["year"] >= plan.calendar[0].value].dropna(subset="vessel")
    least = PowerSettings.model_fields["min_usable_days"].default
    rows = rows[rows.groupby("year")["year"].transform("size") >= least]
    (vessel, vessels), (year, years) = pd.factorize(rows["vessel"]), pd.factorize(rows["year"])
    if min(len(vessels), len(years)) < 2:
        return
    size = len(vessels) + len(years)
    links = coo_array(([1] * len(rows), (vessel, len(vessels) + year)), (size, size))
    if connected_components(links, directed=False)[0] == 1:
        plan.base_year = int(years.min())
        plan.has_zeros = "catch" not in rows or bool((rows["catch"] == 0).any())


def plan_advice(plan: Plan, years: pd.Series | None, answers: Answers) -> None:
    """A logbook is assessed only if it is said to be whole, and totals unless it is denied."""
    if "records" in plan.inputs:
        plan.short_of = (
            "records with no dates give only catch rates. A stock model takes each year's catch "
            "and effort from inputs.annual_catch and inputs.boat_days, which can be added."
        )
    elif years is not None and years.nunique() < LEAST_YEARS:
        plan.short_of = f"a stock model needs {LEAST_YEARS} years of data or more."
    plan.assessable = not plan.short_of
    answer = answers.one(WHOLE_CATCH, unclear=plan.assessable or bool(plan.readiness))
    whole = answer and answer in ("true", "yes", "y")
    if answer or plan.assessable or plan.readiness:
        value = whole if answer else WHOLE_CATCH.blank
        plan.readiness.insert(0, Line(WHOLE_CATCH.key, value, WHOLE_CATCH.text))
    if not plan.assessable:
        return
    if whole or not (answer or plan.by_vessel):
        plan.start = start_of(answers.one(DEPLETION))
    else:
        holds = "does not" if answer else "may not"
        plan.short_of = (
            f"a stock model needs the stock's whole catch, which this file {holds} hold."
        )


def start_of(answer: str | None) -> list[Line]:
    if answer is None:
        return [
            Line(DEPLETION.key, DEPLETION.blank, DEPLETION.text),
            Line("starting_depletion_sd", 0.3, f"{_START_SD}; 0 if the fishery began then"),
        ]
    if float(answer) == 1:
        return [Line(DEPLETION.key, 1, "the fishery began in the first year")]
    return [
        Line(DEPLETION.key, float(answer), "the first year's share of the unfished biomass"),
        Line("starting_depletion_sd", 0.3, _START_SD),
    ]
