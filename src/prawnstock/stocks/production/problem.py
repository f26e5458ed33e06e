"""From the index table and the settings to a model that is ready to fit."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import counted, listed, period_label, year_ranges
from prawnstock.errors import InputError, SettingsError
from prawnstock.numerics.estimation import Fit, Parameters, evaluate, fit, fit_laplace
from prawnstock.numerics.normal import z_of
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.stocks.production.equilibrium import flat_curve, steepness_curve, unit_stock
from prawnstock.stocks.production.model import ProductionModel
from prawnstock.stocks.production.schemas import INDEX_Q, INDEX_SD
from prawnstock.stocks.production.settings import AssessmentSettings, BiologySettings
from prawnstock.stocks.series import FEWEST_OBSERVATIONS, VAGUE, Index, Observations

# K starts at, and is kept within, multiples of the largest annual catch,
# so the search does not depend on the unit or the size of the fishery.
K_STARTS = (10.0, 4.0, 40.0)
K_RANGE = (0.05, 1e4)
AVAILABILITY_START = 0.7
AVAILABILITY_RANGE = (1e-3, 1e2)
YEARS_TO_ESTIMATE_ALONE = 5
LARGEST_DEVIATION = 10.0
# Above 1, ever smaller deviations would explain the CPUE, and their penalty would fall without end.
HYPERSTABILITY_RANGE = (0.1, 1.0)
RECRUITMENT_SIGMA_RANGE = (0.01, 5.0)
INDEX_SD_START, INDEX_SD_RANGE = 0.3, (1e-3, 20.0)
# Deviations that are maximised over can match every value of an annual index, and its error would
# vanish. So its precision then has a gamma prior that is worth four values with an error of 0.3.
_PENALISED_ERROR_PRIOR = (2.0, 2 * 0.3**2)
# The extras that only a marginal fit has. They come last in x.
_MARGINAL_EXTRAS = ("catchability", "observation_sigma", "recruitment_sigma")


@dataclass(frozen=True)
class Problem:
    """A model, its parameters, and the years of its rows."""

    model: ProductionModel
    parameters: Parameters
    years: np.ndarray
    index_periods: np.ndarray = field(default_factory=lambda: np.zeros(0, int))
    """That of each value of the indices, or 0 for one of the whole year."""

    def with_extra(
        self, name: str, start: float, lower: float, upper: float, **kind: bool
    ) -> "Problem":
        model = replace(self.model, extras=(*self.model.extras, name))
        parameters = self.parameters.with_another(name, start, lower, upper, **kind)
        return replace(self, model=model, parameters=parameters)

    def with_indices_until(self, year: int) -> "Problem":
        """An index that has too few values by then is left out, and its parameters are held."""
        model = self.model
        if model.indices is None:
            return self
        seen = model.indices.until(year - self.years[0])
        enough = replace(model, indices=seen).index_counts() >= FEWEST_OBSERVATIONS
        model = replace(model, indices=seen._replace(used=seen.used * enough[seen.series]))
        free = self.parameters.free.copy()
        for prefix in (INDEX_Q, INDEX_SD):
            free[model.positions(free, prefix)] &= enough
        return replace(self, model=model, parameters=replace(self.parameters, free=free))


def build_problem(
    index: pd.DataFrame,
    biology: BiologySettings,
    settings: AssessmentSettings,
    priors: pd.DataFrame | None = None,
    notes: Notes | None = None,
    periods: pd.DataFrame | None = None,
    indices: Sequence[Index] = (),
) -> Problem:
    """Arrange a `cpue/index` table for the production model. Weights need `sufficiency/periods`."""
    notes = notes or Notes()
    years = np.unique(index["year"])

    order = np.lexsort([index["period"], index["year"]])

    def matrix(column: str) -> np.ndarray:
        return index[column].to_numpy()[order].reshape(years.size, -1)

    catch_t = matrix("catch_t").astype(float)
    if catch_t.shape[1] != len(biology.spawning):
        raise InputError(
            f"The production model has {counted(len(biology.spawning), 'period')} in a year, and "
            f"the catch is given for {catch_t.shape[1]}. Give it by period, as inputs.catch."
        )
    names, fixed, design = _availability(years, settings)
    is_open = (fixed + design.sum(axis=2) > 0)[:-1]
    used = matrix("cpue_used").astype(bool)
    fitted = used & is_open & (catch_t > 0)
    for left_out, why in [
        (used & ~is_open, "availability is 0 there in the settings; the catch is still removed"),
        (used & is_open & ~fitted, "nothing was caught, and a lognormal fit cannot use a zero"),
    ]:
        if left_out.any():
            notes.caution(f"CPUE in {name_periods(years, left_out)} is not fitted: {why}.")

    observed, shares, informs = matrix("standardised"), None, fitted
    if settings.fit_to == "annual_catch":
        # Catch / (θ × effort) against q × effort-weighted biomass has the same log residual
        # as catch against q θ Σ effort × biomass.
        effort = np.nan_to_num(matrix("boat_days"))
        total = np.maximum(effort.sum(axis=1, keepdims=True), 1e-300)
        shares = effort / total
        fitted = fitted.any(axis=1, keepdims=True)
        # No catch is predicted where availability is 0, so what was taken there is only removed.
        yearly = np.where(fitted, (catch_t * is_open).sum(axis=1, keepdims=True), 0.0)
        observed = yearly / total / matrix("fishing_power")[:, :1]
        informs = fitted & (effort > 0)

    informed = design[:-1][informs].any(axis=0)
    _require_anchors(
        names, design[:-1] * informs[:, :, None] > 0, (fixed[:-1] > 0) & informs, years
    )
    if not informed.all():
        notes.caution(
            f"No fitted CPUE bears on availability {listed(np.array(names)[~informed])}, so it "
            f"is held at {AVAILABILITY_START}. Give it a value in the settings."
        )
    prior_mean, prior_sd = _priors(years[1:], settings, priors)
    prior_years = settings.recruitment.prior_years
    model = ProductionModel(
        unit_stock=unit_stock(biology),
        catch_t=catch_t,
        fixed_availability=fixed,
        availability_design=design,
        deviation_periods=np.isin(np.arange(catch_t.shape[1]) + 1, settings.recruitment.periods),
        recruitment_sigma=settings.recruitment.sigma,
        prior_mean=prior_mean,
        prior_sd=prior_sd,
        observed=np.where(fitted, observed, 1.0),
        fitted=fitted,
        effort_shares=shares,
        catchability=settings.catchability,
        observation_sigma=settings.observation_sigma,
        availabilities=len(names),
        weights=_weights(years, periods, settings),
        min_sigma=settings.min_observation_sigma,
        has_prior=prior_years.holds(years[1:]) if prior_years else np.zeros(years.size - 1, bool),
        indices=Observations.of(indices, years, catch_t.shape[1]) if indices else None,
        index_names=tuple(own.name for own in indices),
        index_error_prior=_PENALISED_ERROR_PRIOR
        if settings.estimation.method == "penalised"
        else VAGUE,
        indices_alone=bool(indices) and not fitted.any(),
    )
    largest_catch_t = catch_t.sum(axis=1).max() or 1.0

    def vector(k_multiple: float, availability: float, deviation: np.ndarray) -> np.ndarray:
        logs = np.log([largest_catch_t * k_multiple, *[availability] * len(names)])
        return np.concatenate([logs, deviation])

    widest = np.full(prior_mean.size, LARGEST_DEVIATION)
    parameters = Parameters(
        names=[
            "k_t",
            *(f"availability_{name}" for name in names),
            *(f"deviation_{year}" for year in years[1:]),
        ],
        starts=np.array([vector(k, AVAILABILITY_START, prior_mean) for k in K_STARTS]),
        lower=vector(K_RANGE[0], AVAILABILITY_RANGE[0], -widest),
        upper=vector(K_RANGE[1], AVAILABILITY_RANGE[1], widest),
        free=np.concatenate([[True], informed, np.ones(prior_mean.size, bool)]),
        # Integrating out the availabilities and q too, as REML does, keeps σ from being too small.
        random=np.arange(1 + len(names) + prior_mean.size) > 0,
    )
    index_periods = np.array([period for own in indices for period in own.period], int)
    problem = _with_indices(Problem(model, parameters, years, index_periods))
    return _with_extras(problem, biology, settings).with_indices_until(years[-1])


def _with_indices(problem: Problem) -> Problem:
    """Each q starts as if the stock were unfished. It is integrated out, as the CPUE's is."""
    model = problem.model
    if model.indices is None:
        return problem
    stock, state = model.unit_stock
    per_tonne_of_k = float(state.survivors) * np.mean(stock.mass_g)
    log_qs = model.indices.log_q_at(per_tonne_of_k, len(model.index_names))
    for name, log_q in zip(model.index_names, log_qs, strict=True):
        problem = problem.with_extra(INDEX_Q + name, log_q, log_q - 100, log_q + 100, random=True)
        problem.parameters.starts[:, -1] -= problem.parameters.starts[:, 0]
        problem = problem.with_extra(INDEX_SD + name, *np.log([INDEX_SD_START, *INDEX_SD_RANGE]))
    return problem


