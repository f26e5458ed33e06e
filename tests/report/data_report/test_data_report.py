"""What the data report says of each form of data. Expected figures are worked out by hand."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.settings.files import RegionFile
from prawnstock.engine.study import validate
from prawnstock.errors import InputError, SettingsError
from prawnstock.report.data_report.outlines import outlines_of, polygons_in
from support.described import MAPPED, STUDY, days, described, drawn, filled
from support.inspection import figure_faults
from support.small_studies import ANNUAL

# 30 days in March, and 60 in August at twice the catch rate.
SEASON = pd.concat(
    [days("ABC", "2020-03-01", 10), days("ABCD", "2020-08-01", 15, -13.7, 128.7, 200.0)]
)


def sound(results, *wanted):
    """The report's words, once the figures that are wanted have been drawn without a fault."""
    words, figures = filled(results)
    for name in wanted:
        assert name in figures
        assert not figure_faults(drawn(name, results))
    assert " nan" not in words and "<NA>" not in words
    return words


@pytest.fixture(scope="module")
def one_year(tmp_path_factory):
    log = pd.concat([SEASON, SEASON.iloc[:3]]).assign(
        depth=lambda t: t["catch_kg"].replace(100, "")
    )
    logbook = {"path": "log.csv", "covariates": {"depth": "number"}}
    inputs = MAPPED["inputs"] | {"logbook": logbook}
    why = {"why_no_advice": "Two *other* fleets fish this stock."}
    settings = MAPPED | {"inputs": inputs, "data_report": why}
    return described(tmp_path_factory.mktemp("study"), settings, log=log)


def test_one_year_of_a_logbook_makes_a_report(one_year):
    words = sound(one_year, "effort_map", "fishing_through_time", "season_shape")
    assert "a logbook of 2020. In that year, 4 vessels caught 15.0 t in 90 boat days." in words
    assert "**Why there is no advice.** Two *other* fleets fish this stock." in words
    assert "only one year" in words and "no stock model" in words and "whole catch" in words
    assert "| 2020 | 15.0 | 90 | 4 | 167 |" in words
    assert "no records for January to February, April to July and September to December" in words
    # Two thirds have a depth. Of 90 days, only quarters are coarser than two small cells.
    assert "| Years | Hours | Position | Depth |" in words and "| all | all | 75% |" in words
    assert "| logbook | Duplicate records | 3 rows |" in words
    assert "**Method.**" not in words
    season = one_year["data_report/season"].set_index("part")
    assert season.loc[["Mar", "Aug"]].to_numpy().tolist() == [[0.2, 0.33], [0.8, 0.67]]


def test_a_fishing_year_keeps_its_months_together(tmp_path):
    log = pd.concat(
        days("AB", f"{year + later}-{month}-01", 5)
        for year in (2020, 2021, 2022, 2024)
        for later, month in ((0, 11), (1, 2))
        if (year, month) != (2021, 2)
    )
    calendar = {"first_year": 2020, "first_month": 7}
    results = described(tmp_path, MAPPED | {"calendar": calendar}, log=log)
    words = sound(results, "months_covered")
    assert results["data_report/annual"]["effort"].tolist() == [20, 10, 20, 0, 20]
    assert results["data_report/season"]["part"].iloc[[0, -1]].tolist() == ["Jul", "Jun"]
    assert "count from 1 July" in words
    assert "no fishing on record in 2023." in words and "none in February of 2021." in words
    assert "no records in any year for July to October, December to January and March to" in words
    assert "There is no map" in words  # two boats


def test_trips_with_no_positions_or_hours_count_as_their_days(tmp_path):
    trips = pd.concat([days("AB", "2020-03-01", 1), days("AB", "2020-08-01", 1, catch_kg=900.0)])
    trips = trips[["vessel", "date", "catch_kg"]].assign(days=[2.5, 4, 10, 3.5])
    settings = {"inputs": {"logbook": {"path": "log.csv", "rows": "trips"}}}
    words, _ = filled(described(tmp_path, settings, log=trips))
    assert "| 2020 | 2.0 | 20 | 2 | 100 |" in words
    assert "| 2020 | none | none |" in words and "There is no map of effort" in words


def test_a_year_that_lacks_a_period_has_a_caution_and_no_rate(tmp_path):
    effort = pd.DataFrame({"year": 2020, "period": [1, 2, 3], "boat_days": 50})
    inputs = {"annual_catch": "catch.csv", "boat_days": "effort.csv"}
    catch = pd.DataFrame({"year": [2020], "catch_t": 40})
    results = described(tmp_path, {"inputs": inputs}, catch=catch, effort=effort)
    assert "inputs.boat_days lacks one or more periods of 2020" in results.notes("caution")[0]
    assert results["data_report/annual"]["nominal"].isna().all()


