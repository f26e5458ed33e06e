"""Repeat the calculation with some settings changed (Plagányi et al. 2022, Table 4)."""

import shutil
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.pipeline import run_step
from prawnstock.engine.progress import counted_off
from prawnstock.engine.schemas.names import BASE_CASE, USABLE
from prawnstock.engine.settings.overrides import setting_at
from prawnstock.engine.stages import stages_to_advice, steps_of, tables_read
from prawnstock.engine.tables import TABLES, Tables, tables_of, whole_stage
from prawnstock.errors import ArtifactError, InputError, PrawnstockError
from prawnstock.stocks.choice import advising, models_of
from prawnstock.stocks.size_structured import same_data

# These settings change `sufficiency/periods`, but nothing that those stages take from it.
_SPARED = dict.fromkeys(
    ("sufficiency.min_days_period", "sufficiency.low_data_years"), ("split", "power")
)
# Their tables of parameters lack the recruitments, or have reference points too.
_COUNTED_IN_THE_FIT = ("size_structured", "biomass_dynamics")
_HEADLINES = ["b_current", "b_over_bmsy", "b_over_bmey", "f_multiplier", "predicted_catch"]
_ESTIMATE = ["value", "lower", "upper"]


def run_sensitivities(
    fishery: Fishery,
    tables: Tables,
    memo: Path | None = None,
    tell: Callable[[str], None] = print,
    digests: Mapping[str, str] | None = None,
) -> Tables:
    """The `sensitivities/` tables, from the base case's.

    With `memo`, only new cases are fitted. `digests` is as for `calculate`.
    """
    cases = fishery.sensitivities or {}
    for folder in memo.glob("*") if memo else ():
        if folder.is_dir() and folder.name not in cases:
            shutil.rmtree(folder)
    outcomes = [_outcome(BASE_CASE, fishery, tables, fishery, tables, "")]
    fitted = tables["assessment/fit"]["status"].item() in USABLE
    for name, changes in counted_off(cases.items() if fitted else (), "cases"):
        own, absent, ran = dict(tables), fishery.absent_sections(changes), list[str]()
        changed = fishery if absent else fishery.with_changes(changes).without_draws()
        needed, failure = stages_to_advice(changed.plain()), ""
        if absent:
            failure = f'The study has no section "{absent[0]}".'
        elif idle := _unused_sections(changed, changes, needed):
            failure = f'The advice does not use the section "{idle[0]}", so it cannot change.'
        elif _strands_catchability(fishery, changed, changes):
            failure = "It changes the standard boat day, so it needs its own " + (
                "catchability for each species."
                if fishery.size_structured
                else "assessment.catchability."
            )
        else:
            spared = set.intersection(*(set(_SPARED.get(key, ())) for key in changes))
            spared.add("ledger")  # which the fit waits for, and takes nothing from
            try:
                _repeat(
                    fishery,
                    changed,
                    needed - spared,
                    own,
                    memo and memo / name,
                    ran.append,
                    digests,
                )
            except ArtifactError:
                raise
            except InputError as error:  # which may quote a record, and the summary is public
                failure = "The inputs do not suit it. See logs/run_sensitivities.log."
                tell(f"{name} failed. {error}")
            except PrawnstockError as error:
                failure = str(error)
        if "assessment" in ran:
            tell(f"fitted {name}")
        outcomes.append(_outcome(name, changed, own, fishery, tables, failure))
    summary, parameters, biomass = zip(*outcomes, strict=True)
    frames = {"parameters": parameters, "biomass": biomass}
    return whole_stage(
        "sensitivities",
        summary=pd.DataFrame(summary, columns=list(TABLES["sensitivities/summary"].columns)),
        **{n: pd.concat([TABLES[f"sensitivities/{n}"].empty(), *f]) for n, f in frames.items()},
    )


def _repeat(
    base: Fishery,
    changed: Fishery,
    stages: set[str],
    tables: Tables,
    memo: Path | None,
    on_run: Callable[[str], None],
    digests: Mapping[str, str] | None,
) -> None:
    """Turn the base case's `tables` into the case's, running only the stages that it bears on."""
    before, after, known = base.plain(), changed.plain(), dict(digests or {})
    had, has = steps_of(before), steps_of(after)
    moved = {name for step in set(had) - set(has) for name in tables_of(step.folder)}
    for name in moved:
        tables.pop(name, None)
        known.pop(name, None)
    for step in (step for step in has if step.folder in stages):
        if (
            step not in had
            or any(setting_at(before, key) != setting_at(after, key) for key in step.settings)
            or moved & tables_read(step.reads, before, had)
            or moved & tables_read(step.reads, after, has)
        ):
            old = {name: tables.pop(name, None) for name in tables_of(step.folder)}
            run_step(step, after, tables, known, Path(), memo, on_run)
            moved |= {name for name, table in old.items() if not tables[name].equals(table)}


