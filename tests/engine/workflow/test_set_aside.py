"""Advice never stands beside tables that it was not made from."""

import os
import signal
import subprocess

import pytest

from prawnstock.engine.workflow.outdated import set_aside
from support.studies import SNAKEMAKE

# Each Python of the run loads this, and the first to reach the event kills them all.
KILLER = """
import os, signal, sys

def watch(event, arguments):
    if event == {event!r} and any(str(a).endswith({path!r}) for a in arguments):
        os.killpg(0, signal.SIGKILL)

sys.addaudithook(watch)
"""


@pytest.fixture
def study(built_published, tmp_path):
    return built_published.copy(tmp_path / "s")


def kill_before(event, path, study, *options):
    (site := study.path.parent / "site").mkdir()
    (site / "sitecustomize.py").write_text(KILLER.format(event=event, path=path))
    search = os.pathsep.join(filter(None, [str(site), os.environ.get("PYTHONPATH")]))
    done = subprocess.run(
        [*SNAKEMAKE, "all", "--cores", "8", *options],
        cwd=study.path,
        env=os.environ | {"PYTHONPATH": search},
        capture_output=True,
        start_new_session=True,
    )
    assert done.returncode == -signal.SIGKILL, done.stderr


def files(folder, stages=("advice", "comparison", "bridge", "report")):
    paths = [path for stage in stages for path in (folder / stage).rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def make(study, table, *options):
    done = study.snakemake(f"results/{study.name}/{table}.parquet", "--cores", "8", *options)
    assert done.returncode == 0, done.stderr


def test_advice_is_set_aside_before_a_table_is_deleted_and_comes_back_whole(study):
    before, settings = files(study.results), study.path / f"config/fisheries/{study.name}.yaml"
    (study.results / "report/minutes.txt").write_bytes(b"mine")
    accepted = settings.read_text()
    study.set({"biology.steepness": 0.55})
    kill_before("os.remove", "assessment/fit.parquet", study)
    assert files(study.results) == {"report/minutes.txt": b"mine"}
    assert files(study.results / "outdated") == before

    settings.write_text(accepted)
    assert study.run() == {}
    assert files(study.results) == before | {"report/minutes.txt": b"mine"}
    assert not (study.results / "outdated").exists()


def test_without_the_runs_hooks_a_job_sets_the_advice_aside_itself(study):
    before, file = files(study.results), study.resources / "boat_days.csv"
    header, *rows = file.read_text().splitlines()
    file.write_text("\n".join([header, *reversed(rows), ""]))
    kill_before("os.rename", "ingest/boat_days.parquet", study, "--no-hooks")
    assert files(study.results) == {}
    assert files(study.results / "outdated") == before


def test_a_table_that_only_the_report_rests_on_leaves_the_advice_and_a_dry_run_both(study):
    before, report = files(study.results), files(study.results, ["report"])
    study.set({"confidentiality.min_boat_days": 7})
    make(study, "disclosure/periods", "--dry-run")
    assert files(study.results) == before
    make(study, "disclosure/periods")
    assert files(study.results / "outdated") == report
    assert files(study.results).keys() == before.keys() - report.keys()


def test_a_run_that_only_puts_a_table_back_ends_with_the_advice_in_place(study):
    before = files(study.results)
    (study.results / "cpue/index.parquet").unlink()
    make(study, "cpue/index")
    assert files(study.results) == before
    assert not (study.results / "outdated").exists()


def test_a_file_that_is_already_linked_into_outdated_is_still_moved(tmp_path):
    for folder in ("advice", "outdated/advice"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "advice/summary.parquet").write_bytes(b"old")
    os.link(tmp_path / "advice/summary.parquet", tmp_path / "outdated/advice/summary.parquet")
    set_aside(tmp_path, "advice")
    assert files(tmp_path) == {}
    assert files(tmp_path / "outdated") == {"advice/summary.parquet": b"old"}
