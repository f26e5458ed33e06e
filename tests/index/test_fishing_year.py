"""A study that is moved to another time of year, with its fishing year, has the same results."""

from functools import partial

import jax
import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate, job_on
from prawnstock.engine.settings.common import Calendar, ConfidentialitySettings, Species
from prawnstock.engine.settings.overrides import setting_at
from prawnstock.engine.tables import TABLES, Notes
from prawnstock.errors import InputError
from prawnstock.exhibits.results import Results
from prawnstock.index.sufficiency.rules import ends_early, rules_on_logbook
from prawnstock.index.sufficiency.settings import SufficiencySettings
from prawnstock.inputs.reconcile.checks import monitored_days
from prawnstock.inputs.redating import redated
from prawnstock.numerics.weeks import weeks_since
from prawnstock.report.disclosure.totals import disclose_weeks
from prawnstock.review.environment.card import grade_environment
from prawnstock.review.environment.settings import ReportCardSettings
from prawnstock.review.in_season.readings import read_trigger
from prawnstock.review.in_season.settings import InSeasonTriggerSettings
from prawnstock.review.indicators.settings import IndicatorSettings
from prawnstock.review.indicators.signs import indicators
from prawnstock.review.mse.rules import controls_of
from prawnstock.review.mse.study import evaluation_from
from prawnstock.review.regional.drivers import series_of as driver_series
from prawnstock.review.regional.settings import Driver
from prawnstock.stocks.depletion.settings import BananaSettings
from prawnstock.stocks.depletion.weeks import weekly_totals
from prawnstock.stocks.size_structured.dynamics import weekly
from prawnstock.stocks.tally.totals import tally_catch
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


def test_its_strategies_are_tried_on_the_same_futures(redleg, moved):
    one = {"mse.operating.models": {"OM2": {"climate": "soi_on_recruitment"}}}
    monthly = redleg["cpue/monthly"]
    given = {f"ingest/{name}": moved[f"ingest/{name}"] for name in ("soi", "rainfall", "prices")}
    given["cpue/monthly"] = monthly.assign(month=later(monthly["month"]))
    found = []
    for changes, tables, closed in (({}, {}, [5, 8]), (FROM_JULY, given, [11, 2])):
        rule = {"closed_months": closed[:1], "el_nino_closes": closed[1:]}
        fishery = example("jbg_redleg", changes | one | {"mse.rules": {"own": rule}})
        tables = calculate(fishery, BUNDLED, ["operating_models"], redleg | tables)
        job = job_on(partial(setting_at, fishery.plain()), tables)
        own = evaluation_from(job.read_if_given, job.setting, BUNDLED)
        controls = [controls_of(own.rules[name], own.advised) for name in ("HCR2", "own")]
        futures = jax.tree.leaves((own.world(["S1"]), own.conditions, controls))
        found.append((futures, tables["operating_models/cpue"]["month"]))
    (theirs, months), (ours, later_months) = found
    np.testing.assert_equal(ours, theirs)
    assert list(later_months) == list(later(months))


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


def test_weekly_totals_start_with_the_fishing_year():
    logbook, calendar = summers("2001-03-31"), Calendar(first_year=2000, first_month=7)
    # 1 November is day 124 of the year, in week 18; and 31 March is day 274, in week 40.
    catch = logbook.assign(target_kg=logbook["catch_kg"], other_kg=0.0)
    power = pd.DataFrame({"year": [2000], "fishing_power": 1.0})
    strategies = catch.assign(strategy="target")
    tally = tally_catch(catch, strategies, power, Species(), fishing_year=JULY)["weeks"]
    season = BananaSettings(
        first_week=1, last_week=52, natural_mortality_per_week=0, growth_per_week=0
    )
    for weeks in (tally, weekly_totals(logbook, calendar, season, Notes())):
        assert list(weeks.query("boat_days > 0")["week"]) == list(range(18, 41))
    shown = disclose_weeks(catch, ConfidentialitySettings(), fishing_year=JULY)
    assert (shown["first_week"].min(), shown["last_week"].max()) == (18, 40)
    assert list(weeks_since(1999, logbook["date"], JULY).iloc[[0, -1]]) == [52 + 17, 52 + 39]


def test_a_record_with_a_month_is_by_calendar_year():
    records = pd.DataFrame({"year": 2001, "month": pd.array([6, 7, None], "Int64")})
    calendar = Calendar(first_year=2000, first_month=7)
    assert list(redated(records, "records", calendar)["year"]) == [2000, 2001, 2001]
