"""Set each rule's memory and time in this profile from the run logs of earlier runs.

    python profiles/slurm/set_resources.py results/*/logs/runs.jsonl

A rule that the logs never computed keeps what it had.
"""

import argparse
import json
import math
from collections import defaultdict
from pathlib import Path

import yaml

from prawnstock.engine.stages import CALCULATION, STEPS, step_writing

BRIDGE = step_writing("bridge")
MARK = "# set_resources.py rewrites everything from here on.\n"
# Beside the margins: a job's two Snakemake processes, and their start from a shared disk.
EXTRA_MB, EXTRA_MINUTES = 500, 5


def measured(logs: list[Path]) -> dict[str, tuple[float, float]]:
    """Each rule's most memory in MB, and its longest time in seconds.

    A rule may have to do its parts' work itself, so it is measured together with them.
    """
    most: dict[str, tuple[float, float]] = {}
    for log in logs:
        parts: dict[str, float] = defaultdict(float)
        for number, line in enumerate(log.read_text("utf-8").splitlines(), 1):
            try:
                job = json.loads(line)
                rule, outcome = job["rule"].removesuffix("_part"), job["outcome"]
            except (ValueError, KeyError, TypeError):
                raise SystemExit(f"{log}, line {number}: this is not a run log's line.") from None
            counts = outcome == "computed" and job.get("peak_mb")
            if counts:
                parts[rule] += max(job["seconds"], job.get("cpu_seconds") or 0)
                peak_mb, seconds = most.get(rule, (0, 0))
                most[rule] = max(peak_mb, job["peak_mb"]), max(seconds, parts[rule])
            if job["rule"] == rule:
                parts.pop(rule, None)
    if BRIDGE.rule in most:  # idle until the first release, then up to three whole calculations
        repeated = [most[step.rule] for step in CALCULATION if step.rule in most]
        peak_mb, seconds = most[BRIDGE.rule]
        most[BRIDGE.rule] = (
            max([peak_mb, *(mb for mb, _ in repeated)]),
            max(seconds, 3 * sum(own for _, own in repeated)),
        )
    return most


def rewrite(profile: Path, logs: list[Path], memory_margin: float, time_margin: float) -> str:
    """Returns what was done, in words."""
    text = profile.read_text("utf-8")
    if MARK not in text:
        raise SystemExit(f"{profile} lacks this line above set-resources:\n{MARK}")
    head, _, tail = text.partition(MARK)
    below = yaml.safe_load(tail) or {}
    if others := set(below) - {"set-resources"}:
        raise SystemExit(f"{profile}: move {min(others)} above this line:\n{MARK}")
    most = {rule: usage for rule, usage in measured(logs).items() if rule in STEPS}
    if not most:
        raise SystemExit("The logs have no computed job with its peak memory. Run the study first.")
    resources = below.get("set-resources") or {}
    for rule, (peak_mb, seconds) in most.items():
        mem_mb = 100 * math.ceil((memory_margin * peak_mb + EXTRA_MB) / 100)
        minutes = math.ceil(time_margin * seconds / 60) + EXTRA_MINUTES
        for name in [rule, f"{rule}_part"] if STEPS[rule].parts else [rule]:
            asked = {"mem_mb": f"attempt * {mem_mb}", "runtime": f"attempt * {minutes}"}
            resources[name] = resources.get(name, {}) | asked
    margins = (
        f"# {memory_margin:g} times the peak memory plus {EXTRA_MB} MB, and {time_margin:g} times "
        f"the time plus {EXTRA_MINUTES} minutes.\n"
    )
    table = yaml.safe_dump({"set-resources": resources}, default_flow_style=None, width=200)
    profile.write_text(head + MARK + margins + table, "utf-8")
    unset = ", ".join(rule for rule in STEPS if rule not in resources)
    return f"Set {len(most)} rules in {profile}." + f" Never measured: {unset}." * bool(unset)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("logs", nargs="+", type=Path)
    parser.add_argument("--memory-margin", type=float, default=1.5, help="by default 1.5")
    parser.add_argument("--time-margin", type=float, default=4.0, help="by default 4")
    given = parser.parse_args()
    if not all(1 <= margin < math.inf for margin in (given.memory_margin, given.time_margin)):
        parser.error("a margin is a factor of 1 or more")
    if missing := [log for log in given.logs if not log.is_file()]:
        parser.error(f"there is no file {missing[0]}")
    profile = Path(__file__).with_name("config.yaml")
    print(rewrite(profile, given.logs, given.memory_margin, given.time_margin))


if __name__ == "__main__":
    main()