def _unused_sections(changed: Fishery, changes: Mapping, needed: set[str]) -> list[str]:
    """The sections of these changes, if none of them feeds the advice."""
    sizes, economics = changed.size_structured, changed.bio_economics
    used = {
        **dict.fromkeys(models_of(changed.plain().get)[1:], False),
        "growth": "growth" in needed,
        "survey_indices": sizes and sizes.surveys_from != "input",
        "banana": economics and (economics.banana or economics.shares_fleet),
        "replay": "replay.leads" in changes or (changed.replay and changed.replay.leads),
    }
    sections = [key.partition(".")[0] for key in changes]
    return [] if any(used.get(name, True) for name in sections) else sections


def _strands_catchability(fishery: Fishery, changed: Fishery, changes: Mapping) -> bool:
    """A fixed q belongs to the boat days of one base year."""
    fixed = (
        fishery.assessment
        and fishery.assessment.catchability
        and "assessment.catchability" not in changes
    )
    if fishery.size_structured:
        before = fishery.size_structured.species
        after = (changed.size_structured or fishery.size_structured).species
        fixed = any(after[name].catchability == own.catchability for name, own in before.items())

    def standard_day(of: Fishery) -> int | None:
        return of.power.base_year if of.power and of.power.applied else None

    return bool(fixed and standard_day(fishery) != standard_day(changed))


def _outcome(
    name: str, fishery: Fishery, tables: Tables, base: Fishery, base_tables: Tables, failure: str
) -> tuple[dict, pd.DataFrame | None, pd.DataFrame | None]:
    changes: Mapping = (base.sensitivities or {}).get(name, {})
    row = {
        "case": name,
        "changes": "; ".join(f"{key}: {_shown(value)}" for key, value in changes.items()),
        "failure": failure,
        "comparable": False,
        "leans_on_floor": False,
    }
    if not failure and tables["advice/summary"].empty:
        row["failure"] = tables["assessment/fit"]["reason"].item()
    if row["failure"]:
        return row, None, None
    fit, summary = tables["assessment/fit"].iloc[0], tables["advice/summary"].set_index("quantity")
    biomass = _biomass(tables, summary)
    count = (tables["assessment/parameters"]["treatment"] != "fixed").sum()
    if advising(fishery.plain().get) in _COUNTED_IN_THE_FIT:
        count = fit["parameters"]
    row |= summary["value"].reindex(_HEADLINES).to_dict() | {
        "objective": fit["objective"],
        "parameters": count,
        "aic": 2 * (fit["objective"] + count),
        "comparable": _same_likelihood(fishery, tables, base, base_tables),
        "leans_on_floor": fit["leans_on_floor"],
        "b_over_first_year": biomass["b_over_bmsy"].iloc[-1] / biomass["b_over_bmsy"].iloc[0],
    }
    for limit in summary.index.intersection(["tae", "tac"]):
        row |= (
            summary.loc[limit, _ESTIMATE]
            .set_axis([limit, f"{limit}_lower", f"{limit}_upper"])
            .to_dict()
        )
    parameters = tables["assessment/parameters"]
    parameters = parameters.loc[
        ~parameters["name"].str.startswith("deviation_"), ["name", "estimate", "se"]
    ]
    return row, parameters.assign(case=name), biomass.assign(case=name)


def _biomass(tables: Tables, summary: pd.DataFrame) -> pd.DataFrame:
    """A fit that leaves the scale open has a status alone. The optimum gives none by year."""
    biomass = tables["assessment/trajectory"][["year", "spawning_biomass_t"]]
    status = tables["advice/series"].query("quantity == 'b_over_bmsy' and not projected")
    if len(status):
        status = status[["year"]].assign(b_over_bmsy=status["value"])
        return status.merge(biomass, how="left")
    return biomass.assign(b_over_bmsy=biomass["spawning_biomass_t"] / summary.loc["b_msy", "value"])


def _shown(value: object) -> str:
    text = str(value).replace("'", "")
    return text.lower() if isinstance(value, bool) else text if len(text) < 60 else "changed"


def _same_likelihood(fishery: Fishery, tables: Tables, base: Fishery, base_tables: Tables) -> bool:
    """AIC compares fits to the same data. The penalty's constant, which σR changes, is left out."""
    if fishery.size_structured and base.size_structured:
        return same_data(fishery.size_structured, tables, base.size_structured, base_tables)

    def basis(of: Fishery) -> tuple:
        """All but the data that must agree. Priors are part of the biomass model's objective."""
        if (model := advising(of.plain().get)) == "assessment":
            own = of.assessment
            return own.recruitment, own.full_weight_days, own.estimation.method
        if model == "delay_difference":
            return (of.delay_difference.driven_by,)
        own = of.biomass_dynamics
        return own.method, own.priors, own.shape == "free", own.starting_depletion_sd

    data = {
        "assessment/observations": "observed",
        "assessment/indices": "observed",
        "cpue/index": "catch_t",
    }
    return basis(fishery) == basis(base) and all(
        np.array_equal(tables[name][column], base_tables[name][column])
        for name, column in data.items()
        if name in tables
    )
