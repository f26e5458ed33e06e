import pandas as pd
import pytest

from prawnstock.engine.settings.common import Calendar
from prawnstock.errors import InputError
from prawnstock.index.sufficiency.rules import rules_on_logbook, rules_on_totals
from prawnstock.index.sufficiency.settings import SufficiencySettings

CALENDAR = Calendar(first_year=2019)


def rules(days, calendar=CALENDAR, outside=0, **settings):
    """`days` gives the boat days of each (year, quarter); 2019 is always fished."""
    rows = [(*key, True) for key, count in ({(2019, 3): 100} | days).items() for _ in range(count)]
    logbook = pd.DataFrame(
        rows + [(2020, 3, False)] * outside, columns=["year", "period", "in_region"]
    )
    logbook["date"] = pd.to_datetime(logbook["year"].astype(str), format="%Y")
    tables = rules_on_logbook(
        logbook, calendar, SufficiencySettings(min_days_year=70, min_days_period=20, **settings)
    )
    return tables["periods"].set_index(["year", "period"]), list(tables["notes"]["message"])


@pytest.mark.parametrize(("days", "enough"), [(69, False), (70, True)])
def test_a_year_needs_70_days(days, enough):
    periods, _ = rules({(2020, 3): 60, (2020, 4): days - 60})
    assert list(periods.loc[2020, "year_sufficient"]) == [enough] * 4


@pytest.mark.parametrize(("days", "used"), [(19, False), (20, True)])
def test_a_quarter_needs_20_days(days, used):
    periods, _ = rules({(2020, 3): 100, (2020, 4): days})
    assert list(periods.loc[2020, "cpue_used"]) == [False, False, True, used]


@pytest.mark.parametrize(("policy", "used"), [("fit", True), ("drop", False)])
def test_a_full_quarter_of_a_thin_year_follows_the_setting(policy, used):
    periods, _ = rules({(2020, 3): 30}, low_data_years=policy)
    assert periods.loc[(2020, 3), "cpue_used"] == used


def test_days_outside_the_region_do_not_count():
    periods, _ = rules({(2020, 3): 69}, outside=50)
    assert periods.loc[2020, "boat_days"].sum() == 69


def test_the_assessment_year_cuts_or_extends_the_study():
    days = {(2020, 3): 80, (2021, 3): 80}
    assert rules(days, Calendar(first_year=2019, assessment_year=2020))[0].index.max() == (2020, 4)
    periods, notes = rules(days, Calendar(first_year=2019, assessment_year=2022))
    assert not periods.loc[2022, "year_sufficient"].any()
    assert "no rows for 2022" in notes[0]


def test_a_mistyped_year_does_not_become_the_assessment_year():
    with pytest.raises(InputError, match=r"1 day in 2091.*none since 2020"):
        rules({(2020, 3): 80, (2091, 3): 1})


def test_a_stray_row_in_the_next_year_is_queried():
    assert "few logbook rows make 2021" in rules({(2020, 3): 80, (2021, 1): 1})[1][0]
    assert not rules({(2020, 3): 80, (2021, 1): 19})[1]


def test_a_year_that_was_fished_only_elsewhere_is_noted():
    assert "2020 lie outside the region" in rules({(2021, 3): 80}, outside=50)[1][0]


@pytest.mark.parametrize(("withheld", "cautions"), [(False, 1), (True, 0)])
def test_a_catch_with_no_boat_days_is_queried(withheld, cautions):
    effort = pd.DataFrame({"year": 2020, "period": [1, 2, 3, 4], "boat_days": [0, 0, 50, 50]})
    catch = effort[["year", "period"]].assign(catch_t=[0, 5, 50, 50])
    settings = SufficiencySettings(min_days_year=70, min_days_period=20)
    tables = rules_on_totals(effort.assign(withheld=withheld), catch, CALENDAR, settings)
    assert tables["notes"]["message"].str.contains("2020 has no boat days").sum() == cautions


def test_aggregated_effort_must_have_every_period():
    effort = pd.DataFrame({"year": 2020, "period": [1, 2, 3], "boat_days": 50.0, "withheld": False})
    with pytest.raises(InputError, match="lacks one or more periods of 2020"):
        rules_on_totals(
            effort, effort, CALENDAR, SufficiencySettings(min_days_year=70, min_days_period=20)
        )


@pytest.mark.parametrize(("end", "cautions"), [("2020-08-24", 1), ("2020-11-01", 0)])
def test_a_logbook_that_ends_in_mid_season_is_queried(end, cautions):
    dates = pd.to_datetime(pd.Series(["2019-11-30", end]))
    logbook = pd.DataFrame({"date": dates, "year": dates.dt.year, "period": 3, "in_region": True})
    tables = rules_on_logbook(
        logbook, CALENDAR, SufficiencySettings(min_days_year=70, min_days_period=20)
    )
    assert len(tables["notes"]) == cautions
