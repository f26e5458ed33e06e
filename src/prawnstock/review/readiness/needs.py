"""What a stock model needs of any data, and which of it these have."""

import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import quoted
from prawnstock.inputs.effort import days_of
from prawnstock.review.readiness.settings import ReadinessSettings

_LEAST_YEARS = 5
# An end year looks cut short if the other years took this share of their catch in the months
# that it lacks.
_MUCH_OF_A_YEAR = 0.15


def needs_of(
    logbook: pd.DataFrame | None, raised: bool, calendar: Calendar, settings: ReadinessSettings
) -> pd.DataFrame:
    """As notes. `raised` says that the study gives each year's coverage."""
    notes = Notes()
    if not (settings.whole_catch or raised):
        notes.caution(
            "These data hold only part of the stock's catch, so they cannot give the stock's size, "
            "or a limit on the fishery's catch or effort. If that part has changed over the years, "
            "they cannot give its status either. Advice needs the whole catch of each year, or the "
            "share of it that these data hold (inputs.coverage)."
        )
    if settings.effort_unit.casefold() not in ("days", "boat days"):
        notes.caution(
            f"The effort is in {quoted(settings.effort_unit)}. Read that wherever this report says "
            "boat days, the Total Allowable Effort included."
        )
    if logbook is not None:
        last = calendar.assessment_year or logbook["year"].max()
        logbook = logbook[logbook["year"].between(calendar.first_year, last) & logbook["in_region"]]
        if logbook["year"].nunique() >= _LEAST_YEARS:
            _note_contrast(logbook, notes)
            _note_part_years(logbook, calendar.first_month, settings.whole_catch, notes)
    return notes.table()


def _note_contrast(logbook: pd.DataFrame, notes: Notes) -> None:
    """A stock shows its size by how far a known catch depletes it."""
    years = logbook.assign(days=days_of(logbook)).groupby("year")[["catch_kg", "days"]].sum()
    third = len(years) // 3
    early, late = years.head(third).sum(), years.tail(third).sum()
    if late["catch_kg"] * early["days"] >= early["catch_kg"] * late["days"]:
        notes.note(
            "Catch rates were no lower in the last third of the years than in the first. A model "
            "cannot tell a large stock that is hardly fished from a small one that is recovering, "
            "or from a fleet that is getting better. A survey, or the earlier catch, would help."
        )


def _note_part_years(logbook: pd.DataFrame, first_month: int, whole: bool, notes: Notes) -> None:
    """The advice rests most on the last year, so a doubt about its catch goes on page one."""
    year, month = logbook["year"], (logbook["date"].dt.month - first_month) % 12
    first, last = year.min(), year.max()
    usual = logbook["catch_kg"].where(year.between(first, last, "neither"), 0)
    for end, verb, lacking, remedy in (
        (first, "starts late", month < month[year == first].min(), f"first_year to {first + 1}"),
        (last, "ends early", month > month[year == last].max(), f"assessment_year to {last - 1}"),
    ):
        if usual[lacking].sum() > _MUCH_OF_A_YEAR * usual.sum():
            (notes.caution if whole and end == last else notes.note)(
                f"The logbook of {end} {verb}: other years took much of their catch in months "
                f"that it lacks. Unless the fishery was closed then, set calendar.{remedy}."
            )
