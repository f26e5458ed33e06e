"""Settings files as people write them, in any editor and with R's or Python's habits."""

import re

import pytest

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED, STUDY_CONFIG, fishery_config
from prawnstock.engine.settings.overrides import setting_at
from prawnstock.engine.study import doubts_about, load_settings, load_study, read_values
from prawnstock.errors import SettingsError

BAY = """\
title: Baía
region: BAY
calendar:
  first_year: 2019
inputs:
  regions: { path: bay.geojson }
  logbook:
    path: data/log.csv
    originator: Us
"""
EXAMPLE = (BUNDLED / fishery_config("jbg_redleg")).read_text("utf-8")


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (path := tmp_path / "f.yaml").write_bytes(text.encode() if isinstance(text, str) else text)
        return path

    return save


def nested(key, value):
    *sections, last = key.split(".")
    lines = [f"{'  ' * depth}{name}:" for depth, name in enumerate(sections)]
    return "\n".join([*lines, f"{'  ' * len(sections)}{last}: {value}\n"])


@pytest.mark.parametrize(
    ("key", "written", "meant"),
    [
        ("sufficiency.min_days_year", "070", 70),
        ("calendar.first_month", "08", 8),
        ("mse.replicates", "1e3", 1000),
        ("mse.replicates", "1_000", 1000),
        ("mse.replicates", "200L", 200),
        ("assessment.catchability", "2e-4", 0.0002),
        ("biology.steepness", "0,36", 0.36),
        ("biology.growth.t0_days", "−0.34", -0.34),
        *(("region", label, label) for label in ["NO", "7", "007", "1.10", "NA", "on", "1:30"]),
        ("region", "“North Bay”", "North Bay"),
        ("title", "2020-01-31", "2020-01-31"),
        *(("simulated", word, True) for word in ["yes", "TRUE", "True", "T", "on"]),
        *(("simulated", word, False) for word in ["no", "FALSE", "F", "off"]),
        *(("assessment.catchability", word, None) for word in ["NULL", "None", "NA", "~"]),
        ("split", "None", None),
        ("assessment.estimation", "", {}),
        ("power.family", "Lognormal", "lognormal"),
        ("regional.spawning_stock", "None", "none"),
        ("mse.hcr2_moves_effort", "true", True),
        ("advice.open_periods", "c(3, 4)", [3, 4]),
        ("advice.open_periods", "(3, 4)", [3, 4]),
        ("advice.open_periods", "3", [3]),
        ("report.cpue_months", "8:11", [8, 9, 10, 11]),
        ("report.cpue_months", "c(1, 8:10)", [1, 8, 9, 10]),
        ("mse.seasons", "[4:6, 7:12]", [[4, 6], [7, 12]]),
        ("advice.reference_years", "1999:2010", {"first": 1999, "last": 2010}),
        ("inputs.logbook.missing", "[007, NO, 1.10, NULL, -9]", ["007", "NO", "1.10", "NULL", -9]),
        ("inputs.logbook.where", "{ON: [NO, 1.10], 7: 007}", {"ON": ["NO", "1.10"], "7": ["007"]}),
        ("inputs.logbook.vessel_codes", "{007: 1.10}", {"007": "1.10"}),
        ("inputs.logbook.missing", 'c("NA", "a, b")', ["NA", "a, b"]),
        (
            "inputs.logbook.columns",
            "{vessel: No, date: [1, 02]}",
            {"vessel": "No", "date": ["1", "02"]},
        ),
        ("inputs.logbook.covariates", "{on: number, no: kg}", {"on": "number", "no": "kg"}),
        ("inputs.logbook.path", r"data\log.csv", "data/log.csv"),
        ("inputs.logbook.path", r'"data\log.csv"', "data/log.csv"),
        ("inputs.logbook.path", r'"data\new\trawls.csv"', "data/new/trawls.csv"),
        ("inputs.logbook.path", r'"data\\log.csv"', "data/log.csv"),
        ("inputs.logbook.path", r'"ba\xEDa.csv"', "baía.csv"),
        ("inputs.logbook.files", r"[data\a.csv]", ["data/a.csv"]),
        ("inputs.logbook", r'"Users\x\log.csv"', "Users/x/log.csv"),
        ("assessment.availability", "[{values: [0.50, T, 1]}]", [{"values": [0.5, "T", 1]}]),
        ("sensitivities.a", "{region: 007, mse.seed: 010}", {"region": "007", "mse.seed": 10}),
        ("sensitivities.a", "{biology.steepness: yes}", {"biology.steepness": "yes"}),
        ("closed_loop.rules.a", "{open_periods: 3:4}", {"open_periods": [3, 4]}),
        ("advice.last", "{<<: {tac: 1, tae: 2}, tae: 030}", {"tac": 1, "tae": 30}),
    ],
)
def test_a_value_is_read_as_its_setting_takes_it(key, written, meant, saved):
    assert repr(setting_at(read_values(saved(nested(key, written)), Fishery), key)) == repr(meant)


@pytest.mark.parametrize(
    "content",
    [
        *(BAY.encode(name) for name in ["cp1252", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]),
        BAY.replace("\n", "\r\n"),
        BAY.replace("  ", "\t"),
        BAY.replace("  first_year", "\tfirst_year"),
        BAY.replace(": ", ":\t"),
        BAY.replace(" ", "\u00a0"),
        BAY.replace("path: data/log.csv", "path: ‘data/log.csv’"),
    ],
    ids=range(11),
)
def test_how_an_editor_saved_it_makes_no_difference(content, saved):
    assert load_settings(saved(content), Fishery) == load_settings(saved(BAY), Fishery)


