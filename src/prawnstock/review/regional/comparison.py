"""The fits with and without each driver, by AIC and by their skill at hindcasting."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from prawnstock.engine.tables import TABLES, Notes, Tables
from prawnstock.engine.wording import counted, listed
from prawnstock.numerics.estimation.nested import NestedFit
from prawnstock.numerics.normal import z_of
from prawnstock.review.diagnostics import mase
from prawnstock.review.regional.settings import NO_DRIVER, OTHER_STOCK, TOGETHER
from prawnstock.review.regional.state import state_of
from prawnstock.review.regional.subject import MAX_GRADIENT, RegionalSubject

_FEWEST_TO_LEARN_FROM = 7


@dataclass(frozen=True)
class Candidate:
    name: str
    drivers: tuple[str, ...]
    stock: str
    fit: NestedFit
    parameters: int
    """Recruitments that are integrated out do not count."""

    @property
    def failure(self) -> str:
        if np.isnan(self.fit.objective):
            return "The likelihood could not be worked out at the starting values."
        return self.fit.fault(MAX_GRADIENT)

    @property
    def aic(self) -> float:
        return np.nan if self.failure else 2 * (self.fit.objective + self.parameters)


def candidate(
    subject: RegionalSubject,
    name: str = NO_DRIVER,
    drivers: tuple[str, ...] = (),
    near: Candidate | None = None,
    stock: str | None = None,
) -> Candidate:
    model = subject.model_of(stock)
    fit = subject.fit(drivers, near.fit if near else None, model)
    count = subject.parameters(drivers).free.sum()
    count += 0 if model.integrated else fit.x.size - subject.size
    return Candidate(name, drivers, stock or subject.settings.spawning_stock, fit, int(count))


def compare(subject: RegionalSubject) -> tuple[dict[str, Candidate], Candidate | None]:
    """Every fit by name, and the chosen one, which is None if that with no driver failed."""
    base, settings = candidate(subject), subject.settings
    if base.failure:
        return {base.name: base}, None
    singles = [candidate(subject, name, (name,), base) for name in settings.drivers]
    supported = [own for own in singles if own.aic < base.aic - settings.min_aic_gain]
    fits, chosen = [base, *singles], min([base, *supported], key=lambda own: own.aic)
    joined = None
    # A further driver must earn its place beside those that are kept already.
    while left := [own.name for own in supported if own.name not in chosen.drivers]:
        trials = (candidate(subject, TOGETHER, (*chosen.drivers, name), chosen) for name in left)
        trial = min(trials, key=lambda own: np.nan_to_num(own.aic, nan=np.inf))
        if not trial.aic < chosen.aic - settings.min_aic_gain:
            joined = joined or trial
            break
        chosen = joined = trial
    fits += [joined] if joined else []
    if len(subject.catches.regions) > 1 and settings.spawning_stock != "none":
        other = "shared" if settings.spawning_stock == "local" else "local"
        fits.append(candidate(subject, OTHER_STOCK, chosen.drivers, chosen, other))
    return {own.name: own for own in fits}, chosen


def hindcast(
    subject: RegionalSubject, own: Candidate, peels: int, effort: np.ndarray
) -> pd.DataFrame | None:
    """A year's catch is predicted from its effort and drivers. None if any refit fails."""
    catches, rows, fit = subject.catches, [], own.fit
    observed = catches.catch_t.sum(axis=2)
    for year in reversed(range(catches.years.size - peels, catches.years.size)):
        model = subject.model_of(own.stock, year)
        fit = subject.fit(own.drivers, fit, model, errors=False)
        if fit.on_bound or not fit.converged(MAX_GRADIENT):
            return None
        predicted = state_of(model, fit.x).catch_t[:, year].sum(axis=1)
        for i in np.flatnonzero(observed[:, year - 1 : year + 1].all(axis=1)):
            naive = observed[i, year - 1] / effort[i, year - 1] * effort[i, year]
            ratios = observed[i, year] / predicted[i], observed[i, year] / naive
            rows.append((own.name, catches.regions[i], catches.years[year], *ratios))
    return pd.DataFrame(rows, columns=list(TABLES["regional/hindcast"].columns))


def comparison_tables(
    subject: RegionalSubject, fits: dict[str, Candidate], chosen: Candidate | None, notes: Notes
) -> Tables:
    settings, base = subject.settings, fits[NO_DRIVER]
    hindcasts = _hindcasts(subject, fits, notes) if chosen and subject.model.integrated else {}
    skill = {n: mase(1.0, t["over_model"], t["over_naive"]) for n, t in hindcasts.items()}
    rows = [
        {
            "model": name,
            "drivers": listed(own.drivers),
            "spawning_stock": own.stock,
            "objective": np.nan if own.failure else own.fit.objective,
            "parameters": own.parameters,
            "aic": own.aic,
            "aic_change": own.aic - base.aic,
            "mase": skill.get(name, np.nan),
            "chosen": own is chosen,
            "failure": own.failure,
        }
        for name, own in fits.items()
    ]
    effects = [
        (
            name,
            driver.acts_on,
            *np.exp(effect_of(subject, fits[name], name)),
            fits[name].aic < base.aic - settings.min_aic_gain,
        )
        for name, driver in settings.drivers.items()
        if name in fits and not fits[name].failure
    ]
    if chosen and skill.get(chosen.name, np.nan) > skill.get(NO_DRIVER, np.nan):
        notes.note(
            "The fit that AIC chose hindcasts worse than that with no driver, so the evidence for "
            "its drivers is weak."
        )
    return {
        "fits": pd.DataFrame(rows),
        "effects": pd.DataFrame(effects, columns=list(TABLES["regional/effects"].columns)),
        "hindcast": pd.concat([TABLES["regional/hindcast"].empty(), *hindcasts.values()]),
    }


def effect_of(subject: RegionalSubject, own: Candidate, driver: str) -> np.ndarray:
    """A driver's coefficient, and the ends of its interval."""
    assert own.fit.covariance is not None
    i = subject.position(driver)
    reach = z_of(subject.settings.interval_level) * np.sqrt(own.fit.covariance[i, i])
    return own.fit.x[i] + reach * np.array([0, -1, 1])


def _hindcasts(subject: RegionalSubject, fits: dict[str, Candidate], notes: Notes) -> Tables:
    wanted, found = subject.settings.hindcast_years, {}
    if (peels := min(wanted, subject.catches.years.size - _FEWEST_TO_LEARN_FROM)) < wanted:
        notes.note(f"The series is long enough to hindcast only {counted(peels, 'year')}.")
    factors = state_of(subject.model, fits[NO_DRIVER].fit.x).traits.fleet_factor
    effort = np.tensordot(factors, subject.model.effort.sum(axis=-1), 1)
    for name, own in fits.items():
        if own.failure:
            continue
        if (table := hindcast(subject, own, peels, effort)) is None:
            notes.note(f"The fit {name} has no hindcast, because a refit did not converge.")
        elif len(table):
            found[name] = table
    return found
