"""The operating models that stand for the true stock, as the tables of `operating_models/`."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from prawnstock.engine.progress import counted_off
from prawnstock.engine.settings.base import Years
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.engine.wording import listed, year_ranges
from prawnstock.errors import SettingsError
from prawnstock.review.mse import conditioning
from prawnstock.review.mse.climate import is_recorded
from prawnstock.review.mse.conditioning import Conditioned
from prawnstock.review.mse.months import (
    monthly_assessment,
    monthly_biology,
    monthly_index,
    monthly_problem,
)
from prawnstock.review.mse.recruitment import past_recruitment, shift_to_past_mean
from prawnstock.review.mse.settings import OperatingSettings
from prawnstock.review.mse.target import Pattern, effort_pattern, steady_target
from prawnstock.stocks.fit_tables import cells
from prawnstock.stocks.production import FLOOR_STARTS, Outlook, Problem, State
from prawnstock.stocks.production.settings import AssessmentSettings, BiologySettings


def fit_operating_models(
    monthly: pd.DataFrame,
    power: pd.DataFrame,
    climate: pd.DataFrame | None,
    biology: BiologySettings,
    assessment: AssessmentSettings,
    reference: Years,
    mey_over_msy: float,
    limit_over_msy: float,
    seasons: list[tuple[int, int]],
    settings: OperatingSettings,
    *,
    deviations: pd.DataFrame | None = None,
    has_indices: bool = False,
) -> Tables:
    """The `operating_models/` tables, from `cpue/monthly`, `power/series` and the wet seasons.

    Models that are given need `ingest/operating_deviations` too.
    """
    power = _until(power, settings.last_year)
    notes, index = Notes(), monthly_index(monthly, power, settings.min_boat_days)
    years = power["year"].to_numpy()
    future = _Future(
        _reference_years(reference, years, settings),
        effort_pattern(index, seasons, settings.pattern_years),
        power["fishing_power"].iloc[-1],
        settings.future_recruitment == "resampled",
    )
    notes.note(
        f"BMEY is each model's mean spawning biomass of {future.reference}, and future effort is "
        f"shared among months as in {year_ranges(future.pattern.years)}."
    )
    _note_what_is_left_out(years, climate, biology, assessment, notes)
    if has_indices:
        notes.note(
            "The operating models are fitted to the CPUE alone, and not to inputs.abundance. The "
            "closed loop's assessment keeps those indices' past values, and gets no new ones."
        )

    rows, frames = [], []
    for name, spec in counted_off(settings.models.items(), "operating models"):
        own_biology = monthly_biology(biology, spec, settings)
        own_assessment = monthly_assessment(assessment, spec, settings)
        row: dict[str, Any] = {
            "model": name,
            "climate": spec.climate,
            "steepness": own_biology.steepness,
            "recruitment_sigma": own_assessment.recruitment.sigma,
            "failure": "",
        }
        rows.append(row)
        if climate is None and spec.climate != "none":
            row["failure"] = "It needs inputs.soi and inputs.rainfall, or inputs.climate_phases."
            continue
        problem = monthly_problem(index, climate, own_biology, own_assessment, spec, settings)
        found = (
            conditioning.given(name, problem, spec.given, deviations, future.reference.holds(years))
            if spec.given
            else conditioning.fitted(problem, own_assessment.estimation)
        )
        if isinstance(found, str):
            row["failure"] = found
            continue
        tables = _history(problem, found)
        b_mey, f_target, tables["state"] = future.of(name, problem, found, notes)
        objective = tables["objective"]["value"].sum()
        row |= {
            "objective": objective,
            "parameters": found.estimated,
            "aic": None if found.estimated is None else 2 * (objective + found.estimated),
            "observations": problem.model.fitted.sum(),
            "highest_harvest": found.values["harvest_sought"].max(),
            "b_mey": b_mey,
            "b_msy": b_mey / mey_over_msy,
            "b_lim": b_mey / mey_over_msy * limit_over_msy,
            "f_target": f_target,
        }
        frames.append({key: table.assign(model=name) for key, table in tables.items()})
    fits = pd.DataFrame(rows, columns=list(TABLES["operating_models/fits"].columns))
    for model in fits[fits["failure"] != ""].itertuples():
        notes.note(f"The operating model {model.model} is left out. {model.failure}")
    if len(low := fits["model"][fits["highest_harvest"] > FLOOR_STARTS]):
        notes.note(
            f"The stock of {listed(low)} is probably too small: a month's catch takes it to the "
            "model's floor."
        )
    joined = {key: pd.concat(own[key] for own in frames) for key in (frames[0] if frames else ())}
    return whole_stage("operating_models", fits=fits, **joined, notes=notes.table())


def _until(power: pd.DataFrame, last_year: int | None) -> pd.DataFrame:
    if last_year and last_year > power["year"].max():
        raise SettingsError(
            f"mse.operating.last_year is {last_year}, but the data end in {power['year'].max()}. "
            "Lower it, or leave it out."
        )
    return power[power["year"] <= last_year] if last_year else power


def _reference_years(advised: Years, years: np.ndarray, settings: OperatingSettings) -> Years:
    if settings.reference_from:
        return Years(first=min(settings.reference_from, years[-1]), last=years[-1])
    if advised.last > years[-1] and settings.last_year:
        raise SettingsError(
            f"The operating models end in {years[-1]}, before advice.reference_years do. Set "
            "mse.operating.reference_from."
        )
    return advised


def _note_what_is_left_out(
    years: np.ndarray,
    climate: pd.DataFrame | None,
    biology: BiologySettings,
    assessment: AssessmentSettings,
    notes: Notes,
) -> None:
    if climate is not None and len(unknown := years[1:][~is_recorded(climate.reindex(years[1:]))]):
        notes.note(
            f"The SOI or the rainfall of {year_ranges(unknown)} is not recorded, and so has no "
            f"effect."
        )
    plain: dict = {
        "catchability": None,
        "observation_sigma": None,
        "hyperstability": 1,
        "estimate": [],
    }
    dropped = [name for name, usual in plain.items() if getattr(assessment, name) != usual]
    dropped += ["recruitment priors"] * bool(assessment.recruitment.prior_years)
    if dropped := dropped + ["recruitment_shape"] * (biology.recruitment_shape != 1):
        names = listed(name.replace("_", " ") for name in dropped)
        notes.note(f"The operating models do not follow the assessment in its {names}.")


def _history(problem: Problem, found: Conditioned) -> Tables:
    """No observation is stored, so that the report can take them only from `disclosure/`."""
    model, values = problem.model, found.values
    predicted = np.asarray(model.as_observed(values["predicted_cpue"]))
    cpue = cells(problem.years, predicted if model.effort_shares is None else predicted[:, 0])
    cpue = cpue.assign(predicted=predicted.ravel(), fitted=model.fitted.ravel())
    return {
        "parameters": found.parameters,
        "biomass": pd.DataFrame(
            {"year": problem.years, "spawning_biomass_t": values["spawning_biomass_t"]}
        ),
        "objective": found.objective,
        "cpue": cpue[cpue["predicted"] > 0].rename(columns={"period": "month"}),
        "recruitment": past_recruitment(problem, found.x),
    }


@dataclass(frozen=True)
class _Future:
    """What the models' projections have in common."""

    reference: Years
    pattern: Pattern
    fishing_power: float
    resampled: bool

    def of(
        self, name: str, problem: Problem, found: Conditioned, notes: Notes
    ) -> tuple[float, float, pd.DataFrame]:
        """A model's BMEY, its target F, and the numbers that its projections start from."""
        values, is_reference = found.values, self.reference.holds(problem.years)
        availability = values["availability"][problem.years == self.pattern.years[-1]][0]
        self.pattern.check_against(availability)
        outlook = Outlook(
            problem.model.unit_stock.scaled(values["k_t"]).stock,
            State(values["survivors"], values["spawned_t"]),
            availability,
            self.pattern.shares,
        )
        past = past_recruitment(problem, found.x)
        b_mey = values["spawning_biomass_t"][is_reference].mean()
        f_target = steady_target(outlook, past["multiplier"].mean() if self.resampled else 1, b_mey)
        if f_target is None:
            f_target = values["fished_proportion"][is_reference].mean()
            notes.note(
                f"No steady effort holds {name} at its BMEY, so its target is the mean of "
                f"{self.reference}."
            )
        state = {
            **{key: part for key, part in outlook.stock._asdict().items() if part is not None},
            **outlook.state._asdict(),
            "availability": availability,
            "effort_shares": self.pattern.shares,
            "catchability": values["catchability"],
            "observation_sigma": values["observation_sigma"],
            "environment": found.x[-1],
            "fishing_power": self.fishing_power,
            "last_catch_t": problem.model.catch_t[-1].sum(),
            "last_multiplier": past["multiplier"].iloc[-1],
        }
        if self.resampled:
            state["deviations"] = np.sort(past["deviation"])
            state["recruitment_shift"] = shift_to_past_mean(past)
        numbers = [(key, i, v) for key, part in state.items() for i, v in enumerate(np.ravel(part))]
        return b_mey, f_target, pd.DataFrame(numbers, columns=["quantity", "position", "value"])
