"""The bridging analysis: from the last release to now, one change at a time."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.frozen import Release
from prawnstock.engine.layout import file_digest, results_folder
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.progress import counted_off
from prawnstock.engine.settings.files import Described
from prawnstock.engine.stages import (
    CALCULATION,
    CALCULATION_KEYS,
    PRESENTATION_SECTIONS,
    stages_to_advice,
)
from prawnstock.engine.study import validate
from prawnstock.engine.tables import Tables, stage_tables
from prawnstock.engine.tracking.fingerprint import fingerprint
from prawnstock.engine.tracking.keys import Key, key_of, stands_for
from prawnstock.engine.tracking.receipts import read_receipt
from prawnstock.engine.wording import listed
from prawnstock.errors import ArtifactError, PrawnstockError

_STEPS = ["code", "settings", "revised_data", "new_years"]
_QUANTITIES = ["b_over_bmsy", "tae", "tac"]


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
    key, old_year = key_of(release.folder, study), int(release.manifest.fisheries[name].year or 0)
    then = release.settings_beside(name, now, key)
    revised = _files_changed(release, name, files, key) or _reading(then) != _reading(now)
    same_rule = _has_rule(release, now, study, key)
    old_history, history = release.table(name, "history/findings"), tables["history/findings"]
    history = history[history["year"] < old_year]

    def rerun(step: str, settings: Fishery, data: Fishery, folder: Path) -> np.ndarray:
        values = settings.plain()
        values.update(dict.fromkeys(PRESENTATION_SECTIONS))
        if "growth" not in stages_to_advice(values):
            values["growth"] = None  # it has no part in the advice, and `data` may lack its input
        if own := settings.advice and settings.advice.function:
            if step == "code" and not same_rule:
                raise PrawnstockError(
                    "The study's own rule has changed, and the old one is not run."
                )
            values["advice"]["function"] = str(study.resolve() / own)
        values["inputs"] = data.plain()["inputs"]
        values["calendar"]["assessment_year"] = old_year
        past = {"history/findings": old_history if step == "code" else history}
        fishery = validate(values, Fishery, "settings").without_draws()
        results = calculate(
            fishery, folder, stages_to_advice(fishery.plain()), past, memo and memo / step
        )
        return _figures(results["advice/summary"])

    def on_released_data(step: str, settings: Fishery) -> np.ndarray:
        if release.has_inputs(name):
            return rerun(step, settings, release.settings_on_own_inputs(name), release.folder)
        if revised:
            raise PrawnstockError(f"Release {release.name} is public, and lacks its inputs.")
        return rerun(step, settings, now, study)  # the study's files are the released ones

    changes: dict[str, Callable[[], np.ndarray]] = {}
    if _code_changed(release, name):
        changes["code"] = lambda: on_released_data("code", then)
    if not same_rule or _settings_changed(then, old_history, now, history):
        changes["settings"] = lambda: on_released_data("settings", now)
    if revised:
        changes["revised_data"] = lambda: rerun("revised_data", now, now, study)
    if last := "new_years" if year != old_year else next(reversed(changes), None):
        changes[last] = lambda: _figures(tables["advice/summary"])
    rows = _walk(changes, _figures(release.table(name, "advice/summary")))
    steps = pd.DataFrame(rows).assign(release=release.name, year=old_year)
    steps.loc[steps["step"] == "new_years", "year"] = year
    return stage_tables("bridge", steps=steps)


def _walk(changes: Mapping[str, Callable[[], np.ndarray]], level: np.ndarray) -> list[dict]:
    """A row for each step. `changes` calculates the figures after those that changed anything.

    A step that cannot run alone is counted in the next that has a change and can run. The rows
    between them have no level.
    """
    unknown, nothing = np.full(level.size, np.nan), 0 * level
    rows = [_row("release", "released", level, unknown)]
    waiting: list[str] = []
    for step in counted_off(_STEPS, "steps"):
        if step not in changes:
            rows.append(_row(step, "unchanged", unknown if waiting else level, nothing))
            continue
        try:
            after = changes[step]()
        except ArtifactError:
            raise
        except PrawnstockError as error:
            rows.append(_row(step, "not_separable", unknown, unknown, str(error)))
            waiting.append(step)
            continue
        moved = np.nan_to_num(after - level).any()
        cause = f"It includes the effect of {listed(waiting)}." if waiting else ""
        rows.append(_row(step, "changed" if moved else "unchanged", after, after - level, cause))
        level, waiting = after, []
    return rows


def _row(step: str, outcome: str, level: np.ndarray, change: np.ndarray, cause: str = "") -> dict:
    return {
        "step": step,
        "outcome": outcome,
        **dict(zip(_QUANTITIES, level, strict=True)),
        **{f"{name}_change": value for name, value in zip(_QUANTITIES, change, strict=True)},
        "cause": cause,
    }


def _figures(summary: pd.DataFrame) -> np.ndarray:
    if summary.empty:
        raise PrawnstockError("With this change alone, the year has too few boat days to assess.")
    return summary.set_index("quantity")["value"].reindex(_QUANTITIES).to_numpy()


def _latest(releases: Sequence[Release], name: str) -> Release:
    """The last release of the last year; of its two forms, the full one, which has the inputs."""

    def identity(release: Release) -> tuple[str, dict]:
        """All that the advice follows from. Its figures would not do, as one form rounds them."""
        manifest, history = release.manifest, release.table(name, "history/findings")
        return manifest.key_id or manifest.fisheries[name].cycle, history.to_dict("list")

    last = max(releases, key=lambda r: (r.manifest.fisheries[name].year or 0, r.manifest.created))
    full = [r for r in releases if not r.manifest.public and identity(r) == identity(last)]
    return full[-1] if full else last


def _files_changed(release: Release, name: str, files: Mapping[str, str], key: Key | None) -> bool:
    """Whether the raw files, given by their digests, may differ from the released ones."""
    paths = release.originals(name, files, key)
    released = {
        paths.get(path, path): release.manifest.files[kept].sha256
        for path, kept in release.manifest.fisheries[name].inputs.items()
    }
    return set(files) != set(released) or not all(
        stands_for(released[path], sha256, key) for path, sha256 in files.items()
    )


def _has_rule(release: Release, now: Fishery, study: Path, key: Key | None) -> bool:
    """Whether the file of the study's own rule, if it has one, is as it was released."""
    kept = [
        file.sha256 for name, file in release.manifest.files.items() if name.startswith("rules/")
    ]
    return all(
        any(stands_for(sha256, file_digest(study / name), key) for sha256 in kept)
        for name in (now.advice.code_files() if now.advice else ())
    )


def _settings_changed(
    then: Fishery, old_history: pd.DataFrame, now: Fishery, history: pd.DataFrame
) -> bool:
    return _method(then, old_history) != _method(now, history)


def _reading(fishery: Fishery) -> dict:
    """The settings that say how the files are read, and not who made them or may see them."""
    return {
        name: table and {k: v for k, v in table.items() if k not in Described.model_fields}
        for name, table in fishery.plain()["inputs"].items()
    }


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
