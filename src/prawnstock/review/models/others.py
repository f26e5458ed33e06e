"""What each model of the stock would advise, by the study's own rule, and how well it fits."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from prawnstock.engine.pipeline import run_step
from prawnstock.engine.stages import steps_of
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.errors import ArtifactError, InputError, PrawnstockError, TrustError
from prawnstock.harvest.hockey_stick.settings import AdviceSettings
from prawnstock.stocks.choice import MODELS, models_of

# The checks come first, so that a fit which gives no advice still has them.
_OWN_STAGES = ("assessment", "diagnostics", "yields", "advice")


def side_by_side(
    settings: Mapping[str, Any],
    tables: Tables,
    study: Path = Path(),
    memo: Path | None = None,
    tell: Callable[[str], None] = print,
) -> Tables:
    """The `models/` tables, from `Fishery.plain()` and the tables of the model that advises."""
    chosen, *others = models_of(settings.get)
    if tables["advice/summary"].empty:
        return whole_stage("models")
    found = {chosen: (tables, "")}
    for name in others:
        found[name] = _run(name, settings, tables, study, memo and memo / name, tell)
    frames: dict[str, list[pd.DataFrame]] = {}
    for name, (own, failure) in found.items():
        for table, rows in _rows(own, failure, name == chosen):
            frames.setdefault(table, []).append(rows.assign(model=name))
    joined = {name: pd.concat(own) for name, own in frames.items()}
    notes = Notes()
    for caution in _disagreements(chosen, joined["summary"], joined["fits"]):
        notes.caution(caution)
    return whole_stage("models", **joined, notes=notes.table())


def _run(
    name: str,
    settings: Mapping[str, Any],
    tables: Tables,
    study: Path,
    memo: Path | None,
    tell: Callable[[str], None],
) -> tuple[Tables, str]:
    """Its tables, and why they stop short. The bio-economic optimum serves no other model."""
    changed = {**settings, "advising_model": name, "replay": None}
    if settings["bio_economics"]:
        changed |= {"bio_economics": None, "advice": AdviceSettings().model_dump(mode="json")}
    own = {n: table for n, table in tables.items() if n.partition("/")[0] not in _OWN_STAGES}
    steps = {step.folder: step for step in steps_of(changed)}
    try:
        for folder in filter(steps.get, _OWN_STAGES):
            run_step(steps[folder], changed, own, {}, study, None if folder == "advice" else memo)
    except (ArtifactError, TrustError):
        raise
    except InputError as error:  # which may quote a record, and the table is public
        tell(f"{name} failed. {error}")
        return own, "The inputs do not suit it. See logs/compare_models.log."
    except PrawnstockError as error:
        return own, str(error)
    return own, ""


def _rows(own: Tables, failure: str, advises: bool) -> Iterator[tuple[str, pd.DataFrame]]:
    fit: dict[str, Any] = {"advises": advises, "failure": failure, "passed": None, "failed": None}
    if (checks := own.get("diagnostics/checks")) is not None:
        fit |= {
            f"{outcome}ed": (checks["outcome"] == outcome).sum() for outcome in ("pass", "fail")
        }
        yield "checks", checks[list(TABLES["models/checks"].columns)[1:]]
    yield "fits", pd.DataFrame([fit])
    if failure:
        return
    yield "summary", own["advice/summary"]
    status = own["advice/series"].query("quantity == 'b_over_bmsy' and not projected")
    yield "status", status[["year", "value", "lower", "upper"]]
    if not advises:
        notes = pd.concat(own[f"{stage}/notes"] for stage in ("assessment", "advice"))
        yield "cautions", notes.loc[notes["level"] == "caution", ["message"]]


def _disagreements(chosen: str, summary: pd.DataFrame, fits: pd.DataFrame) -> Iterator[str]:
    """Where a model's median is outside the interval of the one that advises, and the reverse."""
    for name in fits.loc[fits["failure"] != "", "model"]:
        yield f"The {MODELS[name]} model gives no advice, so it neither supports nor doubts this."
    rows = summary.set_index(["quantity", "model"])
    for quantity, words in (("b_over_bmsy", "the status"), ("tac", "the catch to advise")):
        if (quantity, chosen) not in rows.index:
            continue
        ours = rows.loc[quantity, chosen]
        for name, other in rows.loc[quantity].drop(chosen).iterrows():
            if _outside(other["value"], ours) and _outside(ours["value"], other):
                yield (
                    f"The {MODELS[name]} model disagrees on {words}: each model's figure is "
                    "outside the other's interval. So the choice of model matters more than they "
                    "show."
                )


def _outside(value: float, estimate: pd.Series) -> bool:
    return bool(value < estimate["lower"] or value > estimate["upper"])
