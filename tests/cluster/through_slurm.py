"""Studies run through a real Slurm. `make test-slurm` starts one, and names this file to pytest."""

import os
import subprocess
from collections import Counter
from pathlib import Path

import pytest
import yaml

from prawnstock.engine.layout import STUDY_CONFIG
from support.examples import WITHOUT_REVIEWS
from support.studies import SNAKEMAKE, StudyFolder

SMALL = {name: None for name in WITHOUT_REVIEWS if name != "mse"} | {
    "mse.operating.models": {"OM1": {}},
    "mse.standard_sensitivities": [],
    "mse.replicates": 4,
    "mse.years": 3,
    "self_test": {"replicates": 4},
}
PARTS = {"mse": 2, "self_test": 3, "closed_loop": 2}
# This Slurm has no accounting database, and is asked about its jobs more often than a shared one.
OPTIONS = [
    "--profile=profiles/slurm",
    "--slurm-status-command=squeue",
    "--slurm-init-seconds-before-status-checks=2",
    "--seconds-between-status-checks=2",
]
LONGEST_SECONDS = 2400


@pytest.fixture(autouse=True)
def _only_our_own_slurm():
    settings = Path(os.environ.get("SLURM_CONF", ""))
    if not (settings.is_file() and "ClusterName=prawnstock_test" in settings.read_text()):
        pytest.exit("Run this by make test-slurm, so that no job reaches a real cluster.", 1)


def through_slurm(study, target):
    return subprocess.run(
        [*SNAKEMAKE, target, *OPTIONS],
        cwd=study.path,
        capture_output=True,
        text=True,
        timeout=LONGEST_SECONDS,
    )


def jobs_of(study):
    """The rule, state, MB and minutes of each job, as Slurm itself has them."""
    listing = ["squeue", "--noheader", "--states=all", "--format=%Z|%k|%T|%m|%l"]
    for line in subprocess.check_output(listing, text=True).splitlines():
        folder, comment, state, memory, limit = line.split("|")
        if Path(folder) == study.path:
            rule = comment.removeprefix("rule_").partition("_wildcards")[0]
            clock = [0, *map(int, limit.split(":"))]
            mem_mb = float(memory[:-1]) * {"M": 1, "G": 1024}[memory[-1]]
            yield rule, state, mem_mb, 60 * clock[-3] + clock[-2]


def test_a_study_in_parts_has_the_digests_of_a_local_run_in_one(tmp_path):
    local, cluster = (StudyFolder.new(tmp_path / n, "jbg_redleg", SMALL) for n in ("here", "there"))
    for study, parts in ((local, dict.fromkeys(PARTS, 1)), (cluster, PARTS)):
        config = {"fisheries": [study.name], "parts": parts}
        (study.path / STUDY_CONFIG).write_text(yaml.safe_dump(config))

    done = local.snakemake("closed_loop", "--cores", "2")
    assert done.returncode == 0, done.stderr
    done = through_slurm(cluster, "closed_loop")
    assert done.returncode == 0, done.stderr

    assert cluster.digests() == local.digests()
    for name in ("advice/summary", "mse/performance", "self_test/replicates", "closed_loop/years"):
        assert name in cluster.digests()
        assert len(cluster.table(name))
    assert (cluster.results / "report/report.pdf").stat().st_size

    jobs = list(jobs_of(cluster))
    counts = Counter(rule for rule, *_ in jobs)
    computed = Counter(job["rule"] for job in cluster.log() if job["outcome"] == "computed")
    assert counts + Counter(["render_report"]) == computed
    split = ("evaluate_strategies", "run_self_test", "close_the_loop")
    assert [counts[f"{rule}_part"] for rule in split] == list(PARTS.values())
    profile = yaml.safe_load((cluster.path / "profiles/slurm/config.yaml").read_bytes())
    for rule, state, mem_mb, minutes in jobs:
        asked = profile["default-resources"] | profile["set-resources"].get(rule, {})
        assert state == "COMPLETED"
        assert f"attempt * {mem_mb:.0f}" == asked["mem_mb"]
        assert f"attempt * {minutes}" == asked["runtime"]

    done = through_slurm(cluster, "all")
    assert done.returncode == 0, done.stderr
    assert len(list(jobs_of(cluster))) == len(jobs)
    print(f"\n{len(jobs)} Slurm jobs gave the local run's {len(local.digests())} digests.")


def test_a_failed_job_ends_the_run_with_its_cause(tmp_path):
    study = StudyFolder.new(tmp_path / "study", "jbg_published")
    (study.resources / "catch.csv").write_text("")
    done = through_slurm(study, "all")
    assert done.returncode == 1
    assert "catch.csv: the file is empty" in done.stderr
    assert [job[:2] for job in jobs_of(study)] == [("ingest_inputs", "FAILED")]
