"""The species' size-structured models with their data, ready to be fitted and refitted.

They share no parameter, so each is fitted alone. The diagnostics see them as one.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import jax
import numpy as np
import pandas as pd
from jax import Array
from scipy import linalg

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.settings.common import Species
from prawnstock.engine.tables import Notes
from prawnstock.numerics.estimation import Fit, Parameters
from prawnstock.numerics.estimation.stiff import approach, fit_stiff
from prawnstock.stocks.refitting import unfished_levels
from prawnstock.stocks.size_structured.data import Read, model_of, until
from prawnstock.stocks.size_structured.dynamics import WEEKS
from prawnstock.stocks.size_structured.model import (
    RECRUITS,
    SHAPES,
    SOURCES,
    SURVEYS,
    SizeModel,
    predict,
)
from prawnstock.stocks.size_structured.ricker import Ricker, fit_ricker
from prawnstock.stocks.size_structured.settings import SizeStructuredSettings

_MORTALITY_MULTIPLES = np.array([0.8, 0.9, 1, 1.1, 1.25])
# From the model's own start, the annual catch is given its full weight only near the answer.
_FIRST_ANNUAL_WEIGHT = 1.0


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Together:
    """x is each species' x in turn."""

    models: tuple[SizeModel, ...]

    def _summed(self, method: str, x: Array) -> dict[str, Array]:
        parts = x.reshape(len(self.models), -1)
        found = [getattr(model, method)(own) for model, own in zip(self.models, parts, strict=True)]
        return jax.tree.map(lambda *values: sum(values), *found)

    def objective(self, x: Array) -> dict[str, Array]:
        return self._summed("objective", x)

    def derived(self, x: Array) -> dict[str, Array]:
        return {"spawning_biomass_t": self._summed("derived", x)["spawning_biomass_t"]}


