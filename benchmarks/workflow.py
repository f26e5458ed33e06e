"""Whole runs through Snakemake, as a user starts them."""

import contextlib
import json
import shutil
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil
import yaml
from harness import Bench, Row, Timed, apart, beside, call, median_of, timed

from prawnstock.commands.init import init_study
from prawnstock.engine.layout import BUNDLED, RUN_LOG, fishery_config, results_folder

FISHERY, SAMPLED_EVERY_S = "jbg_redleg", 1.0
COLD_TARGET_S, CHANGE_TARGET_S = 90, 15
# The second also moves the operating models' limit and every evaluated rule.
CHANGES = {
    "changed_rule": {"advice.years_to_target": 4},
    "changed_limit": {"advice.limit_over_msy": 0.55},
}
QUICK = dict.fromkeys(["sensitivities", "uncertainty", "low_data", "split_review", "indices"]) | {
    "diagnostics.jitters": 2,
    "mse.operating.models": {"OM1": {}},
    "mse.replicates": 20,
}


def snakemake(study: Path, target: str = "all") -> Timed:
    """The peak is that of all its processes together, with shared pages counted once."""
    peak_mb, finished = [0.0], threading.Event()

    def watch() -> None:
        while not finished.wait(SAMPLED_EVERY_S):
            total = 0
            for process in psutil.Process().children(recursive=True):
                with contextlib.suppress(psutil.Error):
                    memory = process.memory_full_info()
                    total += getattr(memory, "pss", memory.rss)
            peak_mb.append(total / 1024**2)

    threading.Thread(target=watch, daemon=True).start()
    try:
        run = timed(lambda: call([sys.executable, "-m", "snakemake", "--cores=2", target], study))
    finally:
        finished.set()
    return Timed(run.seconds, peak_mb=max(peak_mb) or float("nan"))


def change(study: Path, changes: dict[str, Any]) -> None:
    """Set dotted keys in the fishery's settings. None removes one."""
    values = yaml.safe_load((file := study / fishery_config(FISHERY)).read_bytes())
    for dotted, value in changes.items():
        place, (*sections, key) = values, dotted.split(".")
        for section in sections:
            place = place.setdefault(section, {})
        place[key] = value
        if value is None:
            del place[key]
    file.write_text(yaml.safe_dump(values, sort_keys=False))


def computed(study: Path) -> list[dict]:
    """The fishery's jobs that worked their results out, from the run log."""
    lines = (study / results_folder(FISHERY) / RUN_LOG).read_text("utf-8").splitlines()
    return [job for job in map(json.loads, lines) if job["outcome"] == "computed"]


def keep_logs(study: Path, case: str, bench: Bench) -> None:
    """For profiles/slurm/set_resources.py."""
    (kept := bench.results / "logs").mkdir(parents=True, exist_ok=True)
    for log in study.glob(f"results/*/{RUN_LOG}"):
        shutil.copyfile(log, kept / f"{case}.{log.parents[1].name}.jsonl")


def against(case: str, run: Timed, target_s: float, remark: str = "") -> Row:
    verdict = "Within" if run.seconds <= target_s else "Over"
    remark = f"{verdict} the target of {target_s} s{remark}"
    return Row(case, ours_s=run.seconds, peak_mb=run.peak_mb, remark=remark)


def default_run(bench: Bench) -> Iterator[Row]:
    """What `make` runs: cold, with nothing to do, and after a change to the control rule."""
    init_study(study := bench.scratch / "default", FISHERY)
    for part in ("config", "resources"):
        shutil.copytree(BUNDLED / part, study / part, dirs_exist_ok=True)
    change(study, bench.size({}, QUICK))
    yield against("cold", snakemake(study), COLD_TARGET_S)
    keep_logs(study, "default", bench)

    (empty := bench.scratch / "empty").mkdir()
    (empty / "Snakefile").write_text('rule all:\n    input: "Snakefile"\n')
    before = len(computed(study))
    pairs = [(snakemake(study), snakemake(empty)) for _ in range(bench.size(5, 1))]
    if len(computed(study)) != before:
        raise RuntimeError("A run with nothing to do computed something.")
    idle, bare = (Timed(median_of(runs).seconds) for runs in zip(*pairs, strict=True))
    yield beside("nothing_to_do", "an empty workflow", idle, bare)

    for case, changes in CHANGES.items():
        before = len(computed(study))
        change(study, changes)
        run = snakemake(study)
        rules = [job["rule"] for job in computed(study)[before:]]
        if not {"give_advice", "render_report"} <= set(rules):
            raise RuntimeError(f"{changes} gave no new advice and report.")
        yield against(case, run, CHANGE_TARGET_S, f". Computed: {', '.join(rules)}")


def tiger_run(bench: Bench) -> Iterator[Row]:
    """npf_tiger, from `init` to its report. It has no reduced size."""
    study = bench.scratch / "tiger"
    simulating = timed(lambda: apart(init_study, study, "npf_tiger")).seconds
    run = snakemake(study)
    keep_logs(study, "tiger", bench)
    remark = f"Of that, init took {simulating:.0f} s"
    yield Row("tiger", ours_s=simulating + run.seconds, peak_mb=run.peak_mb, remark=remark)


def long_run(bench: Bench) -> Iterator[Row]:
    """With the closed loop and the self-test, which a default run leaves out."""
    init_study(study := bench.scratch / "long", FISHERY)
    change(study, bench.size({"self_test": {}}, QUICK | {"self_test.replicates": 2}))
    run = snakemake(study, "closed_loop")
    keep_logs(study, "long", bench)
    yield Row("long", ours_s=run.seconds, peak_mb=run.peak_mb)
