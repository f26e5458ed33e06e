"""The regional model: from its fixed effects to its stocks and its likelihood."""

from dataclasses import dataclass
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.review.regional.dynamics import Responses, responses, unfished
from prawnstock.review.regional.length_at_age import Growth
from prawnstock.review.regional.likelihood import (
    CatchTerm,
    Given,
    LengthTerm,
    RecruitmentTerm,
    deviation_precision,
)
from prawnstock.review.regional.samples import Samples
from prawnstock.stocks.delay_difference import Life, seasonal_shares
from prawnstock.stocks.size_structured import WEEKS

PROCESSES = ("recruitment", "mortality", "catchability")
LEAST_STEEPNESS = 0.2
# The share of lengths that may fall in any class, so that one stray prawn cannot sway a fit.
_STRAY = 1e-3
# Of a growth increment, from two lengths that are each cut to the millimetre.
_MEASURING_VARIANCE = 2 / 12


def layout(regions: int, fleets: int, drivers: int, sized: bool) -> dict[str, slice]:
    """Where each group of fixed effects lies."""
    sizes = dict.fromkeys(("catchability", "level", "catch_error", "starting_factor"), regions)
    sizes |= {"fleet_factor": fleets - 1, "season": 2, "effect": drivers, "growth": 8 * sized}
    sizes |= dict.fromkeys(
        ("catch_correlation", "steepness", "recruitment_sd", "among_regions", "between_years"), 1
    )
    ends = np.cumsum(list(sizes.values())).tolist()
    return {name: slice(end - sizes[name], end) for name, end in zip(sizes, ends, strict=True)}


class Traits(NamedTuple):
    """The fixed effects on their natural scales."""

    life: Life
    growth: Growth | None
    shares: Array
    catchability: Array
    fleet_factor: Array
    unfished_recruits: Array
    catch_error: Array
    starting_factor: Array
    effect: Array
    catch_correlation: Array
    steepness: Array
    recruitment_sd: Array
    among_regions: Array
    between_years: Array


