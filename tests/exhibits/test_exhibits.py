"""The report's exhibits of past status and of low effort, with and without data for them."""

import copy

import numpy as np
import pytest

from prawnstock.engine.layout import BUNDLED, report_sources
from prawnstock.harvest.hockey_stick.tables import recent_status
from prawnstock.report.document.fill import Filler
from prawnstock.report.document.registry import FIGURES
from prawnstock.review.sensitivities.cases import run_sensitivities
from prawnstock.review.sensitivities.tables import case_levels
from support.examples import example
from support.inspection import figure_faults
from support.reports import results_of

NO_REFITS = {"low_data": {"years": {"first": 1990, "last": 1990}}}
LOW_EFFORT = {"catch_by_effort", "catch_so_far", "cpue_variation", "cpue_by_season", "weekly_cpue"}


def section(results, name):
    """Its text and its figures, each of which must draw."""
    filler = Filler(results, report_sources(BUNDLED))
    text = " ".join(filler.fill(name).split())
    assert " nan" not in text
    return text, {figure: FIGURES[figure](results) for figure in filler.figures}


def test_the_poor_years_are_those_of_the_revision(published):
    """Its Table 7, which ends in 2020."""
    results = results_of(published, "jbg_published", {"report.recent_years": 12}, [])
    years = recent_status(results).loc[:2020]
    assert list(years.index) == list(range(2010, 2021))
    assert list(years.index[years["poor"]]) == [2015, 2016, 2017, 2019, 2020]
    power = published["power/series"].set_index("year")["fishing_power"]
    assert years.loc[2014, "standardised"] == pytest.approx(819.5 / 559 / power[2014])
    text, _ = section(results, "_recent_years.qmd")
    assert "| **2015** |" in text and "| 2014 |" in text


def test_the_share_that_makes_a_year_poor_is_a_setting(published):
    results = results_of(published, "jbg_published", {"report.poor_below_bmey": 0.05}, [])
    assert (
        "under 0.05 of BMEY. Of the last 11 years, none" in section(results, "_recent_years.qmd")[0]
    )


def test_a_withheld_year_has_its_status_and_no_catch_or_cpue(redleg):
    results = results_of(redleg, "jbg_redleg", {"confidentiality.min_boat_days": 2000}, [])
    text, _ = section(results, "_recent_years.qmd")
    assert text.replace("*", "").count("| withheld |") == 2 * 11


def test_each_case_is_drawn_against_its_own_levels_even_without_tonnes(published):
    changes = {
        "sensitivities": {"strict": {"advice.limit_over_msy": 0.9, "advice.mey_over_msy": 1.5}}
    }
    tables = run_sensitivities(example("jbg_published", changes), published)
    biomass = tables["biomass"]
    biomass.loc[biomass["case"] == "strict", "spawning_biomass_t"] = np.nan
    tables = published | {f"sensitivities/{name}": table for name, table in tables.items()}
    results = results_of(tables, "jbg_published", changes, [])
    levels = case_levels(results)
    assert levels[["b_mey", "b_lim"]].to_numpy().tolist() == [[1.2, 0.5], [1.5, 0.9]]
    assert levels.loc["base", "b_msy_t"] == pytest.approx(results.headline("b_msy")["value"])
    text, figures = section(results, "_sensitivities.qmd")
    assert "most often in the case strict" in text
    strict = figures["sensitivity_biomass"].axes[1]
    assert strict.get_title() == "Strict\nBMSY not determined"
    assert [line.get_ydata()[0] for line in strict.lines[2:]] == [1.5, 1, 0.9]
    assert not figure_faults(figures["sensitivity_biomass"])


@pytest.mark.parametrize(
    ("changes", "shown"),
    [
        ({}, LOW_EFFORT),
        ({"advice.open_periods": [1, 2, 3, 4]}, LOW_EFFORT - {"cpue_by_season"}),
        ({"low_data.comparable_from": 2021}, {"catch_so_far", "weekly_cpue"}),
        ({"low_data.comparable_from": 2030}, set()),
        ({"confidentiality.min_boat_days": 5000}, set()),
    ],
)
def test_an_exhibit_is_shown_only_if_it_has_data(changes, shown, redleg):
    results = results_of(redleg, "jbg_redleg", copy.deepcopy(NO_REFITS) | changes, ["low_data"])
    assert set(section(results, "_low_data.qmd")[1]) == shown


def test_without_a_logbook_only_whole_years_are_shown(published):
    results = results_of(published, "jbg_published", NO_REFITS, ["low_data"])
    text, figures = section(results, "_low_data.qmd")
    assert list(figures) == ["catch_by_effort"]
    assert "Weekly figures need a logbook" in text


def test_a_year_that_is_not_assessed_still_has_its_fishing_described(redleg):
    stages = ["sufficiency", "cpue", "assessment", "advice", "low_data"]
    results = results_of(redleg, "jbg_redleg", {"sufficiency.min_days_year": 2000}, stages)
    filler = Filler(results, report_sources(BUNDLED))
    assert "only in a year that is itself assessed" in filler.fill("report.qmd")
    assert set(filler.figures) >= LOW_EFFORT