def _with_extras(
    problem: Problem, biology: BiologySettings, settings: AssessmentSettings
) -> Problem:
    has_cpue = not problem.model.indices_alone
    # Any one of these brings both extras and γ, so that all such models share one compilation.
    if settings.estimate or settings.hyperstability != 1 or biology.recruitment_shape != 1:
        free = "steepness" in settings.estimate
        curve = steepness_curve(biology) if free else flat_curve(biology)
        stock = problem.model.unit_stock.stock._replace(gamma=np.float64(biology.recruitment_shape))
        unit = problem.model.unit_stock._replace(stock=stock)
        problem = replace(
            problem, model=replace(problem.model, unit_stock=unit, steepness_curve=curve)
        )
        low, high = curve.low + 0.01, curve.high - 0.01
        problem = problem.with_extra(
            "steepness", np.clip(biology.steepness, low, high), low, high, free=free
        )
        free = "hyperstability" in settings.estimate
        start = min(settings.hyperstability, 0.95) if free and has_cpue else settings.hyperstability
        problem = problem.with_extra(
            "hyperstability", start, *HYPERSTABILITY_RANGE, free=free and has_cpue
        )
    if settings.estimation.method != "penalised":  # the closed forms hold only at the joint mode
        if settings.catchability is None:
            problem = problem.with_extra(
                "catchability", 0.0, -100.0, 100.0, free=has_cpue, random=True
            )
        if settings.observation_sigma is None:
            lowest = np.log(max(settings.min_observation_sigma, 1e-3))
            problem = problem.with_extra(
                "observation_sigma", max(lowest, -1.0), lowest, 3.0, free=has_cpue
            )
    if settings.estimation.method == "random_effects":
        lowest, highest = np.log(RECRUITMENT_SIGMA_RANGE)
        start = np.clip(np.log(settings.recruitment.sigma), lowest, highest)
        free = not np.all(problem.model.has_prior)
        problem = problem.with_extra("recruitment_sigma", start, lowest, highest, free=free)
    return problem


