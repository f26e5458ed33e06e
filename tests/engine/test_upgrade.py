"""Settings and tables of the first release, in today's code."""

from pathlib import Path

import pandas as pd
import pytest

from prawnstock.engine.artifacts import read_artifact, read_record
from prawnstock.engine.frozen import Release
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.tables import TABLES
from prawnstock.stocks.production import doubts
from support.examples import example, headline
from support.plain_model import RESILIENT

RELEASES = Path(__file__).parents[1] / "releases"
STORED = RELEASES / "format-1"


def test_released_settings_give_the_released_tae_with_cautions():
    release = Release(STORED)
    then = release.table("jbg_published", "advice/summary").set_index("quantity")["value"]
    tables = calculate(release.settings("jbg_published"), STORED)
    assert headline(tables)["tae"] == pytest.approx(then["tae"], rel=1e-6)
    assert tables["assessment/notes"]["message"].str.contains("an earlier reading").any()
    assert tables["advice/notes"]["message"].str.contains("more recruits").any()


@pytest.mark.parametrize(
    "path",
    [
        STORED / "results/jbg_published/assessment/fit.parquet",
        STORED / "results/jbg_published/advice/summary.parquet",
        STORED / "results/jbg_published/bridge/steps.parquet",
        *sorted(RELEASES.glob("format-?-reviews/*.parquet")),
    ],
    ids=lambda path: path.stem,
)
def test_a_table_of_an_earlier_version_keeps_every_value_and_invents_none(path):
    stored, table = pd.read_parquet(path), read_artifact(path)
    schema = TABLES[read_record(path).table]
    assert read_record(path).schema_version < schema.version
    assert list(table) == list(schema.columns)
    pd.testing.assert_frame_equal(table[list(stored)], stored, check_dtype=False)
    added = table.drop(columns=list(stored))
    if "scale_known" in added:
        assert added.pop("scale_known").item()
    assert added.isna().all(axis=None)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"assessment.estimation.method": "penalised"}, "a third too low"),
        ({"assessment.estimation.method": "laplace"}, "assumes that σR is 0.8"),
    ],
)
def test_a_doubtful_estimator_is_queried(changes, words):
    (caution,) = doubts.about_estimator(example("jbg_redleg", changes).assessment)
    assert words in caution


@pytest.mark.parametrize("name", ["jbg_redleg", "jbg_published"])
def test_the_examples_are_not_queried(name):
    fishery = example(name)
    assert doubts.about_estimator(fishery.assessment) + doubts.about_biology(fishery.biology) == []


def test_the_old_biology_is_queried_in_part_too_but_not_in_another_species():
    half_changed = example("jbg_redleg", {"biology.steepness": 0.6})
    assert "(steepness)" in doubts.about_biology(half_changed.biology)[0]
    other = example("jbg_redleg", RESILIENT.settings() | {"biology.growth.l_infinity_mm": 44})
    assert doubts.about_biology(other.biology) == []
