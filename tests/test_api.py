"""Stages on data frames, and tables out of a study."""

import openpyxl
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from prawnstock import api
from prawnstock.commands import spreadsheet
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.tables import TABLES
from prawnstock.errors import ArtifactError, InputError, SettingsError
from support.studies import prawnstock

NAME = "jbg_published"


@pytest.fixture(scope="module")
def fishery():
    return api.load_settings(NAME, BUNDLED)


@pytest.fixture
def catch():
    return pd.read_csv(BUNDLED / f"resources/{NAME}/catch.csv")


def test_stages_on_frames_give_the_workflows_tables(built_published, fishery, catch):
    stored = api.read_results(NAME, built_published.path)
    tables = api.ingest(fishery, {"annual_catch": catch}, BUNDLED)
    for stage in ("sufficiency", "power", "cpue"):
        tables |= api.run_stage(stage, fishery, tables)
    assert_frame_equal(tables["cpue/index"], stored["cpue/index"])
    assert "the frame annual_catch" in list(tables["ingest/files"]["file"])
    advice = api.run_stage("advice", fishery, stored)
    assert_frame_equal(advice["advice/summary"], stored["advice/summary"], rtol=1e-9)


def test_a_changed_setting_reaches_the_stage(published):
    fishery = api.load_settings(NAME, BUNDLED, {"advice.mey_over_msy": 1.5})
    summary = api.run_stage("advice", fishery, published)["advice/summary"].set_index("quantity")
    assert summary.loc["b_mey", "value"] / summary.loc["b_msy", "value"] == pytest.approx(1.5)
    with pytest.raises(SettingsError, match='Did you mean "steepness"'):
        api.load_settings(NAME, BUNDLED, {"biology.stepness": 0.5})


def test_a_changed_file_setting_reaches_the_file():
    fishery = api.load_settings(NAME, BUNDLED, {"inputs.annual_catch.mass_unit": "kg"})
    assert fishery.inputs.annual_catch.files[0].mass_unit == "kg"


def test_a_table_that_the_settings_have_switched_off_is_not_used(redleg):
    fishery = api.load_settings("jbg_redleg", BUNDLED)
    stray = TABLES["ingest/fishing_power"].conform(
        redleg["power/series"][["year"]].assign(fishing_power=1.0)
    )
    power = api.run_stage("power", fishery, redleg | {"ingest/fishing_power": stray})
    assert_frame_equal(power["power/series"], redleg["power/series"])


def test_a_faulty_frame_is_refused_by_name_line_and_cause(fishery, catch):
    catch.iloc[3, 1] = -5
    with pytest.raises(InputError, match=r"^the frame annual_catch, line 5, column .*-5"):
        api.ingest(fishery, {"annual_catch": catch}, BUNDLED)
    with pytest.raises(InputError, match='no input "logbook"'):
        api.ingest(fishery, {"logbook": catch}, BUNDLED)


def test_a_forgotten_table_is_an_error_even_where_other_fisheries_lack_it(fishery, published):
    tables = {name: t for name, t in published.items() if name != "ingest/recruitment_priors"}
    with pytest.raises(ArtifactError, match='needs the table "ingest/recruitment_priors"'):
        api.run_stage("assessment", fishery, tables)


def test_advice_in_a_study_with_releases_needs_their_findings(
    fishery, published, built_published, tmp_path
):
    study = built_published.copy(tmp_path / "s")
    prawnstock("release", "first", "--study", study.path)
    with pytest.raises(ArtifactError, match='needs the table "history/findings"'):
        api.run_stage("advice", fishery, published, study.path)


def test_a_table_that_breaks_its_schema_and_an_unknown_stage_are_refused(fishery, published):
    periods = published["sufficiency/periods"]
    with pytest.raises(ArtifactError, match="two rows have the same"):
        api.run_stage(
            "cpue", fishery, published | {"sufficiency/periods": pd.concat([periods] * 2)}
        )
    with pytest.raises(SettingsError, match='Did you mean "cpue"'):
        api.run_stage("cpu", fishery, published)


def test_exported_csv_and_xlsx_hold_the_artifacts_values(built_published, tmp_path):
    for kind in ("csv", "xlsx"):
        prawnstock("export", tmp_path / kind, "--format", kind, "--study", built_published.path)
    book = pd.read_excel(tmp_path / f"xlsx/{NAME}.xlsx", None, engine="calamine")
    stored = built_published.table("advice/summary")
    csv = pd.read_csv(tmp_path / f"csv/{NAME}/advice/summary.csv")
    numbers = ["value", "lower", "upper"]
    assert_frame_equal(csv[numbers], stored[numbers], rtol=1e-15)
    assert_frame_equal(book["advice.summary"][numbers], stored[numbers], rtol=1e-15)
    contents = book.pop("contents").set_index("table")
    assert contents["digest"].to_dict().items() <= built_published.digests().items()
    assert [len(sheet) for sheet in book.values()] == list(contents["rows"])


def test_export_leaves_out_what_rests_on_a_stale_stage(built_published, tmp_path):
    study = built_published.copy(tmp_path / "s")
    study.set({"biology.steepness": 0.5})
    said = prawnstock("export", tmp_path / "out", "--study", study.path)
    assert "out of date: assessment, advice" in said
    assert (tmp_path / f"out/{NAME}/cpue/index.csv").exists()
    assert not (tmp_path / f"out/{NAME}/advice").exists()
    assert "already exists" in prawnstock(
        "export", tmp_path / "out", "--study", study.path, fails=True
    )


def test_a_public_export_has_no_logbook(built_redleg, tmp_path):
    options = ["--study", built_redleg.path, "--table", "ingest", "--table", "advice/summary"]
    prawnstock("export", tmp_path, "--public", *options)
    names = {
        path.relative_to(tmp_path / "jbg_redleg").as_posix() for path in tmp_path.rglob("*.csv")
    }
    assert names == {"contents.csv", "advice/summary.csv", "ingest/files.csv"}
    assert "Did you mean" in prawnstock(
        "export", tmp_path / "b", *options, "--table", "cpue/indx", fails=True
    )


def test_a_workbook_keeps_text_as_text_and_every_row(tmp_path, monkeypatch):
    monkeypatch.setattr(spreadsheet, "MOST_ROWS", 2)
    table = pd.DataFrame({"vessel": ["=1+1", "007", None], "days": pd.array([1, None, 3], "Int64")})
    spreadsheet.write_workbook({"a/b": table}, tmp_path / "b.xlsx")
    book = openpyxl.load_workbook(tmp_path / "b.xlsx")
    assert list(book["a.b"].values) == [("vessel", "days"), ("=1+1", 1), ("007", None)]
    assert book["a.b"]["A2"].data_type == "s"
    assert list(book["a.b 2"].values) == [("vessel", "days"), (None, 3)]


def test_every_table_has_a_sheet_name_of_its_own():
    assert len({name[:31] for name in TABLES}) == len(TABLES)
