"""Jobs that are forked from one warm process, and what a run tells its user."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from prawnstock.engine import progress
from prawnstock.engine.study import load_fishery
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.workflow import warm
from prawnstock.engine.workflow.closing import closing_words
from support.examples import WITHOUT_REVIEWS
from support.studies import SNAKEMAKE, StudyFolder

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked only on Linux")


def processes_in(study):
    """Each one's parent and command line, by its number."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            if (folder / "cwd").resolve() == study.path.resolve():
                parent = int((folder / "stat").read_text().rpartition(")")[2].split()[1])
                found[int(folder.name)] = parent, (folder / "cmdline").read_text()
        except OSError:
            continue
    return found


def start_and_find_a_fork(study, rule):
    run = subprocess.Popen(
        [*SNAKEMAKE, "--cores", "1", "--until", rule],
        cwd=study.path,
        stderr=subprocess.PIPE,
        text=True,
    )
    while run.poll() is None:
        warm = {
            n: parent
            for n, (parent, line) in processes_in(study).items()
            if "workflow.warm" in line
        }
        if forks := [number for number, parent in warm.items() if parent in warm]:
            return run, forks[0]
        time.sleep(0.005)
    pytest.fail("no job was forked")


@linux_only
def test_a_job_that_is_killed_says_so_and_withdraws_the_advice(built_published, tmp_path):
    study = built_published.copy(tmp_path / "s")
    study.set({"biology.steepness": 0.55})
    run, fork = start_and_find_a_fork(study, "fit_assessment")
    time.sleep(0.2)  # until it has begun
    os.kill(fork, signal.SIGKILL)
    said = run.communicate()[1]
    assert run.returncode
    assert "want of memory" in said[-1000:]
    assert not list(study.results.glob("advice/*"))


@linux_only
def test_a_killed_job_with_a_process_of_its_own_withdraws_the_advice_too(built_published, tmp_path):
    study = built_published.copy(tmp_path / "s")
    study.set({"biology.steepness": 0.55})
    command = [*SNAKEMAKE, "all", "--cores", "1", "--config", "share_imports=False"]
    run = subprocess.Popen(command, cwd=study.path, stderr=subprocess.PIPE, text=True)
    while run.poll() is None:
        for number, (_, line) in processes_in(study).items():
            if "launch.py" in line:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(number, signal.SIGKILL)
        time.sleep(0.01)
    assert "No job gave a cause" in run.communicate()[1]
    assert not [*study.results.glob("advice/*"), *study.results.glob("report/report.*")]
    assert (study.results / "outdated/advice/summary.parquet").is_file()


@linux_only
def test_the_warm_process_ends_with_a_killed_snakemake(tmp_path):
    study = StudyFolder.new(tmp_path, "jbg_published")
    run, _ = start_and_find_a_fork(study, "ingest_inputs")
    run.kill()
    run.communicate()
    deadline = time.monotonic() + 60  # it first finishes what it is importing
    while processes_in(study) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not processes_in(study)


@pytest.mark.slow
def test_jobs_with_processes_of_their_own_give_the_same_tables(built_published, tmp_path):
    study = StudyFolder.new(tmp_path, "jbg_published", WITHOUT_REVIEWS)
    done = study.snakemake("all", "--cores", "8", "--config", "share_imports=False")
    assert study.digests() == built_published.digests()
    assert "Total Allowable Effort for 2022" in done.stdout


def test_the_closing_words_give_the_advice_only_while_it_holds(built_published, tmp_path):
    study = built_published.copy(tmp_path / "s")

    def words():
        basis = Basis(study.name, load_fishery(study.name, study.path), study.path)
        return "\n".join(closing_words(basis))

    assert f"Total Allowable Effort for 2022: {study.tae():.0f} boat days." in words()
    assert str(study.results / "report/report.html") in words()
    study.set({"title": "Another"})
    assert "boat days" in words()
    assert "report.html" not in words()
    study.set({"biology.steepness": 0.55})
    assert "boat days" not in words()


def test_long_work_is_counted_off_and_quick_work_is_not(monkeypatch, capsys):
    clock = iter([0, 0, 6, 12, 18, 24])
    monkeypatch.setattr(progress, "time", type("Clock", (), {"monotonic": lambda: next(clock)}))
    monkeypatch.setattr(progress, "_job", "gulf, check_fit")
    assert list(progress.counted_off("abcde", "peels")) == list("abcde")
    assert capsys.readouterr().err.splitlines() == [
        "gulf, check_fit: 2 of 5 peels, about 18 s left",
        "gulf, check_fit: 4 of 5 peels, about 6 s left",
    ]


def test_it_is_stopped_even_if_it_loses_the_signal():
    deaf = "import signal, sys; signal.signal(15, signal.SIG_IGN); signal.alarm(20); "
    code = deaf + "print(flush=True); sys.stdin.read()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as process:
        process.stdout.readline()
        warm.stop(process)
    assert process.returncode == 0
