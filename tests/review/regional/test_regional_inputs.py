"""What the regional model makes of its inputs and settings, before any fit."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.settings.common import ConfidentialitySettings, Species
from prawnstock.engine.study import load_settings
from prawnstock.engine.tables import Notes
from prawnstock.errors import InputError, SettingsError
from prawnstock.review.regional.catches import from_logbook
from prawnstock.review.regional.drivers import series_of
from prawnstock.review.regional.outlook import Outlook
from prawnstock.review.regional.settings import Driver
from prawnstock.simulate.logbook import Simulated
from prawnstock.simulate.regional import RegionalTruth, simulate_regional
from support.examples import example
from support.plain_regions import fishery
from support.regions import SIZED, settings_of, subject

YEARS = np.arange(2001, 2011)
CATCH = "ingest/regional_catch"


@pytest.fixture(scope="module")
def tables():
    return fishery(1, years=8, sized=True)[0]


def monthly(regions=(None,)):
    """The value is 100 for each year after 2000, plus the month, times the region's number."""
    rows = [
        ("Flow", region, year, month, (i + 1) * (100.0 * (year - 2000) + month))
        for i, region in enumerate(regions)
        for year in range(2000, 2011)
        for month in range(1, 13)
    ]
    return pd.DataFrame(rows, columns=["series", "region", "year", "month", "value"])


def driver(rows, notes=None, **settings):
    own = Driver(**{"series": "flow"} | settings)
    return series_of("own", own, rows, ["A", "B"], YEARS, notes or Notes())


@pytest.mark.parametrize(
    ("settings", "in_2003"),
    [
        ({}, 306.5),
        ({"months": (2, 2)}, 302),
        ({"months": (12, 2)}, (212 + 301 + 302) / 3),
        ({"months": (12, 2), "lag_years": 1}, (112 + 201 + 202) / 3),
    ],
)
def test_a_window_is_the_mean_of_its_months(settings, in_2003):
    assert driver(monthly(), **settings).windows.loc[2003].item() == pytest.approx(in_2003)


def test_a_window_with_a_gap_is_unknown_and_is_noted():
    notes = Notes()
    own = driver(monthly().query("not (year == 2004 and month == 12)"), notes, months=(12, 2))
    assert list(YEARS[np.isnan(own.standardised()[0])]) == [2005]
    assert "gaps for 2005" in notes.table()["message"].item()


def test_a_code_for_a_missing_value_is_noted():
    rows, notes = monthly(), Notes()
    driver(rows.assign(value=rows["value"].where(rows.index != 30, -999)), notes)
    assert "-999 is used as a real value of the driver" in notes.table()["message"].item()


def test_a_closure_moves_the_other_fleets_days_to_the_weeks_that_all_fleets_fish():
    effort = np.zeros((2, 2, 1, 52))
    effort[0, :, 0, 29], effort[1, 0, 0, [9, 19]], effort[1, 1, 0, 19] = 39, [1, 80], 5
    fitted = SimpleNamespace(
        catches=SimpleNamespace(effort=effort, power=np.ones(1)),
        settings=SimpleNamespace(pattern_years=1),
    )
    limits = SimpleNamespace(max_weekly=80)
    outlook = Outlook(fitted, "tiger", SimpleNamespace(closed_weeks=[(14, 24)], limits=limits))
    assert outlook.others[0][:, [9, 19, 29]].tolist() == [[3, 0, 78], [0, 0, 5]]
    fitted.settings.economics = SimpleNamespace(free_years=1)
    outlook._weekly_limits(notes := Notes())
    assert "alone reach the weekly maximum in week 30" in notes.table()["message"].item()


def test_a_combined_driver_feels_a_cut_in_one_river_by_its_share():
    own = driver(monthly(["A", "B", "C"]), combined=True, log=True)
    spread = np.log(100 * (YEARS - 2000) + 6.5).std()
    shift = own.standardised({"C": 0.5}) - own.standardised()
    np.testing.assert_allclose(shift, np.log(4.5 / 6) / spread)
    with pytest.raises(SettingsError, match='no region "D"'):
        own.standardised({"D": 0.5})


@pytest.mark.parametrize(
    ("rows", "settings", "message"),
    [
        (monthly(), {"series": "rain"}, 'no series "rain"'),
        (monthly(["A"]), {}, "no values for B"),
        (pd.concat([monthly(), monthly().tail(1)]), {}, "two values .* 2010"),
        (monthly().query("year > 2005"), {}, "and has 5"),
        (monthly().assign(value=1.0), {}, "the same in every year"),
        (monthly().assign(value=0.0), {"log": True}, "not above 0"),
        (monthly().query("month == 1").assign(month=np.nan), {"months": (1, 3)}, "no month"),
    ],
)
def test_a_series_that_cannot_drive_is_refused(rows, settings, message):
    with pytest.raises(InputError, match=message):
        driver(rows, **settings)


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        (CATCH, lambda t: t.query("region == 'A' or year != 1993"), "no row for B in 1993"),
        (CATCH, lambda t: t.assign(boat_days=0.0), "no effort in week 14 of 1990"),
        (CATCH, lambda t: t.query("year < 1995"), "8 years or more, and has 5"),
        (
            CATCH,
            lambda t: t.assign(catch_kg=t["catch_kg"] * (t["region"] == "A")),
            "B has no catch",
        ),
        ("ingest/regional_lengths", lambda t: t.assign(region="Z"), "names Z"),
    ],
)
def test_faulty_catches_and_lengths_are_refused(tables, name, change, message):
    with pytest.raises(InputError, match=message):
        subject(tables | {name: change(tables[name])}, **SIZED)


