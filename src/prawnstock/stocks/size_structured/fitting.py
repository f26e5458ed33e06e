"""Fit the size-structured model (Jarrett et al. 2023), or record why no fit can be used."""

import numpy as np
import pandas as pd
from scipy import linalg

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.settings.common import Species
from prawnstock.engine.tables import Notes, Tables
from prawnstock.numerics import estimation
from prawnstock.numerics.estimation import Estimate
from prawnstock.stocks import fit_tables as tables
from prawnstock.stocks.size_structured.catch_errors import with_catch_errors
from prawnstock.stocks.size_structured.data import Read
from prawnstock.stocks.size_structured.model import SHAPES
from prawnstock.stocks.size_structured.settings import SizeStructuredSettings
from prawnstock.stocks.size_structured.subject import SizeSubject

_SERIES = ("recruits_millions", "spawners_millions", "spawning_biomass_t")
_LOOSE_ALPHA = 1.5


def assess_sizes(
    read: Read,
    species: Species,
    settings: SizeStructuredSettings,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Tables:
    """The `assessment/` tables. A name that starts with no species is of both together."""
    periods, notes = read("sufficiency/periods"), Notes()
    last = periods.sort_values("year").iloc[-1]  # type: ignore[union-attr]
    year = int(last["year"])
    if not last["year_sufficient"]:
        return tables.stage_of(
            year, "not_run", f"{year} has too few boat days for an assessment.", notes
        )
    return assess_subject(SizeSubject.of(read, species, settings, notes, fishing_year), year, notes)


def assess_subject(subject: SizeSubject, year: int, notes: Notes) -> Tables:
    settings, limits = subject.settings, subject.settings.estimation
    fit, models = subject.fit(), subject.models.values()
    statistics = {
        "objective": fit.objective,
        "max_gradient": fit.max_gradient,
        "observations": sum(
            (m.catch_t > 0).sum() + m.indices.week.size + m.compositions.week.size + m.tags.sex.size
            for m in models
        ),
        "parameters": subject.parameters.free.sum(),
    }
    state = pd.DataFrame(
        {"position": range(fit.x.size), "quantity": subject.parameters.names, "value": fit.x}
    )
    if fault := fit.fault(limits.max_gradient):
        return tables.stage_of(
            year, "failed", f"The fit did not converge. {fault}", notes, statistics
        )

    assert fit.covariance is not None
    parameters, derived, objective, biomass, covariances = [], [], [], [], []
    for i, (name, model, x) in enumerate(subject.each(fit.x)):
        own = slice(i * x.size, (i + 1) * x.size)
        covariances.append(
            with_catch_errors(model, x, fit.covariance[own, own], settings.catch_errors)
        )
        estimates = estimation.delta_method(tables.everything, model, x, covariances[-1])
        free = subject.parameters.free[own][: len(SHAPES)]
        parameters += [
            _parameters(
                [f"{name}_{shape}" for shape in SHAPES],
                estimates["shapes"],
                free,
                limits.interval_level,
            ),
            _parameters(
                [f"{name}_month_{m}" for m in subject.fishing_year.months],
                estimates["monthly"],
                np.ones(12, bool),
                limits.interval_level,
            ),
        ]
        for quantity in _SERIES:
            years = subject.years[0] + np.arange(estimates[quantity].value.size)
            table = tables.series_table(years, estimates, {quantity: "log"}, limits.interval_level)
            derived.append(table.assign(quantity=f"{name}_{quantity}"))
        parts = tables.objective_table(estimates)
        objective.append(parts.assign(component=f"{name}_" + parts["component"]))
        biomass.append(estimates["spawning_biomass_t"])
        low, high = subject.ricker(model, x).alpha_range
        if settings.stock_recruit == "exact_likelihood" and high > _LOOSE_ALPHA * low:
            notes.caution(
                f"The Ricker curve of {name} is poorly known: its α could be {low:.3g} to "
                f"{high:.3g} recruits a spawner, by how the autocorrelation is taken. One more "
                f"year could move MSY and the status far. size_structured.stock_recruit: two_step "
                f"is steadier."
            )
    values, errors = np.array([(own.value, own.se) for own in biomass]).swapaxes(0, 1)
    total = Estimate(values.sum(axis=0), np.linalg.norm(errors, axis=0), np.empty(0))
    derived.append(
        tables.series_table(
            subject.years, {_SERIES[2]: total}, {_SERIES[2]: "log"}, limits.interval_level
        )
    )
    return tables.stage_of(
        year,
        "converged",
        tables.CONVERGED,
        notes,
        statistics,
        objective=pd.concat(objective),
        parameters=pd.concat(parameters),
        derived=pd.concat(derived),
        trajectory=tables.trajectory_of(derived[-1]),
        state=state,
        covariance=tables.covariance_table(linalg.block_diag(*covariances)),
    )


def _parameters(names: list[str], own: Estimate, free: np.ndarray, level: float) -> pd.DataFrame:
    errors = dict(zip(("se", "lower", "upper"), (own.se, *own.interval(level, "log")), strict=True))
    return pd.DataFrame(
        {
            "name": names,
            "estimate": own.value,
            **{column: np.where(free, values, np.nan) for column, values in errors.items()},
            "treatment": np.where(free, "estimated", "fixed"),
        }
    )
