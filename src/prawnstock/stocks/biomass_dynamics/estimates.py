"""Fit the surplus production model of one stock, or record why no fit can be used."""

import numpy as np
import pandas as pd
from scipy import stats

from prawnstock.engine.tables import Notes, Tables
from prawnstock.engine.wording import listed, year_ranges
from prawnstock.errors import FitError
from prawnstock.numerics.estimation import Fit, components
from prawnstock.stocks import fit_tables as tables
from prawnstock.stocks.biomass_dynamics import sampling
from prawnstock.stocks.biomass_dynamics.future import stock_of
from prawnstock.stocks.biomass_dynamics.subject import MAX_GRADIENT, SurplusSubject
from prawnstock.stocks.biomass_dynamics.surplus import HIGHEST_R, TRAITS
from prawnstock.stocks.interface import Stock

_LARGEST_LOG_K_SE = 1.5
# A posterior that keeps more of its prior's standard deviation than this has learnt little.
_UNLEARNT = 0.7
_MOST_CAUGHT, _FULLEST = 0.9, 1.3
_TOO_FAST = (
    "The stock's rate of growth ran to the most that annual steps can describe, where the model "
    "swings from year to year by itself. Give biomass_dynamics.priors.log_r, or use a model with "
    "shorter steps."
)
_NO_SCALE = (
    "The data do not determine the scale of the stock: the indices respond too little to the "
    "catch. Use biomass_dynamics.method: mcmc, whose priors bound it, or give priors.log_k."
)


def assess_surplus(subject: SurplusSubject) -> Tables:
    """The `assessment/` tables. Their `spawning_biomass_t` is the biomass at the start of a year.

    Raises FitError if the sampler does not converge, even when it has run longer.
    """
    series, settings, notes = subject.series, subject.settings, Notes()
    year = int(series.years[-1])
    if not series.sufficient:
        reason = f"{year} has too few boat days for an assessment."
        return tables.stage_of(year, "not_run", reason, notes)
    fit, free = subject.fit(), subject.parameters.free
    statistics = {
        "objective": fit.objective,
        "max_gradient": fit.max_gradient,
        "observations": subject.model.observations.used.sum(),
        "parameters": free[: 5 + 2 * len(subject.indices)].sum(),
    }
    if fault := _fault(subject, fit):
        return tables.stage_of(year, "failed", fault, notes, statistics)
    logs, reason, chains = _drawn(subject, fit)
    states = np.exp(logs)
    if np.median(states[:, 1]) > 0.95 * HIGHEST_R:
        return tables.stage_of(year, "failed", _TOO_FAST, notes, statistics)
    states[:, 4] *= subject.model.has_process
    stock = stock_of(states, subject.indices, series)
    on_floor = np.median(stock.f, axis=0) > _MOST_CAUGHT
    statistics |= {"log_k_se": logs[:, 0].std(), "leans_on_floor": on_floor.any()}
    for caution in _cautions(subject, stock, logs, on_floor):
        notes.caution(caution)
    derived = tables.drawn_series(
        series.years, {"spawning_biomass_t": stock.biomass_t}, settings.interval_level
    )
    indices = _indices(subject, stock, states)
    names = _names(subject)
    state = pd.DataFrame({"quantity": names, "value": np.median(states, axis=0)})
    draw, position = np.indices(states.shape).reshape(2, -1)
    return tables.stage_of(
        year,
        "converged",
        reason,
        notes,
        statistics,
        parameters=_parameters(subject, stock, states),
        objective=pd.DataFrame(
            components(subject.model, fit.x).items(), columns=["component", "value"]
        ),
        trajectory=tables.trajectory_of(derived),
        derived=derived,
        indices=indices,
        chains=chains,
        state=state.reset_index(names="position"),
        draws=pd.DataFrame({"draw": draw, "position": position, "value": states.ravel()}),
        priors=_densities(subject, logs),
    )


def _fault(subject: SurplusSubject, fit: Fit) -> str:
    """The sampler needs only a rough fit to start from."""
    if subject.settings.method == "mcmc" and fit.covariance is not None and not fit.on_bound:
        return ""
    loose = fit.covariance is None or bool({"rk", "r"} & set(fit.on_bound))
    if fit.covariance is not None:
        loose |= np.sqrt([1, -1] @ fit.covariance[:2, :2] @ [1, -1]) > _LARGEST_LOG_K_SE
    if loose and not subject.model.has_process:
        return _NO_SCALE
    fault = fit.fault(MAX_GRADIENT)
    return fault and f"The fit did not converge. {fault}"


def _drawn(subject: SurplusSubject, fit: Fit) -> tuple[np.ndarray, str, pd.DataFrame | None]:
    if subject.settings.method != "mcmc":
        draw = sampling.by_laplace if subject.model.has_process else sampling.by_curvature
        return draw(subject, fit), tables.CONVERGED, None
    logs, posterior = sampling.by_mcmc(subject, fit)
    found = posterior.verdict(subject.settings.mcmc)
    chains, draws, _ = posterior.draws.shape
    if found["failure"]:
        raise FitError(
            f"The biomass dynamics model did not converge in {chains} chains of {draws:,} draws. "
            f"{found['failure']} Or try biomass_dynamics.method: laplace."
        )
    reason = (
        f"Its {chains} chains of {draws:,} draws converged: the largest R-hat is "
        f"{found['r_hat']:.3f}, the smallest effective size is {found['effective_size']:,.0f}, and "
        f"{found['divergences'] or 'none'} diverged."
    )
    return logs, reason, pd.DataFrame([found]).drop(columns="failure")


