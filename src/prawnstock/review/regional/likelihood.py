"""The parts of the likelihood that depend on recruitment, each with its exact Hessian.

`u` is ln(q × recruits) by region and year, flattened. Catches, length compositions and spawners
are all linear in its exponential, which makes those Hessians short.
"""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.review.regional.dynamics import beverton_holt

# The first year has no known spawners, so its recruits have this log error about the unfished.
FIRST_YEAR_SD = 1.0


class CatchTerm(NamedTuple):
    """The square root of a week's catch is normal, and its errors are correlated among regions."""

    per_unit: Array
    units: Array
    """As in `Responses`, but for a unit of exp(u)."""
    observed: Array
    scale: Array
    """1/σ, or 0 where it is not fitted."""
    correlation: Array

    def _predicted(self, u: Array) -> tuple[Array, Array]:
        """The root of the catch, and each cohort's part of each unit."""
        parts = self.units * jnp.exp(u).reshape(len(self.units), 1, 1, -1)
        catch_t = (self.per_unit * parts.sum(axis=-1, keepdims=True)).sum(axis=2)
        return jnp.sqrt(jnp.where(self.scale > 0, catch_t, 1.0)), parts

    @property
    def _spreads(self) -> tuple[Array, Array, Array]:
        """A week's other regions, and the two eigenvalues of its correlation matrix."""
        others = (self.scale > 0).sum(axis=0) - 1
        return others, 1 - self.correlation, 1 + others * self.correlation

    def _misses(self, root: Array) -> tuple[Array, Array]:
        """Standardised residuals, and those times the inverse of their correlation."""
        misses, (_, alone, together) = self.scale * (jnp.sqrt(self.observed) - root), self._spreads
        return misses, (misses - self.correlation / together * misses.sum(axis=0)) / alone

    def constant(self) -> Array:
        others, alone, together = self._spreads
        scales = jnp.log(jnp.where(self.scale > 0, self.scale, 1.0)).sum()
        return (others * jnp.log(alone) + jnp.log(together)).sum() / 2 - scales

    def value(self, u: Array) -> Array:
        return jnp.vdot(*self._misses(self._predicted(u)[0])) / 2

    def curvature(self, u: Array) -> Array:
        (root, parts), (_, alone, together) = self._predicted(u), self._spreads
        pull, rate = self._misses(root)[1], self.scale / (2 * root)
        bend = rate**2 / alone + pull * rate / (2 * root**2)
        moved = self.per_unit * rate[:, :, None]
        shared = moved * (self.correlation / together / alone)[:, None]
        own = jnp.einsum("ryuw,ryvw->yruv", self.per_unit * bend[:, :, None], self.per_unit)
        by_unit = own[:, :, :, None] * np.eye(len(parts))[:, None, :, None]
        by_unit -= jnp.einsum("ryuw,syvw->yrusv", shared, moved)
        whole = jnp.einsum(
            "ryuc,syrud->rcsd", parts, jnp.einsum("yrusv,syvd->syrud", by_unit, parts)
        )
        slopes = ((moved * pull[:, :, None]).sum(axis=-1)[..., None] * parts).sum(axis=(1, 2))
        return whole.reshape(u.size, u.size) - jnp.diag(slopes.ravel())


