"""Snakemake's own commands mean what they say."""

import os
import re
import shutil

import pytest
import yaml

from prawnstock.engine.layout import fishery_config
from prawnstock.engine.tracking.lock import lock_study
from prawnstock.engine.workflow.study import Study
from support.studies import prawnstock

AS_RELEASED = """\
from prawnstock.layout import SNAKEFILE
include: SNAKEFILE
workflow.default_target = "all"
assert config["fisheries"] == ["jbg_published"]
"""


def snapshot(study):
    """The name, time and bytes of everything outside .snakemake."""
    return {
        path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes())
        for path in study.path.rglob("*")
        if ".snakemake" not in path.parts
    }


def jobs(study, *arguments):
    """The log's entry for each job of a run, by rule."""
    before = len(study.log())
    done = study.snakemake(*arguments, "--cores", "2")
    assert done.returncode == 0, done.stderr
    return {entry["rule"]: entry for entry in study.log()[before:]}


def outcomes(study, *arguments):
    return {rule: entry["outcome"] for rule, entry in jobs(study, *arguments).items()}


def planned(text):
    return set(re.findall(r"^(?:local)?rule (\w+):", text, re.MULTILINE))


@pytest.fixture
def study(built_published, tmp_path):
    return built_published.copy(tmp_path / "s")


@pytest.fixture(scope="module")
def edited(built_published, tmp_path_factory):
    """With a changed setting and a removed section, and locked as by another run."""
    study = built_published.copy(tmp_path_factory.mktemp("edited") / "s")
    study.set({"advice.years_to_target": 4, "comparison": None})
    with lock_study(study.path):
        yield study


@pytest.mark.parametrize(
    ("option", "shown"),
    [
        ("--dag", r'"give_advice".*style="rounded"'),
        ("--summary", r"advice/summary.parquet.*update pending"),
        ("--list-rules", r"give_advice"),
        ("--list-params-changes", r"advice/summary.parquet"),
        ("--list-input-changes", r"report/report.html"),
        ("--list-untracked", r"comparison/figures.parquet"),
    ],
)
def test_a_command_that_only_looks_writes_nothing_and_needs_no_lock(edited, option, shown):
    before = snapshot(edited)
    done = edited.snakemake(option)
    assert done.returncode == 0, done.stderr
    assert re.search(shown, done.stdout + done.stderr)
    assert snapshot(edited) == before


def test_a_dry_run_lists_the_jobs_and_writes_nothing_even_if_they_are_forced(edited):
    before = snapshot(edited)
    done = edited.snakemake("--dry-run", "--forcerun", "withhold_small_cells")
    assert done.returncode == 0, done.stderr
    assert planned(done.stdout) == {
        *("give_advice", "bridge_from_release", "render_report", "withhold_small_cells"),
        *("replay_estimates", "set_aside_dropped", "default"),
    }
    assert snapshot(edited) == before


def test_a_run_that_is_refused_changes_nothing(edited):
    before = snapshot(edited)
    done = edited.snakemake("--cores", "2", "--forceall")
    assert done.returncode
    assert "Another run is using the study" in done.stderr
    assert snapshot(edited) == before


def test_a_run_is_refused_if_another_changed_the_study_while_it_planned(study, monkeypatch):
    monkeypatch.chdir(study.path)
    late = Study({"fisheries": [study.name]}, None)
    (study.results / "receipts/give_advice.json").write_text("{}")
    with pytest.raises(SystemExit, match="Another run changed the study"):
        late.start()


def test_a_removed_section_is_set_aside_though_no_step_is_due(study):
    study.set({"report": None})
    assert jobs(study) == {}
    assert not [*study.results.glob("report/report.*"), *study.results.glob(".set_aside")]
    assert (study.results / "outdated/report/report.pdf").is_file()
    assert "verified" in prawnstock("verify", study.path)
    assert "Nothing to be done" in study.snakemake("--dry-run").stdout

    # Forcing the rule that owns the folders must neither empty them nor hide a step that is due.
    (study.results / "comparison/truth.parquet").unlink()
    assert outcomes(study, "--forcerun", "keep_folder") == {"compare_published": "reused"}
    assert (study.results / "outdated/report/report.pdf").is_file()
    assert (study.results / ".store/outputs/advice/summary.parquet").is_file()