def _names(subject: SurplusSubject) -> list[str]:
    """Of the state."""
    indices = [own.rows.name for own in subject.indices]
    return [
        *TRAITS,
        "process_sd",
        *(f"{kind}_{name}" for kind in ("q", "observation_sd") for name in indices),
        *["depletion"] * (subject.years.size + 1),
    ]


def _parameters(subject: SurplusSubject, stock: Stock, states: np.ndarray) -> pd.DataFrame:
    count = 5 + 2 * len(subject.indices)
    points = {"msy": stock.points.msy, "b_msy": stock.points.b_msy, "f_msy": stock.points.f_msy}
    values = dict(zip(_names(subject)[:count], states.T, strict=False)) | points
    free = subject.parameters.free[:count]
    table = tables.summarised(values, subject.settings.interval_level).assign(
        se=[own.std() for own in values.values()],
        treatment=[*np.where(free, "estimated", "fixed"), *["closed_form"] * len(points)],
    )
    table.loc[table["treatment"] == "fixed", ["se", "lower", "upper"]] = np.nan
    return table.rename(columns={"quantity": "name", "value": "estimate"})


def _indices(subject: SurplusSubject, stock: Stock, states: np.ndarray) -> pd.DataFrame:
    own, count = subject.model.observations, len(subject.indices)
    biomass_t = states[:, :1] * states[:, 5 + 2 * count :]
    seen = biomass_t[:, own.row] * own.timing[:, 0] + biomass_t[:, own.row + 1] * own.timing[:, 1]
    shared = np.median(states[:, 5 + count + own.series], axis=0)
    table = {
        "series": np.array([index.rows.name for index in subject.indices])[own.series],
        "year": stock.years[own.row],
        "period": np.nan,
        "observed": np.exp(own.log_value),
        "predicted": np.median(states[:, 5 + own.series] * seen, axis=0),
        "log_sd": np.sqrt(shared**2 + own.variance),
    }
    return pd.DataFrame(table)


def _densities(subject: SurplusSubject, logs: np.ndarray) -> pd.DataFrame | None:
    frames = []
    for name, prior in subject.priors.items():
        drawn = logs[:, TRAITS.index(name)]
        ends = [
            *np.quantile(drawn, [0.001, 0.999]),
            *(prior.mean + np.array([-2.5, 2.5]) * prior.sd),
        ]
        grid = np.union1d(np.linspace(min(ends), max(ends), 80), np.linspace(ends[0], ends[1], 40))
        densities = stats.norm.pdf(grid, prior.mean, prior.sd), stats.gaussian_kde(drawn)(grid)
        table = {
            "name": name,
            "value": np.exp(grid),
            "prior": densities[0],
            "posterior": densities[1],
        }
        frames.append(pd.DataFrame(table))
    return pd.concat(frames) if frames else None


def _cautions(
    subject: SurplusSubject, stock: Stock, logs: np.ndarray, on_floor: np.ndarray
) -> list[str]:
    found, series, years = [], subject.series, subject.years
    unlearnt = [
        {"k": "K", "r": "r"}[name]
        for name, prior in subject.priors.items()
        if name in TRAITS[:2] and logs[:, TRAITS.index(name)].std() > _UNLEARNT * prior.sd
    ]
    given = {"K": subject.settings.priors.log_k, "r": subject.settings.priors.log_r}
    if unlearnt := [name for name in unlearnt if not given[name]]:
        found.append(
            f"The data say little of {listed(unlearnt)}, so the tonnages and the advice rest "
            "largely on priors that are only scaled to the catch. Give biomass_dynamics.priors "
            "from other evidence."
        )
    if (fullness := np.median(stock.biomass_t[:, -1] / stock.points.b_0)) > _FULLEST:
        found.append(
            f"The stock is put at {fullness:.1f} times its unfished size, which is not plausible. "
            f"If it was already fished in {years[0]}, set biomass_dynamics.starting_depletion. "
            "Otherwise its catchability or productivity has risen. Do not rely on this status."
        )
    if on_floor.any():
        found.append(
            f"In {year_ranges(years[on_floor])} the catch is over {_MOST_CAUGHT:.0%} of the "
            "estimated stock. A model with annual steps describes such fishing poorly."
        )
    if (last := max(own.rows.year[-1] for own in subject.indices)) < years[-1]:
        found.append(
            f"No index is fitted after {last}, so the status rests on the catch since then."
        )
    fished = series.used & (series.total_effort > 0)
    if len(empty := years[fished.any(axis=1) & ~(fished & (series.catch_t > 0)).any(axis=1)]):
        found.append(
            f"{year_ranges(empty)} was fished and caught nothing. That CPUE cannot be fitted."
        )
    return found
