"""The Slurm profile, as far as it can be checked without Slurm."""

import json
import shutil
import subprocess
import sys

import pytest
import yaml

from prawnstock.commands.init import init_study
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.stages import CALCULATION, STEPS


@pytest.fixture
def profile(tmp_path):
    init_study(tmp_path, "jbg_published")
    return tmp_path / "profiles/slurm/config.yaml"


def job(rule, seconds, peak_mb, outcome="computed"):
    usage = {"seconds": seconds, "cpu_seconds": 1, "peak_mb": peak_mb}
    return json.dumps({"rule": rule, "outcome": outcome, **usage})


def set_resources(profile, *lines):
    (log := profile.with_name("runs.jsonl")).write_text("\n".join(lines))
    script = profile.with_name("set_resources.py")
    return subprocess.run([sys.executable, script, log], capture_output=True, text=True)


def test_the_profile_keeps_the_defaults_and_names_only_real_rules(profile):
    slurm = yaml.safe_load(profile.read_bytes())
    default = yaml.safe_load((BUNDLED / "profiles/default/config.yaml").read_bytes())
    assert default.items() <= slurm.items()
    assert {rule.removesuffix("_part") for rule in slurm["set-resources"]} <= set(STEPS)


def test_resources_are_the_most_measured_with_the_margins(profile):
    profile.write_text(profile.read_text().replace("# slurm_account", "slurm_account"))
    set_resources(profile, job("give_advice", 15, 200), job("fit_assessment", 900, 9000))
    done = set_resources(
        profile,
        job("fit_assessment", 100, 300),
        job("fit_assessment", 10, 1010),
        job("fit_assessment", 5000, 5000, "failed"),
        job("fit_assessment", 5000, 5000, "reused"),
        job("run_self_test_part", 60, 600),
        job("run_self_test_part", 75, 400),
        job("run_self_test", 15, 200),
        job("run_self_test", 120, 200),
    )
    assert done.returncode == 0, done.stderr
    written = yaml.safe_load(profile.read_bytes())
    assert written["default-resources"]["slurm_account"] == "my_project"
    for rule, mem_mb, minutes in [
        ("give_advice", 800, 6),
        ("fit_assessment", 2100, 12),
        ("run_self_test", 1400, 15),
        ("run_self_test_part", 1400, 15),
    ]:
        expected = {"mem_mb": f"attempt * {mem_mb}", "runtime": f"attempt * {minutes}"}
        assert written["set-resources"][rule] == expected


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("vessel,date", "line 1: this is not a run log"),
        (job("give_advice", 1, None), "no computed"),
    ],
)
def test_a_log_without_measurements_changes_nothing(profile, line, cause):
    before = profile.read_text()
    done = set_resources(profile, line)
    assert done.returncode == 1
    assert cause in done.stderr
    assert profile.read_text() == before


def test_without_slurm_the_script_says_how_to_install_it(tmp_path):
    environment = {"PATH": str(tmp_path)}
    script = BUNDLED / "tests/cluster/one_node.sh"
    done = subprocess.run(
        [shutil.which("bash"), script, "true"], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "apt-get install slurm-wlm munge" in done.stderr


def test_a_bridge_that_had_no_release_asks_for_three_calculations(profile):
    lines = [job("ingest_inputs", 20, 1000), job("fit_assessment", 40, 400)]
    set_resources(profile, *lines, job("check_fit", 900, 5000), job("bridge_from_release", 1, 200))
    asked = yaml.safe_load(profile.read_bytes())["set-resources"]["bridge_from_release"]
    assert asked == {"mem_mb": "attempt * 2000", "runtime": "attempt * 17"}


def test_the_shipped_bridge_asks_for_as_much_as_any_rule_that_it_repeats(profile):
    asked = yaml.safe_load(profile.read_bytes())["set-resources"]
    for resource in ("mem_mb", "runtime"):
        amounts = {rule: int(own[resource].split()[-1]) for rule, own in asked.items()}
        assert amounts["bridge_from_release"] >= max(amounts.get(s.rule, 0) for s in CALCULATION)
