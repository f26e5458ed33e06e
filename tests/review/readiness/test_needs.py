import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.review.readiness.needs import needs_of
from prawnstock.review.readiness.settings import ReadinessSettings


def logbook(first="2001-01", last="2006-12", yearly_change=-10):
    dates = pd.date_range(first, last, freq="MS")
    catch = 100 + yearly_change * (dates.year - 2001)
    return pd.DataFrame({"date": dates, "year": dates.year, "catch_kg": catch, "in_region": True})


def said(rows, raised=False, **settings):
    own = ReadinessSettings(**{"whole_catch": True, **settings})
    notes = needs_of(rows, raised, Calendar(first_year=2001), own)
    return list(notes["level"] + ": " + notes["message"])


def test_whole_years_of_a_whole_and_falling_catch_raise_nothing():
    assert said(logbook()) == []


def test_a_part_of_the_catch_is_a_caution_unless_its_coverage_is_given():
    (caution,) = said(None, whole_catch=False)
    assert caution.startswith("caution: These data hold only part")
    assert said(None, raised=True, whole_catch=False) == []


def test_effort_that_is_not_in_days_is_named():
    assert said(None, effort_unit="hours")[0].startswith('caution: The effort is in "hours"')


def test_catch_rates_that_never_fell_are_noted():
    (note,) = said(logbook(yearly_change=5))
    assert note.startswith("note: Catch rates were no lower")


def test_years_that_are_cut_short_are_named():
    first, last = said(logbook("2001-05", "2006-08"))
    assert first.startswith("note:") and first.endswith("first_year to 2002.")
    assert last.startswith("caution:") and last.endswith("assessment_year to 2005.")