@dataclass(frozen=True)
class SizeSubject:
    """It has the methods of `estimation.Subject`."""

    years: np.ndarray
    models: dict[str, SizeModel]
    settings: SizeStructuredSettings
    fitted: np.ndarray | None = None
    """An earlier fit, from which refits start."""
    fishing_year: FishingYear = CALENDAR_YEAR

    @classmethod
    def of(
        cls,
        read: Read,
        species: Species,
        settings: SizeStructuredSettings,
        notes: Notes,
        fishing_year: FishingYear = CALENDAR_YEAR,
    ) -> "SizeSubject":
        names = [species.target, species.other]
        models = {
            name: model_of(name, names, read, settings, notes, fishing_year) for name in names
        }
        years = np.unique(read("tally/weeks")["year"])  # type: ignore[index]
        return cls(years, models, settings, fishing_year=fishing_year)

    @property
    def model(self) -> Together:
        return Together(tuple(self.models.values()))

    def each(self, x: np.ndarray) -> list[tuple[str, SizeModel, np.ndarray]]:
        """Each species' name, model and part of x."""
        return list(
            zip(self.models, self.models.values(), x.reshape(len(self.models), -1), strict=True)
        )

    def parameters_of(self, name: str) -> Parameters:
        """The start knows only the size classes and the mean catch."""
        model, low, high = self.models[name], self.settings.smallest_mm, self.settings.largest_mm
        middle, quarter = (low + high) / 2, (high - low) / 4
        shapes = [
            *[high - quarter] * 2,
            0.03,
            0.03,
            1,
            1,
            middle,
            quarter,
            middle,
            3,
            middle,
            quarter,
            0.2,
            0.2,
        ]
        names = [
            *SHAPES,
            *(f"month_{month}" for month in self.fishing_year.months[1:]),
            *(f"recruits_{year}" for year in [*self.years, self.years[-1] + 1]),
        ]
        x = np.zeros(len(names))
        x[: len(SHAPES)], x[RECRUITS] = np.log(shapes), 0.0
        x[RECRUITS] = np.log(
            model.catch_t.sum() / float((predict(model, x)["catch_t"] * (model.catch_t > 0)).sum())
        )
        measured = {SOURCES[i] for i in model.compositions.source[model.compositions.effective > 0]}
        unmeasured = tuple(f"{survey}_" for survey in SURVEYS if survey not in measured)
        lower, upper = np.full((2, x.size), [[-np.inf], [np.inf]])
        lower[: len(SHAPES)], upper[: len(SHAPES)] = model.ranges
        free = np.array([not own.startswith(unmeasured) for own in names])
        return Parameters([f"{name}_{own}" for own in names], x[None], lower, upper, free)

    @cached_property
    def parameters(self) -> Parameters:
        parts = list(map(self.parameters_of, self.models))
        arrays = (
            np.hstack([getattr(p, name) for p in parts])
            for name in ("starts", "lower", "upper", "free")
        )
        return Parameters([name for part in parts for name in part.names], *arrays)

    def fit(self, start: np.ndarray | None = None) -> Fit:
        fits, limit = [], self.settings.estimation.max_iterations
        start = self.fitted if start is None else start
        for name, model, x in self.each(self.parameters.starts[0] if start is None else start):
            parameters = self.parameters_of(name).starting_at(x)
            if start is None:
                weight = min(model.weights["annual_catch"], _FIRST_ANNUAL_WEIGHT)
                eased = replace(model, weights=model.weights | {"annual_catch": weight})
                parameters = parameters.starting_at(approach(eased, parameters, limit))
            fits.append(fit_stiff(model, parameters, limit))
        blocks = [fit.covariance for fit in fits]
        return Fit(
            np.concatenate([fit.x for fit in fits]),
            sum(fit.objective for fit in fits),
            float(np.max([fit.max_gradient for fit in fits])),
            [name for fit in fits for name in fit.on_bound],
            None if any(block is None for block in blocks) else linalg.block_diag(*blocks),
        )

    def until(self, year: int) -> "SizeSubject":
        count = int(year - self.years[0] + 1)
        return replace(self, models={name: until(m, count) for name, m in self.models.items()})

    def profiles(self, x: np.ndarray) -> dict[str, tuple[float, np.ndarray]]:
        return {"natural_mortality_multiple": (1.0, _MORTALITY_MULTIPLES)}

    def holding(self, name: str, value: float) -> "SizeSubject":
        models = {
            species: replace(m, known=m.known._replace(mortality=value * m.known.mortality))
            for species, m in self.models.items()
        }
        return replace(self, models=models)

    def biomass(self, x: np.ndarray) -> np.ndarray:
        return sum(
            np.asarray(predict(m, own)["spawners"]) @ m.known.mass_g[0]
            for _, m, own in self.each(x)
        )  # type: ignore[return-value]

    def pairs(self, model: SizeModel, x: np.ndarray) -> pd.DataFrame:
        """Each year's recruits that the data tell of, with the spawners of the year before."""
        table = {
            "year": self.years + 1,
            "spawners_millions": np.asarray(predict(model, x)["spawners"]).sum(axis=1),
            "recruits_millions": np.exp(x[RECRUITS][1:]),
        }
        return pd.DataFrame(table)[np.diag(model.neighbours)[1:] == 1]

    def ricker(self, model: SizeModel, x: np.ndarray) -> Ricker:
        years, spawners, recruits = (own.to_numpy() for _, own in self.pairs(model, x).items())
        return fit_ricker(years, spawners, recruits, self.settings.stock_recruit)

    def deviations(self, x: np.ndarray) -> pd.Series:
        """The species' mean, without the autocorrelation that the curve allows for."""
        found = []
        for _, model, own in self.each(x):
            curve = self.ricker(model, own)
            deviations = pd.Series(curve.deviations, self.pairs(model, own)["year"].to_numpy())
            found.append(deviations - curve.rho * deviations.shift(fill_value=0))
        return pd.concat(found, axis=1).mean(axis=1)

    def surveys(self, x: np.ndarray) -> pd.DataFrame:
        frames = []
        for name, model, own in self.each(x):
            predicted, indices = predict(model, own), model.indices
            table = {
                "species": name,
                "survey": np.array(SURVEYS)[indices.survey],
                "year": self.years[0] + indices.week // WEEKS,
                "observed": indices.observed,
                "predicted": np.asarray(predicted["index"]),
                "log_sd": np.sqrt(predicted["index_variance"]),
            }
            frames.append(pd.DataFrame(table))
        return pd.concat(frames).sort_values(["species", "survey", "year"])

    def observations(self, x: np.ndarray, fitted_to: "SizeSubject") -> pd.DataFrame:
        """The surveys. The annual catch is fitted almost exactly, and so tests nothing."""
        table = fitted_to.surveys(x)
        table["series"] = table["species"].str.capitalize() + ", " + table["survey"]
        return table[["year", "series", "observed", "predicted"]]

    def unfished_levels(self, x: np.ndarray) -> dict[str, np.ndarray]:
        idle = {name: replace(m, effort=0 * m.effort) for name, m in self.models.items()}
        return unfished_levels(self.biomass(x), replace(self, models=idle).biomass(x))