def test_fishing_power_gives_the_standardised_rate(tmp_path):
    log = pd.concat([SEASON, days("ABC", "2021-03-01", 10, catch_kg=300.0)])
    power = pd.DataFrame({"year": [2020, 2021], "fishing_power": [1, 1.5]})
    inputs = MAPPED["inputs"] | {"fishing_power": "power.csv"}
    settings = MAPPED | {"inputs": inputs, "power": {"base_year": 2020}}
    words = sound(described(tmp_path, settings, log=log, power=power), "fishing_through_time")
    assert "| 2021 | 9.0 | 30 | 3 | 300 | 200 |" in words
    assert words.count("### Fishing power") == 1


def test_records_are_shown_in_their_own_unit_and_mapped_across_180(tmp_path):
    shots = pd.concat(
        [days("ABC", "2020-03-01", 10, -60.2, 179.7), days("ABC", "2020-03-11", 5, -60.2, -179.7)]
    ).assign(year=2020, month=3, effort=2.0, catch_kg=np.arange(45.0))
    settings = {"inputs": {"records": "shots.csv"}, "data_report": {"map_degrees": 0.5}}
    results = described(tmp_path, settings, shots=shots.drop(columns=["date", "hours"]))
    words = sound(results, "effort_map")
    assert "| 2020 | 1.0 | 90 | 3 | 11.0 |" in words and "kg a unit of effort" in words
    assert np.diff(results["data_report/cells"]["longitude"]).tolist() == [0.5]
    (axes,) = (figure := drawn("effort_map", results)).axes
    figure.draw_without_rendering()
    assert {"179.6°E", "180°", "179.6°W", "60.2°S"} <= {
        label.get_text() for label in axes.get_xticklabels() + axes.get_yticklabels()
    }
    assert axes.get_aspect() == pytest.approx(2, rel=0.01)  # a degree of longitude is half as long


def test_the_outline_of_a_region_that_is_cut_at_180_is_one_ring(tmp_path):
    halves = [[[[x, 0], [y, 0], [y, 1], [x, 1], [x, 0]]] for x, y in ((179, 180), (-180, -178))]
    shape = {"type": "MultiPolygon", "coordinates": halves}
    (tmp_path / "a.json").write_text(json.dumps({"type": "Feature", "geometry": shape}))
    rings = outlines_of(polygons_in(RegionFile(path="a.json"), tmp_path, "Bay"), "Bay", 179)
    assert set(rings["ring"]) == {0} and rings["of_stock"].all()
    assert rings["longitude"].agg(["min", "max"]).tolist() == [179, 182]


@pytest.mark.parametrize(
    ("inputs", "row", "figures"),
    [
        ({"annual_catch": "a.csv", "boat_days": "a.csv"}, "| 2000 | 100.0 | 200 | 500 |", []),
        ({"annual_catch": "a.csv", "abundance": "a.csv"}, "| 2000 | 100.0 |", ["given_indices"]),
        (
            {"stock": {"path": "a.csv", "columns": {"cpue": "value"}}},
            "| 2009 | 190.0 |",
            ["given_indices"],
        ),
    ],
)
def test_totals_by_year_make_a_report(tmp_path, inputs, row, figures):
    calendar = {"first_year": 2000, "periods_per_year": 1}
    words = sound(described(tmp_path, {"calendar": calendar, "inputs": inputs}, a=ANNUAL), *figures)
    assert row in words and "totals of the fishing of 2000-2009" in words
    assert ("The effort of 2000-2009 is not known" in words) == ("boat_days" not in inputs)
    assert "Map of effort" not in words and "cover only" not in words


def test_the_fleets_effort_is_added_up(tmp_path):
    table = pd.DataFrame({"year": 2020, "period": [1, 2, 3, 4], "catch_kg": [0, 3e3, 1e3, 0]})
    fleets = {"path": "a.csv", "covariates": {"otter": "number", "beam": "number"}}
    results = described(
        tmp_path,
        {"inputs": {"fleets": fleets}},
        a=table.assign(otter=[0, 9, 5, 0], beam=[0, 6, 0, 0]),
    )
    assert "| 2020 | 4.0 | 20 | 200 |" in sound(results)
    assert results["data_report/season"]["effort"].tolist() == [0, 0.75, 0.25, 0]


def test_screened_records_are_given_by_kind_year_and_effect(one_year):
    results = replace(one_year, tables=dict(one_year.tables))
    found = {"input": "logbook", "kind": "code", "column": "catch_kg", "year": 2020}
    results.tables["ingest/screening"] = pd.DataFrame(
        [found | {"status": "open", "rows": "2 rows", "effect": 0.4}]
    )
    words, _ = filled(results)
    assert "| 2020 | Catch, in logbook | A code for unknown | 2 rows | +40% |" in words
    assert "`prawnstock check` lists the rows" in words


def test_data_outside_the_calendar_are_an_error(tmp_path):
    with pytest.raises(InputError, match=r"data of 2020, and none .* calendar.first_year"):
        described(tmp_path, MAPPED | {"calendar": {"first_year": 2021}}, log=SEASON)


def test_a_study_with_no_catch_has_nothing_to_describe():
    with pytest.raises(SettingsError, match='"data_report" needs a catch to show'):
        validate(STUDY | {"inputs": {"soi": "soi.csv"}}, Fishery, "a.yaml")