def fit_problem(
    problem: Problem, settings: EstimationSettings, start: np.ndarray | None = None
) -> Fit:
    """By the method of the settings. Hyperstability is held if it reaches 1, and σ at its floor."""
    found, parameters = _fit(problem, settings, start), problem.parameters
    for name, limits in (
        ("hyperstability", parameters.upper),
        ("observation_sigma", parameters.lower),
    ):
        if name in found.on_bound and (name == "hyperstability" or problem.model.min_sigma):
            at = parameters.names.index(name)
            if np.isclose(found.x[at], limits[at], atol=1e-4):
                parameters = parameters.holding(at, limits[at])
                found = _fit(replace(problem, parameters=parameters), settings, found.x)
    return found


def _fit(problem: Problem, settings: EstimationSettings, start: np.ndarray | None) -> Fit:
    """A marginal fit with no start begins from the penalised one.

    With σR estimated, a plain start is tried first. It is quicker, and is far from the floor.
    """
    model, parameters, limit = problem.model, problem.parameters, settings.max_iterations
    parameters = parameters if start is None else parameters.starting_at(start)
    if settings.method == "penalised":
        return fit(model, parameters, limit)
    quick = (
        settings.method == "random_effects"
    )  # `laplace` keeps the search of its released results
    if start is None and quick:
        found = fit_laplace(model, parameters.starting_at(_plain_start(problem)), limit, quick)
        if not found.fault(settings.max_gradient):
            return found
    if start is None:
        parameters = parameters.starting_at(penalised_start(problem, settings))
    return fit_laplace(model, parameters, limit, quick)


