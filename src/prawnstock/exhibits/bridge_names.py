"""What the report calls the steps of the bridge."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from prawnstock.engine.wording import listed

_CHANGES = {
    "code": "software",
    "settings": "settings",
    "revised_data": "revised past data",
    "new_years": "new data",
}


def step_name(step: Any, absorbed: Sequence[Any] = ()) -> str:
    """What the report calls a row of `bridge/steps`, with the rows that are counted in it."""
    if step.step == "release":
        return f"Release {step.release}"
    name = listed(_CHANGES[row.step] for row in (*absorbed, step))
    return name.capitalize() + (f", to {step.year}" if step.step == "new_years" else "")


def _bridge_rows(steps: pd.DataFrame) -> Iterator[tuple[Any, list[Any]]]:
    """Each row, with the earlier ones that could not run alone and are counted in it."""
    waiting: list[Any] = []
    for step in steps.itertuples():
        if pd.notna(step.b_over_bmsy):
            yield step, waiting
            waiting = []
        else:
            yield step, []
            waiting += [step] * (step.outcome == "not_separable")


def step_labels(steps: pd.DataFrame) -> list[str]:
    """The name of each row of `bridge/steps`, and what a reader must know of its effect."""
    labels = []
    for step, absorbed in _bridge_rows(steps):
        remarks = {
            "together": absorbed,
            "no effect": step.outcome == "unchanged",
            "counted below": step.outcome == "not_separable",
        }
        said = ", ".join(remark for remark, holds in remarks.items() if holds)
        labels.append(step_name(step, absorbed) + (f" ({said})" if said else ""))
    return labels


def joint_causes(steps: pd.DataFrame) -> list[list[str]]:
    """The causes of each effect that is the sum of several."""
    return [
        [_CHANGES[row.step] for row in (*absorbed, step)]
        for step, absorbed in _bridge_rows(steps)
        if absorbed
    ]