class LengthTerm(NamedTuple):
    """Each sex's lengths are multinomial. It is 0 at a perfect fit."""

    numbers: Array
    """(composition, cohort, sex, class), for a unit of exp(u)."""
    cohorts: Array
    """(composition, cohort): positions in `u`."""
    counts: Array

    def _parts(self, u: Array) -> Array:
        return self.numbers * jnp.exp(u)[self.cohorts][..., None, None]

    def shares(self, u: Array) -> Array:
        numbers = self._parts(u).sum(axis=1)
        return numbers / numbers.sum(axis=-1, keepdims=True)

    def value(self, u: Array) -> Array:
        expected = self.shares(u) * self.counts.sum(axis=-1, keepdims=True)
        seen = self.counts > 0
        ratio = jnp.where(seen, expected, 1.0) / jnp.where(seen, self.counts, 1.0)
        return -(self.counts * jnp.log(ratio)).sum()

    def curvature(self, u: Array) -> Array:
        def bend(parts: Array, counts: Array) -> Array:
            """Of Σ counts × ln(the sum over cohorts)."""
            shares = parts / parts.sum(axis=1, keepdims=True)
            weighted = shares * counts[:, None]
            own = weighted.sum(axis=(2, 3))[..., None] * np.eye(parts.shape[1])
            return own - jnp.einsum("scxl,sdxl->scd", weighted, shares)

        parts = self._parts(u)
        totals = (array.sum(axis=-1, keepdims=True) for array in (parts, self.counts))
        cells = self.cohorts[:, :, None], self.cohorts[:, None]
        return jnp.zeros((u.size, u.size)).at[cells].add(bend(*totals) - bend(parts, self.counts))


class RecruitmentTerm(NamedTuple):
    """Log recruits are normal about the curve and the drivers."""

    stock: Array
    """(u, u): the spawners behind each recruitment, as a share of the unfished."""
    later: Array
    """False for a region's first year."""
    level: Array
    """Each u of an unfished stock, with the drivers' effects."""
    steepness: Array
    precision: Array

    def _depletion(self, u: Array) -> Array:
        return jnp.where(self.later, self.stock @ jnp.exp(u), 1.0)

    def deviations(self, u: Array) -> Array:
        return u - self.level - jnp.log(beverton_holt(self._depletion(u), self.steepness))

    def value(self, u: Array) -> Array:
        deviations = self.deviations(u)
        return deviations @ self.precision @ deviations / 2

    def curvature(self, u: Array) -> Array:
        depletion, h = self._depletion(u), self.steepness
        shares = self.stock * jnp.exp(u) / depletion[:, None]
        elasticity = (1 - h) / (1 - h + (5 * h - 1) * depletion)
        slopes = jnp.eye(u.size) - elasticity[:, None] * shares
        pull = elasticity * (self.precision @ self.deviations(u))
        return (
            slopes.T @ self.precision @ slopes
            + shares.T * (pull * (2 - elasticity)) @ shares
            - jnp.diag(pull @ shares)
        )


def deviation_precision(
    regions: int, years: int, sd: Array, among_regions: Array, between_years: Array
) -> tuple[Array, Array]:
    """For deviations that are correlated equally among regions, and as AR(1) after the first year.

    Returns the precision, and half the log determinant of the covariance.
    """
    alone, together = 1 - among_regions, 1 + (regions - 1) * among_regions
    across = (np.eye(regions) - among_regions / together) / alone
    later, fresh = np.arange(years) > 0, 1 - between_years**2
    follows = np.arange(years) > 1
    whiten = (np.diag(later) - between_years * np.eye(years, k=-1) * follows[:, None]) / jnp.sqrt(
        jnp.where(follows, fresh, 1.0)
    )[:, None]
    first = np.diag(np.tile(~later, regions)) / FIRST_YEAR_SD**2
    log_across = 2 * regions * jnp.log(sd) + (regions - 1) * jnp.log(alone) + jnp.log(together)
    log_determinant = (years - 1) * log_across + regions * (years - 2) * jnp.log(fresh)
    return jnp.kron(across, whiten.T @ whiten) / sd**2 + first, log_determinant / 2


class Given(NamedTuple):
    """The objective at some fixed effects, as `estimation.nested` needs it."""

    terms: dict[str, CatchTerm | LengthTerm | RecruitmentTerm]
    constants: dict[str, Array]

    def objective(self, u: Array) -> dict[str, Array]:
        values = {name: term.value(u) for name, term in self.terms.items()}
        return {name: constant + values.get(name, 0.0) for name, constant in self.constants.items()}

    def curvature(self, u: Array) -> Array:
        return sum(term.curvature(u) for term in self.terms.values())  # type: ignore[return-value]
