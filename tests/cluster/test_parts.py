"""A stage that is split among jobs has the same digests however it is split."""

from functools import partial
from io import BytesIO

import pandas as pd
import pytest

from prawnstock.engine.artifacts import table_digest
from prawnstock.engine.job import Job
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.settings.overrides import setting_at
from prawnstock.engine.stages import STEPS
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
    if step.folder == "mse":
        calculate(SMALL, BUNDLED, ["operating_models"], tables)
    job = partial(Job, partial(setting_at, SMALL.plain()), {n: t.copy for n, t in tables.items()})

    def through_files(part):
        return {n: pd.read_parquet(BytesIO(t.to_parquet(index=False))) for n, t in part.items()}

    def digests(results):
        return {name: table_digest(f"{step.folder}/{name}", t) for name, t in results.items()}

    whole = job().carry_out(step)
    assert all(len(table) for name, table in whole.items() if name != "notes")
    for count in (2, 4):
        parts = [job().carry_out(step, "part", i, count) for i in reversed(range(count))]
        merged = job(parts=list(map(through_files, parts))).carry_out(step)
        assert digests(merged) == digests(whole)