@pytest.mark.parametrize(
    ("added", "line", "remedy"),
    [
        ("confidentiality: {min_boat_days: yes}", 10, "not 'yes'. It takes a number"),
        ("assessment: {availability: [{values: [yes]}]}", 10, "neither a number nor a name"),
        ("    add_hours: 9:30", 10, "write 9.5"),
        ("sufficiency:\n  min_days_year: 1,000", 11, "Write 1000, or 1.000"),
        ("ingest: {max_rejected_share: 5%}", 10, "write 0.05"),
        ("ingest: {max_rejected_share: NULL}", 10, "leave the line out"),
        ("ingest: {cell_degrees: 0,1}", 10, "the comma ends the value in 0,1"),
        ("biology: {spawning: [0,5, 0,05]}", 10, "0,05 in a list is two numbers"),
        ("biology: {spawning: [0,5, 0,25]}", 10, "0,5 in a list is two numbers"),
        ("low_data: {boat_days: [500, 1,000]}", 10, "1,000 in a list is two numbers"),
        ("report: {cpue_months: c(8, 9)}", 10, "square brackets"),
        ("report:\n  cpue_months: 8, 9", 11, "square brackets"),
        ("power: {terms: [{formula: s(depth, k=6)}]}", 10, "Put the whole value in quotes"),
        ("sufficiency: {min_days_year:10}", 10, 'write "min_days_year: 10"'),
        ("sufficiency:\n  min_days_year:10", 11, 'write "min_days_year: 10"'),
        ("sufficiency:\n  min_days_year = 10\n  min_days_period: 2", 11, '"min_days_year: 10"'),
        ("simulated <- TRUE\ncpue: {}", 10, 'write "simulated: TRUE"'),
        ("  vessels:\n    path:gear.csv", 11, 'write "path: gear.csv"'),
        ("sufficiency\n  min_days_year: 10", 10, "has no colon"),
        ("    missing: [#N/A]\ncpue: {}", 10, "# starts a comment"),
        ("    date_format: %d%m%Y", 10, "in quotes"),
        ("  vessels: *.csv", 10, "in quotes"),
        ("    period: From: 2019", 10, "in straight quotes"),
        ('    period: "2019\ncpue: {}', 10, "Close the quotation mark"),
        ("    columns:\n\tmissing: [x]", 11, "tabs and spaces are mixed"),
        ("replay: {deviations: {2019: 1, 02019: 2}}", 10, "already set"),
        ("cpue:\n  steepness: 0.5", 11, '"steepness" is not a setting here. It belongs under biol'),
        ("cpue: {simulated: true}", 10, "It belongs at the left margin"),
        ("sensitivities: &a {a: {sensitivities: *a}}", None, "holds itself"),
    ],
)
def test_what_is_not_plain_gets_its_line_and_a_remedy(added, line, remedy, saved):
    with pytest.raises(
        SettingsError, match=f"{f'line {line}' if line else ''}.*{re.escape(remedy)}"
    ):
        load_settings(saved(f"{BAY}{added}\n"), Fishery)


@pytest.mark.parametrize(
    ("start", "by"),
    [
        ("  min_days_period", -1),
        ("  first_year", 2),
        ("  vessels:", -2),
        ("biology:", 2),
        ("      mud", -2),
        ("  steepness", -2),
        ("    - { formula: tide", 1),
        ("    age_days", -2),
    ],
)
def test_a_wrong_indent_is_named_at_its_own_line(start, by, saved):
    lines = EXAMPLE.split("\n")
    at = next(i for i, line in enumerate(lines) if line.startswith(start))
    right = len(start) - len(start.lstrip())
    lines[at] = " " * (right + by) + lines[at].lstrip()
    remedy = f"Indent it by {right}," if right else "left margin"
    with pytest.raises(SettingsError, match=rf"^\S+, line {at + 1}: [^\n]*{remedy}[^\n]*$"):
        load_settings(saved("\n".join(lines)), Fishery)


@pytest.mark.parametrize(
    ("added", "doubt"),
    [
        ("    columns:\n      vessel: Boat #", 'If the value is "Boat #"'),
        ("    period: Survey #3", 'If the value is "Survey #3"'),
        ("    sheet: #2", 'If the value is "#2"'),
        ("    missing:\n      - NA\n        - 999", "runs on"),
        ("indicators:\n  season_rule:", "so it is left out"),
        ("uncertainty: {efforts: [0,5, 100]}", "two numbers"),
        ("    period: Survey # 3 of them\nreport: {cpue_months: [08,09,10]} #3", ""),
    ],
)
def test_what_is_valid_and_doubtful_is_remarked_on(added, doubt, saved):
    found = doubts_about(saved(f"{BAY}{added}\n"))
    assert [doubt in own for own in found] == [True] * bool(doubt)


def test_the_examples_raise_no_doubt():
    paths = list(BUNDLED.glob("config/fisheries/*.yaml"))
    assert paths
    assert not [doubt for path in paths for doubt in doubts_about(path)]


def test_the_list_of_fisheries_is_read_alike_under_snakemakes_config(tmp_path):
    (tmp_path / "config").mkdir()
    (tmp_path / STUDY_CONFIG).write_bytes("# é\nfisheries:\t[007, no]\n".encode("cp1252"))
    assert load_study(tmp_path, {"share_imports": False}).fisheries == ["007", "no"]
    assert load_study(tmp_path, {"fisheries": "bay"}).fisheries == ["bay"]


def test_a_value_in_place_of_a_section_is_a_fault_like_any_other(saved):
    text = BAY.replace("calendar:\n  first_year:", "calendar:") + "biomass_dynamics: {}\n"
    with pytest.raises(SettingsError, match="line 3, calendar: "):
        load_settings(saved(text), Fishery)
