"""Recomputing forgives another machine's rounding, and no more."""

import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from prawnstock.audit.remade import gaps
from support.studies import prawnstock

ESTIMATES = pd.DataFrame({"value": [100.0], "se": [50.0], "lower": [0.01], "upper": [200.0]})
COVARIANCE = pd.DataFrame(
    {"row": [0, 0, 1, 1], "column": [0, 1, 0, 1], "covariance": [400.0, 1e-6, 1e-6, 0.25]}
)


def moved(table, row, column, by):
    table = table.copy()
    table.loc[row, column] += by
    return table


@pytest.mark.parametrize(
    ("table", "row", "column", "limit"),
    [
        (ESTIMATES, 0, "value", 1e-4),
        (ESTIMATES, 0, "se", 0.05),
        (ESTIMATES, 0, "lower", 0.2),
        (ESTIMATES, 0, "upper", 0.2),
        (COVARIANCE, 0, "covariance", 0.4),
        (COVARIANCE, 1, "covariance", 20 * 0.5 * 1e-3),
    ],
)
def test_each_kind_of_number_has_the_manuals_tolerance(table, row, column, limit):
    assert gaps("assessment/any", moved(table, row, column, 0.9 * limit), table) == []
    for by in (1.1 * limit, np.nan):
        (gap,) = gaps("assessment/any", moved(table, row, column, by), table)
        assert gap.startswith(f"row {row + 1} of {column} ")


def test_neither_an_input_nor_an_endless_interval_gains_any_tolerance():
    assert gaps("ingest/published", moved(ESTIMATES, 0, "lower", 0.01), ESTIMATES)
    endless = ESTIMATES.assign(upper=np.inf)
    assert gaps("assessment/any", moved(endless, 0, "lower", 50), endless)


def test_a_smooths_coefficients_may_turn_but_not_grow():
    def coefficients(*estimate):
        return pd.DataFrame({"term": ["a", "a", "b"], "basis": [0, 1, 0], "estimate": estimate})

    fresh = coefficients(3.0, 4.0, 1.0)
    assert gaps("split/coefficients", coefficients(5.0, 0.0, 1.0), fresh) == []
    assert gaps("split/coefficients", coefficients(3.0, 4.1, 1.0), fresh)
    assert gaps("split/coefficients", coefficients(1.0, 4.0, 3.0), fresh)


EXACTLY = """
from prawnstock.audit import repeat
repeat.gaps = lambda name, stored, fresh: [] if stored.equals(fresh) else ["other bits"]
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("prelude", "machine"),
    [(EXACTLY, {"OMP_NUM_THREADS": "2"}), ("", {"OPENBLAS_CORETYPE": "Nehalem"})],
    ids=["to the bit with more threads", "with another processor's arithmetic"],
)
def test_a_sound_release_is_made_again(prelude, machine, built_redleg, tmp_path):
    study = built_redleg.copy(tmp_path / "s")
    prawnstock("release", "r", "--study", study.path)
    command = ["verify", "--release", study.path / "releases/r", "--recompute"]
    done = subprocess.run(
        [sys.executable, "-c", f"{prelude}from prawnstock.cli import app; app()", *command],
        env=os.environ | machine,
        capture_output=True,
        text=True,
    )
    assert "release r: verified, and made again" in done.stdout, done.stdout + done.stderr
