"""A study that is moved to another time of year, with its fishing year, has the same results."""

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.settings.common import Calendar, ConfidentialitySettings
from prawnstock.engine.tables import TABLES, Notes
from prawnstock.errors import InputError
from prawnstock.exhibits.results import Results
from prawnstock.index.sufficiency.rules import ends_early, rules_on_logbook
from prawnstock.index.sufficiency.settings import SufficiencySettings
from prawnstock.inputs.reconcile.checks import monitored_days
from prawnstock.review.environment.card import grade_environment
from prawnstock.review.environment.settings import ReportCardSettings
from prawnstock.review.in_season.readings import read_trigger
from prawnstock.review.in_season.settings import InSeasonTriggerSettings
from prawnstock.review.indicators.settings import IndicatorSettings
from prawnstock.review.indicators.signs import indicators
from prawnstock.review.regional.drivers import series_of as driver_series
from prawnstock.review.regional.settings import Driver
from prawnstock.stocks.size_structured.dynamics import weekly
from support.examples import example, headline
from support.logbooks import FROM_JULY, later, logbook_of, write_redleg_from_july
from support.small_studies import notes_in, series_of

JULY = FishingYear(7)


@pytest.fixture(scope="module")
def moved(tmp_path_factory):
    write_redleg_from_july(study := tmp_path_factory.mktemp("july"))
    return calculate(example("jbg_redleg", FROM_JULY), study)


def test_a_logbook_six_months_later_gives_the_same_advice(redleg, moved):
    pd.testing.assert_frame_equal(moved["sufficiency/periods"], redleg["sufficiency/periods"])
    # The split's day of the year moves by up to three days, since months differ in length.
    for name in ("tae", "b_current", "b_over_bmsy"):
        assert headline(moved)[name] == pytest.approx(headline(redleg)[name], rel=0.005)
    assert notes_in(moved, "caution") == notes_in(redleg, "caution")


def test_its_indicators_are_the_same_six_months_later(redleg, moved):
    ours = calculate(example("jbg_redleg", FROM_JULY), BUNDLED, ["indicators"], dict(moved))
    theirs = calculate(example("jbg_redleg"), BUNDLED, ["indicators"], dict(redleg))
    for name in ("environment", "months", "trigger", "early_grade"):
        expected = theirs[f"indicators/{name}"].copy()
        for column in {"month", "first_month"} & set(expected):
            expected[column] = later(expected[column])
        pd.testing.assert_frame_equal(ours[f"indicators/{name}"], expected, obj=name)


def test_its_strategies_perform_the_same(redleg, moved):
    small = {
        "mse.operating.models": {"OM2": {"climate": "soi_on_recruitment"}},
        "mse.standard_rules": ["HCR2", "HCR4"],
        "mse.standard_sensitivities": ["S1"],
        "mse.years": 2,
    }
    monthly = redleg["cpue/monthly"]
    given = {f"ingest/{name}": moved[f"ingest/{name}"] for name in ("soi", "rainfall", "prices")}
    given["cpue/monthly"] = monthly.assign(month=later(monthly["month"]))
    theirs, ours = (
        calculate(
            example("jbg_redleg", own | small | {"mse.rules": {"own": rule}}),
            BUNDLED,
            ["operating_models", "mse"],
            redleg | tables,
        )
        for own, tables, rule in (
            ({}, {}, {"closed_months": [5], "el_nino_closes": [8]}),
            (FROM_JULY, given, {"closed_months": [11], "el_nino_closes": [2]}),
        )
    )
    pd.testing.assert_frame_equal(ours["mse/performance"], theirs["mse/performance"])
    months = (own["operating_models/cpue"]["month"] for own in (ours, theirs))
    assert list(next(months)) == list(later(next(months)))


def test_days_and_weeks_count_from_the_first_month():
    dates = pd.Series(pd.to_datetime(["2019-06-30", "2019-07-07", "2019-07-08", "2020-06-30"]))
    assert list(JULY.of(dates)) == [2018, 2019, 2019, 2019]
    assert list(JULY.day_of(dates)) == [365, 7, 8, 366]
    assert list(JULY.week_of(dates)) == [52, 1, 2, 52]
    assert JULY.span(2022) == "July 2022 to June 2023"
    assert list(weekly(list(range(1, 13)), JULY)[[0, 25, 26, 51]]) == [7, 12, 1, 6]


def summers(last="2004-03-31", first_month=7):
    dates = pd.date_range("2000-11-01", last)
    dates = dates[dates.month.isin([11, 12, 1, 2, 3])]
    kg = np.where(dates.month == 12, 100.0, 900.0)
    return logbook_of({"vessel": "A", "date": dates, "catch_kg": kg}, first_month)


@pytest.mark.parametrize(("first_month", "cautions"), [(1, 1), (7, 0), (11, 0)])
def test_a_season_that_the_year_cuts_in_two_is_named(first_month, cautions):
    calendar = Calendar(first_year=2001, assessment_year=2003, first_month=first_month)
    notes = rules_on_logbook(summers(first_month=first_month), calendar, SufficiencySettings())
    assert notes["notes"]["message"].str.contains("first_month to 11").sum() == cautions


def test_a_season_that_has_not_reached_the_new_year_ends_early():
    assert ends_early(summers("2003-12-20"), 2003, JULY)
    assert not ends_early(summers(), 2003, JULY)