def _plain_start(problem: Problem) -> np.ndarray:
    """The first start, with each q that suits it."""
    x, names = problem.parameters.starts[0].copy(), problem.parameters.names
    if "catchability" in names and problem.model.fitted.any():
        residuals = evaluate(problem.model, x)["residuals"]
        x[names.index("catchability")] += residuals[problem.model.fitted].mean()
    if (indices := (model := problem.model).indices) is not None:
        predicted = evaluate(model, x)["index_predicted"]
        x[model.positions(x, INDEX_Q)] += indices.log_q_at(predicted, len(model.index_names))
    return x


def penalised_start(problem: Problem, settings: EstimationSettings) -> np.ndarray:
    """The penalised fit, as the `x` of a marginal one."""
    model, parameters = problem.model, problem.parameters
    added = [name for name in model.extras if name in _MARGINAL_EXTRAS]
    joint = replace(
        model,
        extras=model.extras[: len(model.extras) - len(added)],
        index_error_prior=_PENALISED_ERROR_PRIOR,
    )
    x = fit(joint, parameters.first(len(parameters.names) - len(added)), settings.max_iterations).x
    derived = evaluate(joint, x)
    x = np.append(x, [np.log(derived[name]) for name in added])
    return np.clip(x, parameters.lower, parameters.upper)


def _weights(
    years: np.ndarray, periods: pd.DataFrame | None, settings: AssessmentSettings
) -> np.ndarray:
    if settings.full_weight_days is None or periods is None:
        return np.ones((years.size, 1))
    days = periods[~periods["year_sufficient"]].groupby("year")["boat_days"].sum()
    shares = (days / settings.full_weight_days).clip(upper=1.0)
    return shares.reindex(years, fill_value=1.0).to_numpy()[:, None]


def name_periods(years: np.ndarray, chosen: np.ndarray) -> str:
    """'2008 Q2 and 2009 Q2' from a (year, period) mask."""
    periods = chosen.shape[1]
    return listed(f"{years[y]} {period_label(p + 1, periods)}" for y, p in np.argwhere(chosen))


def _availability(
    years: np.ndarray, settings: AssessmentSettings
) -> tuple[list[str], np.ndarray, np.ndarray]:
    rows = [settings.availability_in(year) for year in [*years, years[-1] + 1]]
    names = list(dict.fromkeys(v for row in rows for v in row if isinstance(v, str)))
    fixed = np.array([[0.0 if isinstance(v, str) else v for v in row] for row in rows])
    design = np.array([[[v == name for name in names] for v in row] for row in rows], dtype=float)
    return names, fixed, design


def _require_anchors(
    names: list[str], uses: np.ndarray, anchors: np.ndarray, years: np.ndarray
) -> None:
    """In a year whose only CPUE has an estimated availability, that and recruitment are one effect.

    A poor year would then be read as low availability, and would raise the TAE.
    """
    for i, name in enumerate(names):
        in_year = uses[:, :, i].sum(axis=1) > 0
        if 0 < in_year.sum() < YEARS_TO_ESTIMATE_ALONE and not anchors[in_year].any():
            raise SettingsError(
                f'assessment.availability: "{name}" cannot be told apart from the recruitment of '
                f"{year_ranges(years[in_year])}, the only CPUE that bears on it. Give it a value."
            )


def _priors(
    years: np.ndarray, settings: AssessmentSettings, priors: pd.DataFrame | None
) -> tuple[np.ndarray, np.ndarray]:
    recruitment = settings.recruitment
    mean, sd = np.zeros(years.size), np.full(years.size, recruitment.sigma)
    if recruitment.prior_years is None:
        return mean, sd
    wanted = (years >= recruitment.prior_years.first) & (years <= recruitment.prior_years.last)
    given = set() if priors is None else set(priors["year"])
    if priors is None or set(years[wanted]) - given:
        raise InputError(
            f"inputs.recruitment_priors has no row for {year_ranges(set(years[wanted]) - given)}. "
            "Add the rows, or narrow assessment.recruitment.prior_years."
        )
    rows = priors.set_index("year").loc[years[wanted]]
    z = z_of(recruitment.prior_level)
    mean[wanted], sd[wanted] = rows["deviation"], (rows["upper"] - rows["lower"]) / (2 * z)
    return mean, sd
