"""Catch and effort reach a stock model with no section for the stages between."""

import numpy as np
import pytest

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.settings.overrides import overridden
from prawnstock.errors import InputError
from support.examples import WITHOUT_REVIEWS, example
from support.files import GRID, clean_logbook
from support.small_studies import ANNUAL, BY_YEAR, notes_in, series_of


def without(column, *years):
    return ANNUAL.assign(**{column: ANNUAL[column].mask(ANNUAL["year"].isin(years))})


def test_the_implied_sections_are_kept_and_read_again():
    fishery = Fishery.model_validate(BY_YEAR)
    assert fishery.plain()["sufficiency"]["min_days_period"] == 1
    assert Fishery.model_validate(fishery.plain()) == fishery
    changes = {"sufficiency.min_days_year": 9}
    assert fishery.with_changes(changes).sufficiency.min_days_year == 9
    with pytest.raises(ValueError, match='needs "power"'):
        fishery.with_changes({"power": None})


def test_nothing_is_implied_without_a_model():
    assert Fishery.model_validate(BY_YEAR | {"biomass_dynamics": None}).cpue is None


def test_annual_catch_and_effort_give_their_plain_ratio(tmp_path):
    tables = series_of(tmp_path, BY_YEAR, data=ANNUAL)
    rates = ANNUAL["catch_t"] / ANNUAL["boat_days"]
    np.testing.assert_allclose(tables["cpue/index"]["standardised"], rates)
    assert "taken as standardised already" in notes_in(tables, "note")
    assert not notes_in(tables, "caution")


def test_a_year_without_effort_keeps_its_catch(tmp_path):
    tables = series_of(tmp_path, BY_YEAR, data=without("boat_days", 2000, 2004, 2009))
    annual = tables["series/annual"].set_index("year")
    assert list(annual["catch_t"]) == list(ANNUAL["catch_t"])
    assert list(annual.index[annual["standard_days"].isna()]) == [2000, 2004, 2009]
    assert tables["cpue/index"]["cpue_used"].sum() == 7
    assert not notes_in(tables, "caution")


def test_a_rule_on_the_last_years_days_needs_them(tmp_path):
    settings = BY_YEAR | {"sufficiency": {"min_days_year": 50}}
    with pytest.raises(InputError, match="lacks 2009, the assessment year"):
        series_of(tmp_path, settings, data=without("boat_days", 2009))


def test_a_study_that_ends_early_for_want_of_a_catch_says_so(tmp_path):
    tables = series_of(tmp_path, BY_YEAR, data=without("catch_t", 2009))
    assert "no catch for 2009, so the study ends in 2008" in notes_in(tables, "caution")


def test_effort_in_a_larger_unit_is_queried(tmp_path):
    tables = series_of(tmp_path, BY_YEAR, data=ANNUAL.eval("boat_days = boat_days / 400"))
    assert "lower sufficiency.min_days_period" in notes_in(tables, "caution")


@pytest.mark.parametrize("beside", ["boat_days", "abundance"])
@pytest.mark.parametrize("name", ["catch", "annual_catch"])
def test_a_blank_catch_within_the_study_stops_it(name, beside, tmp_path):
    settings = BY_YEAR | {"inputs": dict.fromkeys([name, beside], "data.csv")}
    with pytest.raises(InputError, match=rf"inputs\.{name} lacks .*2004"):
        series_of(tmp_path, settings, data=without("catch_t", 2004))


def test_a_blank_catch_of_the_fleets_stops_it_only_within_the_study(tmp_path):
    fleets = {
        "path": "data.csv",
        "columns": {"catch_kg": "catch_t"},
        "mass_unit": "t",
        "covariates": {"boat_days": "number"},
    }
    settings = BY_YEAR | {"inputs": {"fleets": fleets}}
    with pytest.raises(InputError, match=r"inputs\.fleets lacks .*2004"):
        series_of(tmp_path, settings, data=without("catch_t", 2004))
    later = overridden(settings, {"calendar.first_year": 2005})
    assert len(series_of(tmp_path, later)["series/annual"]) == 5


def test_a_logbook_without_fishing_power_is_cautioned(tmp_path):
    settings = BY_YEAR | {
        "region": "JBG",
        "species": {"group": "banana"},
        "calendar": {"first_year": 1998},
        "inputs": {"logbook": "days.csv", "grid": "grid.csv"},
    }
    tables = series_of(tmp_path, settings, days=clean_logbook(), grid=GRID)
    assert set(tables["power/series"]["fishing_power"]) == {1}
    assert "taken as standardised already. A logbook's is not" in notes_in(tables, "caution")


def test_the_production_model_needs_no_cpue_beside_fleets_or_an_index():
    redleg = example("jbg_redleg", WITHOUT_REVIEWS).plain()
    settings = {name: redleg[name] for name in ("title", "calendar", "biology", "assessment")}
    fleets = {"fleets": {"path": "f.csv", "covariates": {"days": "number"}}}
    for inputs in (fleets, {"catch": "c.csv", "abundance": "a.csv"}):
        assert Fishery.model_validate(settings | {"inputs": inputs}).cpue is None
    with pytest.raises(ValueError, match="not weeks"):
        Fishery.model_validate(
            overridden(settings, {"inputs": fleets, "calendar.periods_per_year": 52})
        )
    with pytest.raises(ValueError, match="needs the catch by period"):
        Fishery.model_validate(settings | {"inputs": {"annual_catch": "c", "abundance": "a"}})