def test_a_poor_december_stops_the_months_that_follow_it():
    logbook, secret = summers("2004-01-15", 11), ConfidentialitySettings()
    settings = IndicatorSettings(trigger={"seasons": [[11, 3]]})
    found = indicators(logbook, None, None, None, settings, secret, FishingYear(11))
    last = found["months"].query("year == 2003")[["month", "stopped", "complete"]]
    assert last.to_numpy().tolist() == [[11, False, True], [12, False, True], [1, True, False]]
    assert set(found["trigger"]["first_month"]) == {12}


def test_a_trigger_after_the_new_year_is_read_and_withheld_in_its_fishing_year():
    calendar = Calendar(first_year=2000, first_month=7)
    trigger = InSeasonTriggerSettings(kg_per_day=500, weeks=(1, 2), opens="02-01")
    years = read_trigger(summers(), calendar, trigger)["years"]
    assert list(years["first_day"].dt.year - years["year"]) == [1] * 4
    periods = pd.DataFrame({"year": [2001, 2002], "period": [3, 1], "withheld": True})
    settings = {"calendar": calendar, "confidentiality": ConfidentialitySettings()}
    tables = {"in_season/years": years, "disclosure/periods": periods}
    assert list(Results(tables, settings, {}, None).shown_readings().index) == [2000, 2002, 2003]


def test_monitored_days_are_counted_by_fishing_year():
    logbook = summers("2001-03-31")
    days = monitored_days(logbook, logbook.head(100), np.array([2000, 2001]), np.ones(2), JULY)
    assert days.to_numpy().tolist() == [[100, 51], [0, 0]]


def test_a_monthly_series_belongs_to_the_fishing_year_that_its_season_ends_in():
    months = pd.period_range("2000-01", "2015-12", freq="M")
    rows = pd.DataFrame({"year": months.year, "month": months.month, "value": np.arange(192.0)})
    rows = TABLES["ingest/environment"].conform(rows.assign(series="flow", region=None))
    # July 2010 is month 126 of the series, and June 2011 is month 137.
    for season, mean in ((None, 131.5), ((12, 3), 132.5), ((5, 8), 125.5)):
        card = ReportCardSettings(series={"flow": {"season": season or (1, 12)}})
        graded = grade_environment(rows, None, None, card, 2010, JULY)["card"]
        driver = Driver(series="flow", months=season)
        felt = driver_series("flow", driver, rows, ["A"], np.arange(2001, 2014), Notes(), JULY)
        assert graded["value"].item() == felt.windows.loc[2010].item() == mean


def totals_study(folder, periods, rows, name="catch", **calendar):
    """A period's catch is its number in the file."""
    steps = np.arange(rows)
    data = pd.DataFrame({"year": 2000 + steps // periods, "period": steps % periods + 1})
    data = data.assign(catch_t=steps + 1.0, catch_kg=1000 * (steps + 1), boat_days=10 * (steps + 1))
    inputs = {"catch": "data.csv", "boat_days": "data.csv"}
    settings = {"title": "Prawns", "biomass_dynamics": {}}
    if name == "fleets":
        inputs = {"fleets": {"path": "data.csv", "covariates": {"boat_days": "number"}}}
        biology = {
            "rho": 0.9,
            "recruit_g": 2,
            "week_before_g": 1,
            "natural_mortality_per_week": 0.1,
        }
        settings = {"title": "Prawns", "delay_difference": {"biology": biology}}
    own = {"first_year": 2000, "periods_per_year": periods, "first_month": 7}
    own |= {"by_calendar_year": list(inputs)} | calendar
    return series_of(folder, settings | {"calendar": own, "inputs": inputs}, data=data)


@pytest.mark.parametrize(("name", "periods"), [("catch", 4), ("catch", 12), ("fleets", 52)])
def test_totals_by_calendar_year_are_counted_from_july(tmp_path, name, periods):
    annual = totals_study(tmp_path, periods, 3 * periods, name, assessment_year=2001)[
        "series/annual"
    ]
    first = sum(range(periods // 2 + 1, periods * 3 // 2 + 1))
    assert list(annual["catch_t"]) == pytest.approx([first, first + periods**2])
    assert list(annual["boat_days"]) == pytest.approx(list(10 * annual["catch_t"]))
    with pytest.raises(InputError, match=r"July 2002 to June 2003.*assessment_year to 2001"):
        totals_study(tmp_path, periods, 3 * periods, name)


def test_other_totals_are_said_to_be_by_fishing_year(tmp_path):
    tables = totals_study(tmp_path, 4, 8, by_calendar_year=[])
    assert list(tables["series/annual"]["catch_t"]) == [10, 26]
    assert "Period 1 of inputs.catch is taken to start in July" in notes_in(tables, "note")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"mse.seasons": [[4, 9]]}, "each within the fishing year, July to June"),
        ({"indicators.grades.season": [5, 8]}, "indicators.grades.season"),
        ({"mse.standard_rules": ["HCR3"]}, "HCR3 closes a month before January"),
        ({"calendar.by_calendar_year": ["catch"]}, "inputs.catch, which is not given"),
        (
            {"calendar.by_calendar_year": ["catch"], "calendar.first_month": 8},
            "within a calendar quarter",
        ),
    ],
)
def test_what_a_fishing_year_cannot_hold_is_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        example("jbg_redleg", FROM_JULY | changes)


def test_the_default_season_is_the_fishing_year():
    fishery = example(
        "jbg_redleg",
        FROM_JULY | {"indicators": {"grades": {"season": [2, 6]}}, "mse.operating": {}},
    )
    assert fishery.indicators.trigger.seasons == [(7, 6)]
    assert fishery.mse.operating.recruitment_from_month == 7
