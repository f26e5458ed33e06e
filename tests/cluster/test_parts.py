"""A stage that is split among jobs has the same digests however it is split."""

from functools import partial
from io import BytesIO

import pandas as pd
import pytest

from prawnstock.artifacts import table_digest
from prawnstock.job import Job
from prawnstock.layout import BUNDLED
from prawnstock.pipeline import calculate
from prawnstock.settings.fishery import setting_at
from prawnstock.tracking.steps import STEPS
from support.examples import example

SMALL = example(
    "jbg_redleg",
    {
        "mse.operating.models": {"OM1": {}},
        "mse.standard_rules": ["HCR1", "HCR4"],
        "mse.standard_sensitivities": [],
        "mse.replicates": 4,
        "mse.years": 3,
        "self_test": {"replicates": 3},
    },
)


@pytest.mark.parametrize("rule", ["evaluate_strategies", "run_self_test"])
def test_one_two_or_more_parts_than_there_is_work_for_merge_alike(redleg, rule):
    step, tables = STEPS[rule], dict(redleg)
    if step.stage == "mse":
        calculate(SMALL, BUNDLED, ["operating_models"], tables)
    job = partial(Job, partial(setting_at, SMALL.plain()), {n: t.copy for n, t in tables.items()})

    def through_files(part):
        return {n: pd.read_parquet(BytesIO(t.to_parquet(index=False))) for n, t in part.items()}

    def digests(results):
        return {name: table_digest(f"{step.stage}/{name}", t) for name, t in results.items()}

    whole = job().run(step.script)
    assert all(len(table) for name, table in whole.items() if name != "notes")
    for count in (2, 4):
        parts = [job().run(step.script, "part", i, count) for i in reversed(range(count))]
        merged = job(parts=list(map(through_files, parts))).run(step.script)
        assert digests(merged) == digests(whole)
