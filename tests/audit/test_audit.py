import datetime
import json
import shutil
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from prawnstock.engine.artifacts import read_artifact, read_record, write_artifact
from prawnstock.engine.frozen import Release
from prawnstock.engine.layout import BUNDLED, file_digest, report_sources
from prawnstock.engine.stages import step_writing
from prawnstock.engine.tables import TABLES
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.tracking.receipts import Output, read_receipt, receipt_path, write_receipt
from prawnstock.review.bridge.steps import bridge
from support.examples import example, headline
from support.studies import prawnstock

STORED = Path(__file__).parents[1] / "releases/format-1"


@pytest.fixture
def study(built_published, tmp_path):
    return built_published.copy(tmp_path / "study")


def alter_one_value(path):
    table = pq.read_table(path)
    first, *rest = table[0].to_pylist()
    column = pa.array([first + ("x" if isinstance(first, str) else 1), *rest], table.field(0).type)
    path.unlink()
    pq.write_table(table.set_column(0, table.field(0), column), path)


def test_verify_names_each_artifact_input_and_report_that_is_altered(study):
    artifacts = [path for path in study.results.glob("[!.]*/*.parquet") if read_record(path).rows]
    others = [
        *study.resources.iterdir(),
        *study.results.glob("report/report.*"),
        study.results / "report/figures/kobe.png",
    ]
    assert len(artifacts) > 30
    for path in [*artifacts, *others]:
        original = path.read_bytes()
        if path in artifacts:
            alter_one_value(path)
        else:
            path.write_bytes(original.replace(b"1", b"2", 1))
        (finding, *_) = prawnstock("verify", study.path, fails=True).splitlines()[1:]
        assert path.relative_to(study.path).as_posix() in finding
        path.write_bytes(original)
    assert "verified" in prawnstock("verify", study.path)


def test_verify_names_a_valid_artifact_from_another_run(study, built_redleg):
    for name in ("advice/summary", "power/series", "bridge/steps"):
        shutil.copy(built_redleg.results / f"{name}.parquet", study.results / f"{name}.parquet")
        assert f"{name}.parquet: it is not the file" in prawnstock("verify", study.path, fails=True)
    assert "power/series" in next(
        line
        for line in prawnstock("trace", study.results / "cpue/index.parquet").splitlines()
        if "REPLACED" in line
    )


def test_trace_marks_a_tae_from_another_run_and_one_without_a_receipt(study):
    assert "**" not in prawnstock("trace", "tae", "--study", study.path)
    own = study.results / "advice/summary.parquet"
    record, table = read_record(own), study.table("advice/summary")
    write_artifact(own, record.table, table.assign(value=2 * table["value"]), record.provenance())
    assert "REPLACED" in prawnstock("trace", "tae", "--study", study.path).splitlines()[1]
    receipt_path(study.results, step_writing(record.table)).unlink()
    assert "give_advice has no record" in prawnstock("trace", "tae", "--study", study.path)


def test_a_new_section_outdates_the_report(study):
    study.set({"self_test": {}})
    assert "report: out of date: the setting self_test" in prawnstock(
        "verify", study.path, fails=True
    )


def test_verify_refuses_a_report_that_read_what_is_no_longer_made(study):
    study.set({"comparison": None})
    output = prawnstock("verify", study.path, fails=True)
    assert "report: out of date: comparison/figures no longer holds" in output


def test_check_finds_a_folder_that_is_no_release(study):
    (study.path / "releases/notes").mkdir(parents=True)
    assert "manifest.json cannot be read" in prawnstock("check", study.path, fails=True)


def test_verify_and_release_refuse_results_of_other_settings(study):
    study.set({"biology.steepness": 0.7, "comparison": None})
    output = prawnstock("verify", study.path, fails=True)
    assert "the setting biology.steepness has changed" in output
    assert "figures.parquet: the workflow does not make this file" in output
    prawnstock("release", "r", "--study", study.path, fails=True)
    assert not list(study.path.glob("releases/*"))
    assert "OUT OF DATE: the setting biology.steepness" in prawnstock(
        "trace", "tae", "--study", study.path
    )


def test_recompute_finds_a_wrong_number_whose_records_all_agree(study):
    name = "cpue/annual"
    path, step = study.results / f"{name}.parquet", step_writing(name)
    table, receipt = read_artifact(path), read_receipt(study.results, step)
    table.loc[5, "catch_t"] *= 1.0001
    digest = write_artifact(path, name, table, receipt.provenance).digest
    receipt.outputs[f"{name}.parquet"] = Output(sha256=file_digest(path), digest=digest)
    write_receipt(study.results, step, receipt)
    assert "verified" in prawnstock("verify", study.path)
    _, finding = prawnstock("verify", study.path, "--recompute", fails=True).splitlines()
    assert "annual.parquet: row 6 of catch_t" in finding