def test_settings_that_do_not_suit_the_data_are_refused(tables):
    with pytest.raises(SettingsError, match="areas lacks B"):
        subject(tables, areas={"a": 1}).parameters()
    series, scenarios = tables["ingest/environment"], {"dry": {"driver": "soi", "multiplier": 0.7}}
    signed = series.assign(value=series["value"] - series["value"].median())
    with pytest.raises(SettingsError, match="can be negative"):
        subject(
            tables | {"ingest/environment": signed},
            drivers={"soi": {"series": "soi"}},
            scenarios=scenarios,
        )
    with pytest.raises(InputError, match="availability is 0 in week 14"):
        subject(tables, availability=[1] * 3 + [0] * 9).parameters()


def logbook():
    """Each year, three boats fish each of two areas for two days, with 10 kg of the target."""
    rows = [
        (vessel, pd.Timestamp(year, 1, day), year, 1, cell, True, 10.0, 4.0)
        for year in YEARS
        for vessel in "XYZ"
        for cell, day in [(1, 1), (1, 2), (2, 8), (2, 9)]
    ]
    columns = ["vessel", "date", "year", "period", "cell", "in_region", "target_kg", "other_kg"]
    return {
        "split/catch": pd.DataFrame(rows, columns=columns),
        "power/series": pd.DataFrame({"year": YEARS, "fishing_power": YEARS - 2000.0}),
        "ingest/grid": pd.DataFrame({"cell": [1, 2], "area": ["N", "S"]}),
    }


def tallied(tables, min_vessels=1, **settings):
    secret = ConfidentialitySettings(min_vessels=min_vessels)
    return from_logbook(tables.get, Species(), settings_of(by="area", **settings), secret)


def test_a_logbook_is_summed_by_region_and_week_and_raised_by_its_coverage():
    coverage = pd.DataFrame({"year": [2003], "coverage": [0.5]})
    own = tallied(logbook() | {"ingest/coverage": coverage}, first_year=2002)
    np.testing.assert_allclose(own.catch_t[:, 0, :3], [[0.06, 0, 0], [0, 0.06, 0]])
    np.testing.assert_allclose(own.effort[0, 1, :3, 1], [6 * 2, 6 * 3 / 0.5, 6 * 4])
    assert own.catch_t.sum() == pytest.approx(0.12 * 10)


def test_the_strategy_that_seeks_the_species_is_the_first_fleet():
    tables = logbook()
    sought = np.where(tables["split/catch"]["vessel"] == "X", "other", "target")
    own = tallied(
        tables | {"split/strategies": pd.DataFrame({"strategy": sought})}, species="other"
    )
    assert own.fleets == ["other", "target"]
    np.testing.assert_allclose(own.effort[:, 0, 0, 0], [2, 4])
    assert own.catch_t[0, 0, 0] == pytest.approx(0.024)


def test_a_year_is_withheld_if_one_region_had_too_few_vessels():
    tables = logbook()
    days = tables["split/catch"]
    days.loc[(days["year"] == 2004) & (days["cell"] == 2), "vessel"] = "X"
    assert list(YEARS[tallied(tables, min_vessels=3).withheld]) == [2004]


def test_fishing_in_a_cell_with_no_region_is_refused():
    with pytest.raises(InputError, match="gives no area"):
        tallied(logbook() | {"ingest/grid": pd.DataFrame({"cell": [1], "area": ["N"]})})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"by": "zone", "species": "other"}, "second species"),
        ({"by": "depth"}, "type category"),
        ({"first_year": 1950}, "before calendar.first_year"),
        ({"drivers": {"flow": {"series": "flow"}}}, "needs inputs.environment"),
        ({"scenarios": {"dry": {"driver": "flow", "multiplier": 0.5}}}, "is not a driver"),
        ({"economics": {"market": {"price": {0: 9}, "per_day": 1}}}, "prices by length"),
        ({"brody": None}, "exactly one of brody and growth"),
        (SIZED, "needs inputs.regional_lengths or inputs.tags"),
    ],
)
def test_a_study_that_lacks_what_the_section_needs_is_refused(changes, message):
    with pytest.raises(ValidationError, match=message):
        example("torres_tiger", {"regional": settings_of().model_dump() | changes})


def test_only_the_simulated_flow_follows_recruitment(tables):
    years, rng = np.arange(1900, 2200), np.random.default_rng(1)
    logs = rng.normal(size=years.size)
    annual = {
        "grooved_recruits_millions": np.exp(logs),
        "grooved_spawners_millions": rng.uniform(9, 11, 300),
    }
    files = {
        "lengths": tables["ingest/regional_lengths"].assign(source="catch", species="grooved"),
        "grid": pd.DataFrame({"area": ["west", "east"]}),
    }
    truth = load_settings(BUNDLED / "config/simulations/npf_tiger/regional.yaml", RegionalTruth)
    made = simulate_regional(Simulated(files, pd.DataFrame(annual).assign(year=years)), truth)
    assert made["regional_lengths"]["count"].sum() == files["lengths"]["count"].sum()
    for name, expected in {"flow": 0.75, "soi": 0, "temperature": 0, "cyclones": 0}.items():
        own = Driver(series=name, months=(12, 3), combined=True, log=name == "flow")
        felt = series_of(name, own, made["environment"], ["A"], years, Notes()).standardised()[0]
        assert np.corrcoef(felt, logs)[0, 1] == pytest.approx(expected, abs=0.15)
