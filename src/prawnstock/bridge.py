"""The bridging analysis: from the last release to now, one change at a time."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from prawnstock.errors import ArtifactError, PrawnstockError
from prawnstock.frozen import Release, table_file
from prawnstock.layout import results_folder
from prawnstock.pipeline import calculate
from prawnstock.progress import counted_off
from prawnstock.schemas import Tables, stage_tables
from prawnstock.settings import Fishery
from prawnstock.settings.fishery import PRESENTATION_SECTIONS
from prawnstock.study import validate
from prawnstock.tracking.basis import CALCULATION_KEYS
from prawnstock.tracking.fingerprint import fingerprint
from prawnstock.tracking.receipts import read_receipt
from prawnstock.tracking.steps import CALCULATION, stages_to_advice

_QUANTITIES = ["b_over_bmsy", "tae"]


def bridge(
    releases: Sequence[Release],
    name: str,
    now: Fishery,
    files: Mapping[str, str],
    tables: Tables,
    study: Path,
    memo: Path | None = None,
) -> Tables:
    """`bridge/steps`, from the latest assessed release that is not of a later year.

    `files` has the raw files' digests, and `tables` the current `advice/decision`,
    `advice/summary` and `history/findings`. The last step that changes anything ends at the
    current advice, so the effects sum to the whole change.
    """
    decision = tables["advice/decision"].iloc[0]
    year = int(decision["year"])
    usable = [
        release
        for release in releases
        if (found := release.manifest.fisheries[name]).status in ("assessed", "closed")
        and (found.year or 0) <= year
    ]
    if not usable or decision["status"] == "not_assessed":
        return stage_tables("bridge", steps=None)
    release = _latest(usable, name)
    then, released = release.settings(name), release.manifest.fisheries[name]
    old_year = int(released.year or 0)
    old_files = {
        path: release.manifest.files[kept].sha256 for path, kept in released.inputs.items()
    }

    old_history, history = release.table(name, "history/findings"), tables["history/findings"]
    history = history[history["year"] < old_year]

    def rerun(step: str, settings: Fishery, data: Fishery, folder: Path) -> np.ndarray:
        values = settings.plain()
        values.update(dict.fromkeys(PRESENTATION_SECTIONS))
        if "growth" not in stages_to_advice(values):
            values["growth"] = None  # it has no part in the advice, and `data` may lack its input
        values["inputs"] = data.plain()["inputs"]
        values["calendar"]["assessment_year"] = old_year
        past = {"history/findings": old_history if step == "code" else history}
        fishery = validate(values, Fishery, "settings").without_draws()
        results = calculate(
            fishery, folder, stages_to_advice(fishery.plain()), past, memo and memo / step
        )
        return _figures(results["advice/summary"])

    def on_released_data(step: str, settings: Fishery) -> np.ndarray:
        if not release.has_inputs(name):
            raise PrawnstockError(f"Release {release.name} is public, and lacks its inputs.")
        return rerun(step, settings, release.settings_on_own_inputs(name), release.folder)

    steps: list[tuple[str, bool, Callable[[], np.ndarray] | None]] = [
        ("code", _code_changed(release, name), lambda: on_released_data("code", then)),
        (
            "settings",
            _method(then, old_history) != _method(now, history),
            lambda: on_released_data("settings", now),
        ),
        (
            "revised_data",
            old_files != files or then.inputs != now.inputs,
            lambda: rerun("revised_data", now, now, study),
        ),
        ("new_years", year != old_year, None),
    ]
    last_change = max((i for i, (_, changed, _) in enumerate(steps) if changed), default=None)
    current, level = (
        _figures(tables["advice/summary"]),
        _figures(release.table(name, "advice/summary")),
    )
    rows = [_row("release", "released", old_year, level, np.full(2, np.nan))]
    for i, (step, changed, run) in enumerate(counted_off(steps, "steps")):
        try:
            after = current if i == last_change else run() if changed and run else level
        except ArtifactError:
            raise
        except PrawnstockError as error:
            rows.append(
                _row(step, "not_separable", old_year, level * np.nan, level * np.nan, str(error))
            )
            continue
        outcome = "unchanged" if np.array_equal(after, level) else "changed"
        rows.append(
            _row(step, outcome, year if step == "new_years" else old_year, after, after - level)
        )
        level = after
    return stage_tables("bridge", steps=pd.DataFrame(rows).assign(release=release.name))


def _row(
    step: str, outcome: str, year: int, level: np.ndarray, change: np.ndarray, cause: str = ""
) -> dict:
    return {
        "step": step,
        "outcome": outcome,
        "year": year,
        **dict(zip(_QUANTITIES, level, strict=True)),
        **{f"{name}_change": value for name, value in zip(_QUANTITIES, change, strict=True)},
        "cause": cause,
    }


def _figures(summary: pd.DataFrame) -> np.ndarray:
    if summary.empty:
        raise PrawnstockError("With this change alone, the year has too few boat days to assess.")
    return summary.set_index("quantity").loc[_QUANTITIES, "value"].to_numpy()


def _latest(releases: Sequence[Release], name: str) -> Release:
    """The last release of the last year; of its two forms, the full one, which has the inputs."""

    def identity(release: Release) -> tuple[str, str]:
        summary = table_file(name, "advice/summary")
        return release.manifest.fisheries[name].cycle, release.manifest.files[summary].sha256

    last = max(releases, key=lambda r: (r.manifest.fisheries[name].year or 0, r.manifest.created))
    full = [r for r in releases if identity(r) == identity(last) and not r.manifest.public]
    return full[-1] if full else last


def _method(fishery: Fishery, history: pd.DataFrame) -> dict:
    """The settings that are about neither the data nor the report, and the history of breaches."""
    values = {k: v for k, v in fishery.plain().items() if k in CALCULATION_KEYS and k != "inputs"}
    values["calendar"]["assessment_year"] = None
    return values | {"history": history[["year", "below_limit", "closed"]].to_dict("list")}


def _code_changed(release: Release, name: str) -> bool:
    receipts = {
        step: read_receipt(release.folder / results_folder(name), step) for step in CALCULATION
    }
    return any(
        r and (r.provenance.code, r.provenance.libraries) != fingerprint(s)
        for s, r in receipts.items()
    )