class Stocks(NamedTuple):
    responses: Responses
    total_mortality: Array
    """(region, year, week)."""
    unfished_spawners: Array


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class RegionalModel:
    """x = (the fixed effects of `layout`, then ln qR of each region and year)."""

    effort: np.ndarray
    """(fleet, region, year, week), times availability."""
    catch_t: np.ndarray
    fitted: np.ndarray
    mortality: float
    brody: np.ndarray | None
    samples: Samples | None
    spawning: np.ndarray
    """Spawners for each prawn of each week."""
    mixing: np.ndarray
    """(region, region): 1 where the second's spawners count for the first."""
    drivers: np.ndarray
    """(driver, region, year)."""
    acts_on: np.ndarray
    """(process, driver)."""
    prior_mean: np.ndarray
    prior_precision: np.ndarray
    integrated: float
    """0 if recruitment is free."""

    def traits(self, x: Array) -> Traits:
        places = layout(
            len(self.catch_t), len(self.effort), len(self.drivers), self.samples is not None
        )
        part, growth = {name: x[place] for name, place in places.items()}, None
        if self.samples is None:
            life = Life(*self.brody, self.mortality)  # type: ignore[misc,call-arg]
        else:
            sizes = jnp.exp(part["growth"])
            growth = Growth(sizes[:2], sizes[2:4], sizes[4:6], sizes[6], sizes[7])
            life = growth.life(self.samples.mass, self.mortality)
        return Traits(
            life,
            growth,
            seasonal_shares(part["season"], WEEKS),
            jnp.exp(part["catchability"]),
            jnp.exp(jnp.append(0.0, part["fleet_factor"])),
            jnp.exp(part["level"] - part["catchability"]),
            jnp.exp(part["catch_error"]),
            jnp.exp(part["starting_factor"]),
            part["effect"],
            jax.nn.sigmoid(part["catch_correlation"][0]),
            LEAST_STEEPNESS + (1 - LEAST_STEEPNESS) * jax.nn.sigmoid(part["steepness"][0]),
            jnp.exp(part["recruitment_sd"][0]),
            jax.nn.sigmoid(part["among_regions"][0]),
            jnp.tanh(part["between_years"][0]),
        )

    def driven(self, traits: Traits) -> Array:
        """The log of the drivers' factor, by (process, region, year)."""
        return jnp.tensordot(self.acts_on * traits.effect, self.drivers, 1)

    def stocks(self, traits: Traits, fishing: Array | float = 1.0) -> Stocks:
        _, on_mortality, on_catchability = jnp.exp(self.driven(traits))
        q = fishing * traits.catchability[:, None] * on_catchability
        f = q[..., None] * jnp.tensordot(traits.fleet_factor, self.effort, 1)
        mortality, steady = self.mortality * on_mortality, unfished(traits.life, traits.shares)
        start = jnp.outer(traits.starting_factor, jnp.stack(steady)[:, -1])
        return Stocks(
            responses(traits.life, traits.shares, mortality, f, start),
            mortality[..., None] + f,
            traits.unfished_recruits * (steady.numbers * jnp.exp(self.mortality) @ self.spawning),
        )

    def at_age(
        self, traits: Traits, stocks: Stocks, region: Array, week: Array
    ) -> tuple[Array, Array]:
        """Numbers by (time, age) for each recruit of their year, and that year, counted from 0."""
        assert self.samples is not None
        oldest, regions = self.samples.ages.size, len(self.catch_t)
        before = jnp.full((regions, oldest + 1), self.mortality)
        died = jnp.cumsum(jnp.hstack([before, stocks.total_mortality.reshape(regions, -1)]), axis=1)
        born = week[:, None] - np.arange(oldest)
        since = died[region, week + oldest][:, None] - died[region[:, None], born + oldest]
        factor = jnp.where(born < 0, traits.starting_factor[region, None], 1.0)
        return factor * traits.shares[born % WEEKS] * jnp.exp(-since), born // WEEKS

    def given(self, theta: Array) -> Given:
        traits, (regions, years, _) = self.traits(theta), self.catch_t.shape
        stocks, q = self.stocks(traits), traits.catchability
        weeks, units = stocks.responses.weeks, stocks.responses.units / q[:, None, None, None]
        spawners = ((weeks.numbers @ self.spawning)[..., None] * units).sum(axis=2)
        earlier = jnp.pad(spawners[:, :-1], ((0, 0), (1, 0), (0, 0))).swapaxes(0, 1)
        mixing = self.mixing / (self.mixing @ stocks.unfished_spawners)[:, None]
        precision, scale = deviation_precision(
            regions, years, traits.recruitment_sd, traits.among_regions, traits.between_years
        )
        catch = CatchTerm(
            weeks.catch_t,
            units,
            jnp.asarray(self.catch_t),
            self.fitted / traits.catch_error[:, None, None],
            traits.catch_correlation,
        )
        terms: dict = {
            "catch": catch,
            "recruitment": RecruitmentTerm(
                (mixing[:, None, :, None] * earlier).reshape(precision.shape),
                jnp.tile(np.arange(years) > 0, regions),
                (jnp.log(q * traits.unfished_recruits)[:, None] + self.driven(traits)[0]).ravel(),
                traits.steepness,
                self.integrated * precision,
            ),
        }
        away = theta - self.prior_mean
        constants = {
            "catch": catch.constant(),
            "recruitment": self.integrated * scale,
            "priors": away @ self.prior_precision @ away / 2,
        }
        if self.samples is not None and traits.growth is not None:
            tags = self.samples.tags
            mean, variance = traits.growth.after(tags.sex, tags.release_mm, tags.weeks)
            variance += _MEASURING_VARIANCE
            constants["tags"] = (
                jnp.log(variance) + (tags.recapture_mm - mean) ** 2 / variance
            ).sum() / 2
            if self.samples.week.size:
                terms["lengths"], constants["lengths"] = (
                    self._lengths(traits, stocks),
                    jnp.zeros(()),
                )
        return Given(terms, constants)

    def _lengths(self, traits: Traits, stocks: Stocks) -> LengthTerm:
        assert self.samples is not None and traits.growth is not None
        _, ages, edges, region, week, counts, _ = self.samples
        numbers, born = self.at_age(traits, stocks, jnp.asarray(region), jnp.asarray(week))
        years = week[:, None] // WEEKS - np.arange(ages.size // WEEKS + 1)
        sizes = traits.growth.shares(ages, edges) + _STRAY / (edges.size + 1)
        return LengthTerm(
            jnp.tensordot(numbers[:, None] * (born[:, None] == years[..., None]), sizes, 1),
            region[:, None] * self.catch_t.shape[1] + jnp.maximum(years, 0),
            jnp.asarray(counts),
        )

    def recruits(self, x: Array) -> Array:
        """In millions, by (region, year)."""
        logs = x[self.prior_mean.size :].reshape(self.catch_t.shape[:2])
        return jnp.exp(logs) / self.traits(x).catchability[:, None]

    def objective(self, x: Array) -> dict[str, Array]:
        return self.given(x[: self.prior_mean.size]).objective(x[self.prior_mean.size :])

    def derived(self, x: Array) -> dict[str, Array]:
        """Series are by (region, year), with the total as a last region."""
        traits, recruits = self.traits(x), self.recruits(x)
        weeks = jax.vmap(lambda fishing: self.stocks(traits, fishing).responses.history(recruits))(
            jnp.array([1.0, 0.0])
        )
        spawners, idle, recruits, biomass_t = (
            jnp.vstack([series, series.sum(axis=0)])
            for series in (
                *(weeks.numbers @ self.spawning),
                recruits,
                weeks.mean_biomass_t[0].mean(axis=-1),
            )
        )
        return {
            "recruits_millions": recruits,
            "spawners_millions": spawners,
            "biomass_t": biomass_t,
            "depletion": spawners / idle,
        }
