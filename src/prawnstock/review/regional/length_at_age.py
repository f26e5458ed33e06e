"""The growth curve of the extended delay-difference model.

A prawn's length is drawn towards L∞ at the rate κ, with noise. So length at age is normal about a
von Bertalanffy curve, and so is a tagged prawn's length at recapture. Ages are weeks since
recruitment, and arrays by sex have females first.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array
from jax.scipy.special import ndtr
from jax.typing import ArrayLike

import prawnstock.numerics.double_precision  # noqa: F401
from prawnstock.stocks.delay_difference import Life


class Growth(NamedTuple):
    l_infinity: Array
    kappa: Array
    """A week."""
    oldest_sd: Array
    """The spread of length among old prawns."""
    recruit_mm: Array
    recruit_sd: Array

    def after(self, sex: ArrayLike, length_mm: ArrayLike, weeks: ArrayLike) -> tuple[Array, Array]:
        """The mean and variance of the length of a prawn that had this length so long ago."""
        left, largest = jnp.exp(-self.kappa[sex] * weeks), self.l_infinity[sex]
        return largest - (largest - length_mm) * left, self.oldest_sd[sex] ** 2 * (1 - left**2)

    def at_age(self, ages: ArrayLike) -> tuple[Array, Array]:
        """The mean and standard deviation of length, by (age, sex)."""
        weeks = jnp.asarray(ages)[:, None]
        mean, variance = self.after(jnp.arange(2), self.recruit_mm, weeks)
        return mean, jnp.sqrt(variance + (self.recruit_sd * jnp.exp(-self.kappa * weeks)) ** 2)

    def shares(self, ages: ArrayLike, edges: ArrayLike) -> Array:
        """(age, sex, class). `edges` lie between the classes, so the end classes are open."""
        mean, sd = self.at_age(ages)
        below = ndtr((edges - mean[..., None]) / sd[..., None])
        return jnp.diff(below, prepend=0.0, append=1.0)

    def mass_g(self, ages: ArrayLike, mass: ArrayLike) -> Array:
        """The mean of a × length^b over both sexes, to second order. `mass` is (sex, a and b)."""
        (mean, sd), (a, b) = self.at_age(ages), jnp.asarray(mass).T
        return (a * mean**b * (1 + b * (b - 1) / 2 * (sd / mean) ** 2)).mean(axis=1)

    def life(self, mass: ArrayLike, mortality: float) -> Life:
        """Ford's curve through the mean masses at recruitment, and 1/M and 2/M weeks later."""
        first, second, third = self.mass_g(jnp.arange(3) / mortality, mass)
        slowing = (third - second) / (second - first)
        rho = slowing**mortality
        before_g = first - (second - first) * (1 - rho) / (1 - slowing) / rho
        return Life(rho, first, before_g, mortality)
