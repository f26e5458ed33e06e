"""The benchmarks' harness. `make bench` runs the cases themselves."""

import importlib
import os
import sys
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED


@pytest.fixture
def harness(monkeypatch):
    monkeypatch.syspath_prepend(BUNDLED / "benchmarks")
    return importlib.import_module("harness")


@pytest.fixture
def summarise(harness, monkeypatch, tmp_path):
    """Run a case that gives these answers, and then one that agrees."""
    run = importlib.import_module("run")

    def case_of(ours, theirs):
        def case(_):
            gap = harness.largest_gap(ours, theirs)
            times = harness.Timed(2.0, ours, 50), harness.Timed(6.0, theirs)
            yield harness.compared("sum", "peer", *times, gap, 1e-6, "Gap")

        return case

    def summarise(ours, theirs, *probes):
        cases = SimpleNamespace(first=case_of(ours, theirs), second=case_of([1], [1]))
        monkeypatch.setitem(sys.modules, "cases", cases)
        peer = harness.Peer("peer", "apt-get install peer", probes)
        chosen = {"first": run.Case("cases.first", peer), "second": run.Case("cases.second")}
        passed = run.run(chosen, harness.Bench(tmp_path, tmp_path), tmp_path / "summary.parquet")
        first, second = pd.read_parquet(tmp_path / "summary.parquet").to_dict("records")
        assert second["outcome"] == "agreed"
        return passed, first

    return summarise


def test_answers_that_agree_give_a_speedup(summarise):
    environment = dict(os.environ)
    passed, row = summarise([1, 2], [1, 2 + 1e-9])
    assert passed
    assert [row[name] for name in ("ours_s", "peer_s", "speedup", "peak_mb")] == [2, 6, 3, 50]
    assert dict(os.environ) == environment


@pytest.mark.parametrize(
    ("ours", "outcome"),
    [([1, 2.001], "disagreed"), ([1, np.nan], "disagreed"), ([1], "disagreed"), ("x", "failed")],
)
def test_any_other_answer_is_recorded_and_fails_the_run(summarise, ours, outcome):
    passed, row = summarise(ours, [1, 2])
    assert not passed
    assert row["outcome"] == outcome
    assert np.isnan(row["speedup"])


@pytest.mark.parametrize("probe", [("no-such-program",), ("false",)])
def test_a_missing_peer_is_skipped_with_the_command_that_installs_it(summarise, probe):
    passed, row = summarise([1], [1], probe)
    assert passed
    assert (row["outcome"], row["remark"]) == ("skipped", "apt-get install peer")
    assert np.isnan(row["speedup"])


def test_a_fresh_process_is_not_charged_for_its_parents_memory(harness):
    ballast = np.ones(40_000_000)
    assert harness.apart(harness.peak_mb) < ballast.nbytes / 2**21 < harness.peak_mb()
