"""The surplus production model with its data, ready to be fitted and refitted."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from prawnstock.errors import InputError
from prawnstock.numerics.estimation import Fit, Parameters, evaluate, fit, fit_laplace
from prawnstock.numerics.estimation.optimise import hessian
from prawnstock.stocks.biomass_dynamics.annual import Annual, annual_indices
from prawnstock.stocks.biomass_dynamics.settings import BiomassDynamicsSettings, LogPrior
from prawnstock.stocks.biomass_dynamics.surplus import TRAITS, SurplusModel
from prawnstock.stocks.series import Observations, Series

MAX_GRADIENT = 1e-4
FEWEST_YEARS = 5
# Where the priors are left to the data: K as a multiple of the largest catch, as JABBA has it.
_K_OVER_CATCH, _R, _LOG_SD = 8.0, 0.4, 1.0
_PROCESS = "Process error"
_SHAPES = {"schaefer": 2.0, "fox": 1.0}
# rK over the largest catch, and r. The first stock is too large for any catch to collapse it.
_STARTS = ((5.0, 0.3), (2.5, 0.3), (4.0, 1.0), (2.0, 0.1))
_FIRST_SD, _SD_RANGE = 0.15, (1e-3, 5.0)
_MULTIPLES = 2.0 ** np.array([-1, -0.5, -0.25, 0, 0.25, 0.5, 1])


@dataclass(frozen=True)
class SurplusSubject:
    """It has the methods of `estimation.Subject`. What MCMC samples, it fits by Laplace."""

    series: Series
    settings: BiomassDynamicsSettings
    last_year: int | None = None
    """Of the indices that are fitted, if not all."""
    held_r: float | None = None

    @property
    def years(self) -> np.ndarray:
        return self.series.years

    @cached_property
    def indices(self) -> list[Annual]:
        found = annual_indices(self.series)
        if len({year for own in found for year in own.rows.year}) < FEWEST_YEARS:
            raise InputError(
                f"The biomass dynamics model needs an index or a CPUE in {FEWEST_YEARS} years or "
                "more. Give inputs.abundance, or the effort."
            )
        if not self.series.catch_t.any():
            raise InputError("The biomass dynamics model needs a catch, and every year's is 0.")
        return found

    @property
    def largest_catch_t(self) -> float:
        return self.series.catch_t.sum(axis=1).max()

    @property
    def errors(self) -> list[int]:
        """The positions in x of the process error, and of each index's."""
        count = len(self.indices)
        return [4, *range(5 + count, 5 + 2 * count)]

    @cached_property
    def priors(self) -> dict[str, LogPrior]:
        """Of those TRAITS that have one. Maximum likelihood scales none to the data."""
        settings, given = self.settings, self.settings.priors
        found = {"k": given.log_k, "r": given.log_r}
        if settings.method != "observation_error":
            usual = {"k": _K_OVER_CATCH * self.largest_catch_t, "r": _R}
            found = {n: found[n] or LogPrior(mean=np.log(v), sd=_LOG_SD) for n, v in usual.items()}
        if found["k"]:
            found["k"] = given.model_copy(update={"log_k": found["k"]}).log_k_in_use
        if settings.shape == "free":
            found["shape"] = given.log_shape
        if spread := settings.starting_depletion_sd:
            centre = np.log(settings.starting_depletion)
            found["starting_depletion"] = LogPrior(mean=centre, sd=spread)
        return {name: prior for name, prior in found.items() if prior}

    @cached_property
    def model(self) -> SurplusModel:
        given, has_process = self.settings.priors, self.settings.method != "observation_error"
        observations = Observations.of([own.rows for own in self.indices], self.years, 1)
        late = np.array([own.timing for own in self.indices])[observations.series]
        observations = observations._replace(timing=np.column_stack([1 - late, late]))
        catch_t = self.series.catch_t.sum(axis=1)
        if self.last_year is not None:  # the next year's catch stays, for the forecast of that year
            observations = observations.until(self.last_year - self.years[0])
            catch_t = catch_t * (self.years <= self.last_year + 1)
        normal = [(p.mean, p.sd**-2) if (p := self.priors.get(n)) else (0, 0) for n in TRAITS]
        errors = np.array(
            [(prior.shape, prior.rate) for prior in (given.process, given.observation)]
        )
        # An index with a CV may need no error beside it, and that would run to nothing.
        errors[1] *= has_process or observations.variance.any()
        return SurplusModel(
            catch_t=catch_t,
            observations=observations,
            normal=np.array(normal, float).T,
            log_q_prior=np.array([given.log_q.mean, given.log_q.sd**-2 * has_process]),
            errors=errors,
            indices=len(self.indices),
            has_process=has_process,
        )

    @cached_property
    def parameters(self) -> Parameters:
        model, settings, count = self.model, self.settings, len(self.indices)
        states = np.append(self.years, self.years[-1] + 1)[: None if model.has_process else 0]
        own = model.observations
        seen = np.bincount(own.series, own.used, count) > 0
        start = settings.starting_depletion
        log_qk = own.log_q_at(np.full(own.row.size, 0.7 * start), count)

        def vector(
            rk: float, r: float, shape: float, b: float, sd: float, q: np.ndarray
        ) -> np.ndarray:
            logs = np.log([rk * self.largest_catch_t, r, shape, b, sd])
            return np.hstack([logs, q, np.full(count, np.log(sd)), np.full(states.size, np.log(b))])

        shape = _SHAPES.get(settings.shape, float(np.exp(settings.priors.log_shape.mean)))
        starts = [vector(rk, r, shape, start, _FIRST_SD, log_qk) for rk, r in _STARTS]
        estimated = [name in self.priors for name in TRAITS[2:]]
        names = [own.rows.name for own in self.indices]
        at = np.arange(len(starts[0]))
        parameters = Parameters(
            names=[
                "rk",
                *TRAITS[1:],
                "process_sd",
                *(f"{kind}_{name}" for kind in ("qk", "observation_sd") for name in names),
                *(f"depletion_{year}" for year in states),
            ],
            starts=np.array(starts),
            lower=vector(1e-3, 1e-3, 0.05, 1e-6, _SD_RANGE[0], log_qk - 20),
            upper=vector(1e4, 5.0, 20.0, 20.0, _SD_RANGE[1], log_qk + 20),
            free=np.hstack([True, True, estimated, model.has_process, seen, seen, states > 0]),
            # Integrating out K and q too, as REML does, keeps the errors from being too small.
            # r stays out, so that its profile is of the same likelihood.
            random=~np.isin(at, [1, *self.errors]),
            latent=at >= 5 + 2 * count,
        )
        return parameters if self.held_r is None else parameters.holding(1, np.log(self.held_r))

    def fit(self, start: np.ndarray | None = None) -> Fit:
        """With process error, the search starts where the errors are held at a usual size."""
        parameters = self.parameters if start is None else self.parameters.starting_at(start)
        if not self.model.has_process:
            return fit(self.model, parameters)
        free = parameters.free.copy()
        free[self.errors] = False
        rough = fit(self.model, replace(parameters, free=free))
        return fit_laplace(self.model, parameters.starting_at(rough.x), quick=True)

    def until(self, year: int) -> "SurplusSubject":
        return replace(self, last_year=year)

    def profiles(self, x: np.ndarray) -> dict[str, tuple[float, np.ndarray]]:
        r = float(np.exp(x[1]))
        return {"r": (r, r * _MULTIPLES)}

    def holding(self, name: str, value: float) -> "SurplusSubject":
        return replace(self, held_r=value)

    def biomass(self, x: np.ndarray) -> np.ndarray:
        return evaluate(self.model, x)["biomass_t"]

    def deviations(self, x: np.ndarray) -> pd.Series:
        """Those of one draw of the states (Thygesen et al. 2017).

        The best estimates are smoothed, and so come in runs even where the model is right.
        """
        if not self.model.has_process:
            return pd.Series(name=_PROCESS, dtype=float)
        states, drawn = slice(-self.years.size - 1, None), x.copy()
        root = np.linalg.cholesky(np.asarray(hessian(x, self.model))[states, states])
        scores = np.random.default_rng(self.settings.mcmc.seed).standard_normal(len(root))
        drawn[states] += np.linalg.solve(root.T, scores)
        return pd.Series(evaluate(self.model, drawn)["deviations"], self.years, name=_PROCESS)

    def observations(self, x: np.ndarray, fitted_to: "SurplusSubject") -> pd.DataFrame:
        own = self.model.observations
        table = {
            "year": self.years[own.row],
            "series": np.array([index.rows.name for index in self.indices])[own.series],
            "observed": np.exp(own.log_value),
            "predicted": evaluate(self.model, x)["predicted"],
        }
        return pd.DataFrame(table)

    def unfished_levels(self, x: np.ndarray) -> dict[str, np.ndarray]:
        return {"k": np.full(self.years.size, np.exp(x[0] - x[1]))}