def test_verify_names_what_is_altered_in_or_added_to_a_release(study):
    prawnstock("release", "r", "--public", "--study", study.path)
    folder = study.path / "releases/r"
    assert (folder / "resources/jbg_published/catch.csv").exists()  # these inputs are public
    alter_one_value(folder / "results/jbg_published/cpue/index.parquet")
    manifest = (folder / "manifest.json").read_text()
    (folder / "manifest.json").unlink()
    (folder / "manifest.json").write_text(manifest.replace('"year": 2021', '"year": 2020'))
    (folder / "notes.txt").write_text("later")
    output = prawnstock("verify", "--release", folder, fails=True)
    assert "index.parquet is missing, or is not the file that was released" in output
    assert "notes.txt: it is not part of the release" in output
    assert "manifest.json: it is not the manifest" in output
    assert "is damaged" in prawnstock("diff", "r", "--study", study.path, fails=True)


def test_a_shared_file_or_a_stray_one_is_not_published(study):
    shared = {
        "path": "resources/jbg_published/catch.csv",
        "columns": {"fishing_power": "jbg_t"},
        "access": "public",
    }
    later = dict.fromkeys(
        ["power", "cpue", "assessment", "advice", "replay", "comparison", "report"]
    )
    study.set(
        {"inputs.fishing_power": shared, "inputs.annual_catch.access": "confidential"} | later
    )
    (study.path / "reports").mkdir()
    (study.path / "reports/scratch.csv").write_text("secret")
    assert "scratch.csv" not in report_sources(study.path)
    study.run()
    assert not [*study.results.glob("advice/*"), *study.results.glob("report/report.*")]
    prawnstock("release", "r", "--public", "--study", study.path)
    released = {path.name for path in (study.path / "releases").rglob("*")}
    assert "boat_days.csv" in released
    assert not {"catch.csv", "annual_catch.parquet", "fishing_power.parquet"} & released


def test_the_bridge_starts_from_the_latest_year_and_not_from_a_later_retrospective(published):
    last, retrospective = Release(STORED), Release(STORED)
    retrospective.name, retrospective.manifest.fisheries["jbg_published"].year = (
        "retrospective",
        2018,
    )
    retrospective.manifest.fisheries["jbg_published"].cycle = "another"
    retrospective.manifest.created += datetime.timedelta(days=1)
    now, tables = (
        example("jbg_published"),
        published | {"history/findings": TABLES["history/findings"].empty()},
    )
    files = Basis("jbg_published", now, BUNDLED).raw_files
    steps = bridge([last, retrospective], "jbg_published", now, files, tables, BUNDLED)["steps"]
    assert set(steps["release"]) == {"format-1"}


def test_the_stored_release_of_format_1_opens_whole():
    assert "verified" in prawnstock("verify", "--release", STORED)
    release = Release(STORED)
    tables = {
        read_record(path).table: (path, read_artifact(path))
        for path in STORED.glob("results/*/*/*.parquet")
    }
    for name, (path, table) in tables.items():
        assert len(TABLES[name].conform(table)) == read_record(path).rows
    assert (
        round(
            release.table("jbg_published", "advice/summary")
            .set_index("quantity")
            .loc["tae", "value"]
        )
        == 395
    )
    assert [release.settings(name).calendar.first_year for name in release.manifest.fisheries] == [
        1980,
        1998,
    ]
    assert "catch.csv" in prawnstock(
        "trace", STORED / "results/jbg_published/advice/summary.parquet"
    )
    assert json.loads(prawnstock("diff", STORED, STORED, "--json"))["jbg_published"]["advice"] == {}


def test_todays_code_gives_the_stored_releases_results():
    assert "made again" in prawnstock("verify", "--release", STORED, "--recompute")


def test_a_step_that_cannot_run_alone_is_counted_in_the_next(published):
    # The released files have no catch for 1979, so today's settings cannot run on them.
    now = example(
        "jbg_published",
        {
            "calendar.first_year": 1979,
            "assessment.availability.0.from_year": 1979,
            "cpue.catch_sharing.0.from_year": 1979,
            "mse": None,
        },
    )
    files = Basis("jbg_published", now, BUNDLED).raw_files | {"resources/1979.csv": "0"}
    tables = published | {"history/findings": TABLES["history/findings"].empty()}
    tables["advice/summary"] = published["advice/summary"].assign(value=lambda t: 2 * t["value"])
    steps = bridge([Release(STORED)], "jbg_published", now, files, tables, BUNDLED)[
        "steps"
    ].set_index("step")
    assert steps.loc["settings", "outcome"] == "not_separable"
    assert "1979" in steps.loc["settings", "cause"]
    assert steps.loc["code", "tae_change"] == pytest.approx(0, abs=1e-6)
    released = Release(STORED).table("jbg_published", "advice/summary")
    change = headline(tables)["tae"] - headline({"advice/summary": released})["tae"]
    assert steps["tae_change"].sum() == pytest.approx(change)


def test_growth_that_was_added_since_a_release_does_not_hinder_the_bridge(published):
    changes = {"growth": {}, "inputs.length_frequencies": "new.csv", "biology.steepness": 0.7}
    now = example("jbg_published", changes)
    tables = published | {"history/findings": TABLES["history/findings"].empty()}
    steps = bridge([Release(STORED)], "jbg_published", now, {}, tables, BUNDLED)["steps"]
    assert steps.set_index("step").loc["settings", "outcome"] == "changed"


def test_snakemakes_own_report_has_the_captions(study):
    assert study.snakemake("--report", "workflow.html").returncode == 0
    assert "Page one gives the advice" in (study.path / "workflow.html").read_text()