def test_a_new_section_is_planned_beside_a_changed_setting_with_no_report_to_ask_for_it(study):
    study.set({"report": None})
    shutil.rmtree(study.results / "report")
    shutil.rmtree(study.results / "disclosure")
    for rule in ("render_report", "withhold_small_cells"):
        (study.results / f"receipts/{rule}.json").unlink()
    study.set({"advice.years_to_target": 4, "diagnostics": {}})
    assert {"give_advice", "check_fit"} <= planned(study.snakemake("--dry-run").stdout)


@pytest.mark.parametrize(
    ("options", "computed"),
    [
        ("--forcerun apply_data_rules", {"apply_data_rules"}),
        ("--forcerun ./results/jbg_published/sufficiency/notes.parquet", {"apply_data_rules"}),
        ("--force", {"estimate_fishing_power"}),
    ],
)
def test_what_is_forced_is_computed_and_what_follows_is_reused(study, options, computed):
    ran = outcomes(study, "results/jbg_published/power/series.parquet", *options.split())
    assert ran == {"estimate_fishing_power": "reused"} | dict.fromkeys(computed, "computed")
    assert "verified" in prawnstock("verify", study.path)


def test_forceall_parses_the_files_again(study):
    ran = jobs(study, "results/jbg_published/sufficiency/periods.parquet", "--forceall")
    assert [entry["outcome"] for entry in ran.values()] == ["computed", "computed"]
    assert "parsed resources/jbg_published/catch.csv" in ran["ingest_inputs"]["remarks"]


def test_delete_all_output_leaves_no_copy_of_the_logbook(built_redleg, tmp_path):
    study = built_redleg.copy(tmp_path / "s")
    # One copy of the split catch was set aside earlier, and another is of a section just removed.
    (study.results / "outdated/split").mkdir(parents=True)
    os.link(study.results / "split/catch.parquet", study.results / "outdated/split/catch.parquet")
    file = study.path / fishery_config(study.name)
    settings = yaml.safe_load(file.read_bytes())
    kept = ("title", "simulated", "calendar", "region", "species", "inputs", "ingest")
    file.write_text(yaml.safe_dump({key: settings[key] for key in kept if key in settings}))
    vessels = re.compile(rf"\b({'|'.join(set(study.table('ingest/logbook').vessel))})\b".encode())

    def copies():
        folders = study.path / "results", study.path / ".snakemake"
        files = {p: p.read_bytes() for f in folders for p in f.rglob("*") if p.is_file()}
        return [
            p for p, b in files.items() if b.startswith((b"PAR1", b"ARROW")) or vessels.search(b)
        ]

    assert any(".store" in path.parts for path in copies())
    done = study.snakemake("--delete-all-output")
    assert done.returncode == 0, done.stderr
    assert copies() == []
    assert "parsed resources/jbg_redleg/logbook.csv" in study.run()["ingest_inputs"]


def test_a_study_from_a_release_runs_unedited_and_loses_its_trigger_files(study):
    (study.path / "Snakefile").write_text(AS_RELEASED)
    (study.results / ".store/.snakemake_timestamp").unlink()
    (study.results / ".store/triggers/give_advice").mkdir(parents=True)
    (study.results / ".store/triggers/give_advice/due").write_text("1")
    (study.results / "report/report.pdf").unlink()
    assert outcomes(study) == {"render_report": "reused"}
    assert not (study.results / ".store/triggers").exists()


def test_a_snakefile_that_gives_no_storage_gets_a_file_that_is_new_while_due(study, monkeypatch):
    monkeypatch.chdir(study.path)

    def trigger():
        own = Study({"fisheries": [study.name]}, None)
        receipt = yaml.safe_load((study.results / "receipts/give_advice.json").read_bytes())
        own.provenance("give_advice", *receipt["provenance"]["settings"])
        wildcards = type("Wildcards", (), {"fishery": study.name})
        return (study.path / own.trigger("give_advice")(wildcards)).read_text()

    first = trigger()
    assert trigger() == first
    study.set({"advice.years_to_target": 4})
    assert trigger() != first
