"""Runs that fail, are killed, or meet another."""

import os
import signal
import subprocess
import time

import pytest

from prawnstock.engine.artifacts import read_artifact
from prawnstock.engine.tracking.lock import lock_study
from support.examples import AS_PUBLISHED, REFITTED, WITHOUT_REVIEWS
from support.studies import SNAKEMAKE, StudyFolder, prawnstock


def assert_no_partial_artifact(study):
    for path in study.results.glob("[!.]*/[!.]*.parquet"):
        read_artifact(path)


def test_a_failed_fit_stops_the_advice_and_withdraws_the_old(built_published, tmp_path):
    study = built_published.copy(tmp_path / "s")
    study.set(AS_PUBLISHED | REFITTED | {"assessment.catchability": None})
    done = study.snakemake("--cores", "8", "all")
    assert done.returncode
    assert "No advice is given for 2022. The data do not determine the scale" in done.stderr[-1500:]
    assert "Traceback" not in done.stderr
    assert not [*study.results.glob("advice/*"), *study.results.glob("report/report.*")]
    assert "stale or damaged" in prawnstock("release", "r", "--study", study.path, fails=True)


def test_a_missing_input_is_an_error_and_the_old_advice_is_set_aside(built_published, tmp_path):
    study = built_published.copy(tmp_path / "s")
    (study.resources / "catch.csv").unlink()
    done = study.snakemake("--cores", "8", "all")
    assert done.returncode
    assert "resources/jbg_published/catch.csv: there is no such file" in done.stderr
    assert not (study.results / "report/report.pdf").exists()
    assert (study.results / "outdated/report/report.pdf").exists()


def test_a_mistyped_setting_stops_the_workflow_without_a_traceback(tmp_path):
    done = StudyFolder.new(tmp_path, "jbg_published", {"biology.stepness": 0.7}).snakemake(
        "--cores", "8", "all"
    )
    assert done.returncode
    assert 'Did you mean "steepness"?' in done.stderr
    assert "Traceback" not in done.stderr


def test_a_second_run_in_the_same_folder_is_refused(tmp_path):
    study = StudyFolder.new(tmp_path, "jbg_published")
    with lock_study(tmp_path):
        done = study.snakemake("--cores", "8", "all")
    assert done.returncode
    assert "Another run is using the study" in done.stderr
    assert not study.results.exists()


@pytest.mark.slow
def test_after_kills_and_a_full_disk_the_next_run_gives_the_same_results(built_published, tmp_path):
    study = StudyFolder.new(tmp_path, "jbg_published", WITHOUT_REVIEWS)

    def kill_on_sight(pattern):
        process = subprocess.Popen(
            [*SNAKEMAKE, "--cores", "8", "all"],
            cwd=tmp_path,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        while not any(study.results.glob(pattern)):
            assert process.poll() is None
            time.sleep(0.005)
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        assert_no_partial_artifact(study)

    kill_on_sight("ingest/*.parquet")  # with some of a rule's tables written, and no receipt
    kill_on_sight("receipts/estimate_fishing_power.json")  # before Snakemake hears that it ended
    # No file may pass 25 kB, and the replay's table does.
    limited = [
        "bash",
        "-c",
        'ulimit -f 25 && exec "$@"',
        "bash",
        *SNAKEMAKE,
        "--quiet",
        "--cores",
        "8",
        "all",
    ]
    done = subprocess.run(limited, cwd=tmp_path, capture_output=True, text=True)
    assert "replay_estimates stopped" in done.stderr
    assert_no_partial_artifact(study)
    kill_on_sight(".report.*/figures/*")

    study.run()
    assert study.digests() == built_published.digests()
    assert not list(study.results.rglob("*.partial"))
    assert "verified" in prawnstock("verify", tmp_path)
