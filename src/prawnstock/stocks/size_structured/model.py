"""The size-structured model's likelihood, for one species (eqs 13-18)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.scipy.special import xlogy

from prawnstock.stocks.size_structured import dynamics as sized
from prawnstock.stocks.size_structured.dynamics import WEEKS, Known, Traits, Weeks

SEXES = ("female", "male")
SURVEYS = ("recruitment", "spawning")
SOURCES = ("catch", *SURVEYS)
# x starts with the logs of these. Then come the logits of months 2 to 12, and the log
# recruits of each biological year up to the one after the last year's fishing.
SHAPES = (
    *(f"{name}_{sex}" for name in ("l_infinity", "kappa", "growth_sd") for sex in SEXES),
    "catch_l50",
    "catch_width",
    "recruitment_mode",
    "recruitment_scale",
    "spawning_l50",
    "spawning_width",
    *(f"{survey}_added_sd" for survey in SURVEYS),
)
MONTHS = slice(len(SHAPES), len(SHAPES) + 11)
RECRUITS = slice(MONTHS.stop, None)

ANNUAL_SD = 0.1
# A year with no observation takes the recruitment of its neighbours, with this log error.
UNSEEN_SD = 0.5
# The small penalties, which keep a parameter finite where the data would take it to zero.
_MONTH_SD, _ADDED_SD, _LOG_ADDED_SD, _WALL = 5.0, 0.2, 2.0, 0.01
# Added to a probability, so that one prawn of an impossible size cannot decide the fit.
_TINY = 1e-10


class Indices(NamedTuple):
    """Survey indices. `week` counts from the start of the model, and `used` is 0 or 1."""

    survey: np.ndarray
    week: np.ndarray
    observed: np.ndarray
    variance: np.ndarray
    used: np.ndarray


class Compositions(NamedTuple):
    """Shares by size. One that is not used has an effective size of 0."""

    source: np.ndarray
    week: np.ndarray
    sex: np.ndarray
    shares: np.ndarray
    effective: np.ndarray


class Tags(NamedTuple):
    """Recaptures, with their sizes as classes."""

    sex: np.ndarray
    weeks: np.ndarray
    released: np.ndarray
    recaptured: np.ndarray
    used: np.ndarray


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class SizeModel:
    """It runs a year beyond the fishing, so that the survey before next season can be fitted."""

    known: Known
    effort: np.ndarray
    """(year, week, strategy), times fishing power."""
    catch_t: np.ndarray
    """(year, week); 0 where it is not fitted."""
    indices: Indices
    per_prawn: np.ndarray
    """What a prawn of each sex and size adds to an index: 1, or its mass."""
    compositions: Compositions
    tags: Tags
    neighbours: np.ndarray
    """(year, year): each row averages the years that an unseen year follows, or picks itself."""
    weights: dict[str, float]
    ranges: np.ndarray
    """The lowest and highest log of each of SHAPES."""
    longest_liberty: int = field(metadata={"static": True})

    def unpack(self, x: Array) -> tuple[Traits, Array, Array]:
        """The traits, the selectivity of each of SOURCES, and the monthly pattern."""
        shapes, lengths = jnp.exp(x[: len(SHAPES)]), self.known.lengths
        selectivity = jnp.stack(
            [
                sized.logistic(lengths, *shapes[6:8]),
                sized.dome(lengths, *shapes[8:10]),
                sized.logistic(lengths, *shapes[10:12]),
            ]
        )
        monthly = jax.nn.softmax(jnp.concatenate([jnp.zeros(1), x[MONTHS]]))
        growth = sized.growth_matrix(lengths, *shapes[:6].reshape(3, 2))
        return Traits(growth, selectivity[0], sized.weekly_pattern(monthly)), selectivity, monthly

    def _drivers(self, x: Array) -> tuple[Known, Traits, Array, Array, Array]:
        """From the unfished stock that the first year's recruitment would keep up."""
        traits, annual = self.unpack(x)[0], jnp.exp(x[RECRUITS])
        return (
            self.known,
            traits,
            sized.unfished(self.known, traits, annual[0]),
            sized.weekly_recruits(self.known, traits, jnp.append(annual, annual[-1])).ravel(),
            (self.effort * self.known.catchability).sum(axis=-1).ravel(),
        )

    def history(self, x: Array) -> Weeks:
        return sized.run(*self._drivers(x))

    def predict(self, x: Array) -> dict[str, Array]:
        """What the data are set against."""
        weeks, selectivity = sized.run_by_sex(*self._drivers(x)), self.unpack(x)[1]
        indices, samples = self.indices, self.compositions
        sampled = weeks.mean_numbers(jnp.concatenate([indices.week, samples.week]))
        surveyed, sampled = sampled[: indices.week.size], sampled[indices.week.size :]
        seen = (surveyed * self.per_prawn * selectivity[1 + indices.survey, None]).sum(axis=(1, 2))
        variance = indices.variance + jnp.exp(2 * x[12:14])[indices.survey]
        # Each survey's catchability has a closed form, as a weighted mean.
        own = (indices.survey == np.arange(2)[:, None]) * indices.used / variance
        log_q = own @ jnp.log(indices.observed / seen) / own.sum(axis=1).clip(_TINY)
        sizes = sampled[jnp.arange(len(sampled)), samples.sex] * selectivity[samples.source]
        by_year = weeks.mean_numbers().reshape(-1, WEEKS, *self.known.mass_g.shape)
        return {
            "catch_t": weeks.catch_t(self.known.mass_g).reshape(-1, WEEKS),
            "index": jnp.exp(log_q)[indices.survey] * seen,
            "index_variance": variance,
            "shares": sizes / sizes.sum(axis=1, keepdims=True),
            "spawners": sized.spawners(self.known, by_year)[:-1],
        }

    def recapture_chances(self, growth: Array) -> Array:
        if not self.longest_liberty:
            return jnp.ones(0)
        powers = jax.lax.scan(
            lambda power, _: (growth @ power, power), growth, length=self.longest_liberty
        )[1]
        return powers[self.tags.weeks - 1, self.tags.sex, self.tags.recaptured, self.tags.released]

    def objective(self, x: Array) -> dict[str, Array]:
        predicted, (traits, _, monthly) = self.predict(x), self.unpack(x)
        indices, samples, logs = self.indices, self.compositions, x[RECRUITS]

        def misfit(scale: Callable, observed: np.ndarray, fitted: Array) -> Array:
            known = observed > 0
            return scale(jnp.where(known, observed, 1)) - scale(jnp.where(known, fitted, 1))

        weekly = misfit(jnp.sqrt, self.catch_t, predicted["catch_t"])
        annual = misfit(jnp.log, self.catch_t.sum(axis=1), predicted["catch_t"].sum(axis=1))
        count, variance = (self.catch_t > 0).sum(), predicted["index_variance"]
        gaps = jnp.log(indices.observed / predicted["index"])
        by_index = indices.used * (jnp.log(variance) + gaps**2 / variance) / 2
        by_sample = samples.effective * (
            xlogy(samples.shares, samples.shares)
            - samples.shares * jnp.log(predicted["shares"] + _TINY)
        ).sum(axis=1)
        weighted = {
            "weekly_catch": count * (jnp.log((weekly**2).sum() / count) + 1) / 2,
            "annual_catch": ((annual / ANNUAL_SD) ** 2).sum() / 2,
            **{f"{s}_survey": by_index @ (indices.survey == i) for i, s in enumerate(SURVEYS)},
            "catch_lengths": by_sample @ (samples.source == 0),
            "survey_lengths": by_sample @ (samples.source > 0),
            "tags": -self.tags.used @ jnp.log(self.recapture_chances(traits.growth) + _TINY),
            "smoothness": ((jnp.roll(monthly, 1) - 2 * monthly + jnp.roll(monthly, -1)) ** 2).sum(),
            "recruitment": ((logs - logs.mean()) ** 2).sum(),
        }
        shapes = x[: len(SHAPES)]
        small = [
            (logs - self.neighbours @ logs) / UNSEEN_SD,
            x[MONTHS] / _MONTH_SD,
            (x[12:14] - np.log(_ADDED_SD)) / _LOG_ADDED_SD,
            (shapes - jnp.clip(shapes, *self.ranges)) / _WALL,
        ]
        return {name: self.weights[name] * part for name, part in weighted.items()} | {
            "small_penalties": (jnp.concatenate(small) ** 2).sum() / 2
        }

    def derived(self, x: Array) -> dict[str, Array]:
        spawners = self.predict(x)["spawners"]
        return {
            "shapes": jnp.exp(x[: len(SHAPES)]),
            "monthly": self.unpack(x)[2],
            "recruits_millions": jnp.exp(x[RECRUITS]),
            "spawners_millions": spawners.sum(axis=1),
            "spawning_biomass_t": spawners @ self.known.mass_g[0],
        }


predict = jax.jit(SizeModel.predict)
