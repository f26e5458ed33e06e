"""The whole chain on simulated logbooks with a known truth."""

import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED
from prawnstock.index.power.variables import tide

RESOURCES = BUNDLED / "resources/jbg_redleg"


@pytest.mark.slow
def test_five_seeds_recover_fishing_power_and_the_course_of_biomass():
    recover = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks/recovery.py"))["recover"]
    median = pd.DataFrame(map(recover, range(1, 6))).median()
    assert median["power_rms"] <= 0.10
    assert median["log_biomass_r"] >= 0.85


def test_the_examples_split_catch_is_near_its_truth(redleg):
    truth = pd.read_csv(RESOURCES / "truth/annual.csv")
    assert list(redleg["cpue/annual"]["catch_t"]) == pytest.approx(list(truth["catch_t"]), rel=0.05)


def test_the_example_has_what_real_logbooks_have(redleg, published):
    days, vessels = redleg["split/catch"], redleg["ingest/vessels"]
    assert 35_000 < len(days) < 45_000
    assert (days.groupby("vessel")["year"].nunique() < 42).mean() > 0.9
    adopted = vessels.groupby("year")["plotter"].mean()
    assert adopted[1982] < 0.1 < adopted[1990] < 0.9 < adopted[2000]
    assert 0.01 < (days["catch_kg"] == 0).mean() < 0.1
    assert (tide(days["date"]) < 0).mean() > 0.7
    assert not ((days["year"] >= 1989) & days["date"].dt.month.isin([1, 2, 3, 7, 12])).any()
    assert days.query("in_region")["other_kg"].sum() > 0
    assert 0.01 < 1 - days["in_region"].mean() < 0.2
    known = published["sufficiency/periods"].merge(
        redleg["sufficiency/periods"], on=["year", "period"]
    )
    np.testing.assert_array_equal(known["boat_days_x"], known["boat_days_y"])
    truth = pd.read_csv(RESOURCES / "truth/annual.csv")["fishing_power"]
    assert list(truth) == pytest.approx(list(published["power/series"]["fishing_power"]), rel=0.1)
