"""What a fit would refuse is found by the check."""

import pandas as pd
import pytest

from prawnstock.engine.settings.overrides import overridden
from prawnstock.errors import InputError
from prawnstock.stocks.biomass_dynamics.bound import BiomassDynamics
from support.files import GRID, clean_logbook
from support.small_studies import ANNUAL, BY_YEAR, checked, write_study
from support.studies import prawnstock

INDEXED = BY_YEAR | {"inputs": {"annual_catch": "data.csv", "abundance": "data.csv"}}
TERMS = [
    {"formula": "C(year)", "role": "abundance"},
    {"formula": "log(hours)", "role": "efficiency"},
]
LOGGED = BY_YEAR | {
    "region": "JBG",
    "species": {"group": "banana"},
    "calendar": {"first_year": 1998},
    "inputs": {"logbook": "days.csv", "grid": "grid.csv"},
    "power": {"base_year": 1999, "terms": TERMS, "min_usable_days": 5, "family": "lognormal"},
}


def test_a_sound_study_has_no_error_and_is_told_its_year(tmp_path):
    found = checked(tmp_path, INDEXED, data=ANNUAL)
    assert (found.errors, found.remarks[-1]) == ([], "The assessment year is 2009.")


def test_the_design_and_the_reference_years_are_checked_together(tmp_path):
    settings = INDEXED | {"advice": {"reference_years": {"first": 2005, "last": 2012}}}
    found = checked(tmp_path, settings, data=ANNUAL.assign(value=ANNUAL["value"].head(2)))
    assert any("has only 2 usable values" in remark for remark in found.remarks)
    model, years = found.errors
    assert model.startswith("The biomass dynamics model needs an index")
    assert "advice.reference_years ends after the assessment year, 2009" in years


def test_a_fault_of_the_data_is_told_once(tmp_path):
    (fault,) = checked(
        tmp_path, overridden(BY_YEAR, {"calendar.first_year": 1999}), data=ANNUAL
    ).errors
    assert "inputs.annual_catch lacks some or all of 1999" in fault


def test_annual_effort_in_a_study_by_quarter_is_told_the_setting(tmp_path):
    settings = BY_YEAR | {"calendar": {"first_year": 2000}}
    write_study(tmp_path, settings, data=ANNUAL)
    output = prawnstock("check", tmp_path, "--fishery", "own", fails=True)
    assert "\ncalendar:\n  periods_per_year: 1" in output


def test_a_logbook_is_checked_without_its_fits_and_says_so(tmp_path):
    days = clean_logbook()
    later = days.assign(date=pd.to_datetime(days["date"]) + pd.DateOffset(years=4))
    both = pd.concat([days, later.assign(date=later["date"].dt.date)])
    found = checked(tmp_path, LOGGED, days=both, grid=GRID)
    assert not found.errors
    assert any("for want of a fit: fishing power." in remark for remark in found.remarks)
    assert not any("not applied" in remark for remark in found.remarks)


@pytest.mark.parametrize(("always", "errors"), [(True, 1), (False, 0)])
def test_a_fault_counts_only_if_the_fitted_data_have_it_too(always, errors, tmp_path, monkeypatch):
    def design(model):
        if always or model.series.fishing_power == 1:
            raise InputError("No good.")

    monkeypatch.setattr(BiomassDynamics, "design", design)
    found = checked(tmp_path, LOGGED, days=clean_logbook(), grid=GRID)
    assert found.errors == ["The biomass dynamics model: No good."] * errors


@pytest.mark.parametrize(
    ("changes", "last_effort", "fault"),
    [
        ({"advice.function": "none.py:share"}, 2009, "none.py"),
        ({"advice.max_change": 0.2}, 2008, "the effort of 2009 is not known"),
        ({"advice.last.tae": 100, "advice.max_change": 0.2}, 2004, "Give advice.last.tac instead"),
        ({"advice": {}, "uncertainty.efforts": [100]}, 2004, "Give catches instead"),
        ({"triggers.max_tae": 900}, 2004, "no CPUE for the 5 years to 2009"),
    ],
)
def test_what_the_rule_would_refuse_is_found(tmp_path, changes, last_effort, fault):
    settings = overridden(BY_YEAR, {"inputs.abundance": "data.csv", **changes})
    days = ANNUAL["boat_days"].where(ANNUAL["year"] <= last_effort)
    (found,) = checked(tmp_path, settings, data=ANNUAL.assign(boat_days=days)).errors
    assert fault in found
