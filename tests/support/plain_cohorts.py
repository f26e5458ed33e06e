"""An age-structured stock in plain Python, which shares no code with the delay-difference model.

Every cohort is kept, with its own numbers and its mass from the growth curve.
"""

import math

import numpy as np

RHO, RECRUIT_G, WEEK_BEFORE_G, M_PER_WEEK = 0.96328, 19.5, 17.756, 0.045
BIOLOGY = {
    "rho": RHO,
    "recruit_g": RECRUIT_G,
    "week_before_g": WEEK_BEFORE_G,
    "natural_mortality_per_week": M_PER_WEEK,
}
MONTHLY_EFFORT = np.array([0, 0, 18, 16, 15, 11, 10, 10, 9, 7, 4, 0]) / 100
# Effort rose and fell as in Torres Strait, 1980-2018.
BOAT_DAYS = np.interp(
    range(39), [0, 4, 11, 21, 25, 31, 38], [1500, 5000, 9800, 10000, 5900, 1300, 2100]
)
Q, PEAK, CONCENTRATION = 1.9e-4, 0.15, 1.5


def mass_g(weeks_since_recruiting):
    """Ford's growth curve through the two given masses."""
    gain = (RECRUIT_G - WEEK_BEFORE_G) * RHO
    return RECRUIT_G + gain * (1 - RHO**weeks_since_recruiting) / (1 - RHO)


def shares(peak, concentration, periods):
    weights = [
        math.exp(concentration * math.cos(2 * math.pi * ((period + 0.5) / periods - peak)))
        for period in range(periods)
    ]
    return [weight / sum(weights) for weight in weights]


class Cohorts:
    """It starts unfished, with so many recruits in each past year."""

    def __init__(self, recruits, pattern, years_kept=10):
        self.pattern, self.weeks = pattern, 52 / len(pattern)
        self.m, ages = M_PER_WEEK * self.weeks, range(years_kept * len(pattern))
        self.masses = [mass_g(age * self.weeks) for age in ages]
        self.numbers = [
            recruits * pattern[-age % len(pattern)] * math.exp(-self.m * age) for age in ages
        ]

    def year(self, recruits, f=None, catch=None, share=None):
        """For each period: numbers and biomass at its start, its mean biomass and its catch."""
        rows = []
        for period, part in enumerate(self.pattern):
            self.numbers[0] = recruits * part
            biomass = sum(n * w for n, w in zip(self.numbers, self.masses, strict=True))
            if f is not None:
                z = self.m + f[period]
                kept, mean = math.exp(-z), biomass * (1 - math.exp(-z)) / z
                caught = f[period] * mean
            else:
                middle = biomass * math.exp(-self.m / 2)
                caught = catch[period] if share is None else share[period] * middle
                kept, mean = math.exp(-self.m) * (1 - caught / middle), middle - caught / 2
            rows.append(
                {"numbers": sum(self.numbers), "biomass": biomass, "mean": mean, "catch": caught}
            )
            self.numbers = [0.0, *(n * kept for n in self.numbers[:-1])]
        return rows


def spawners(rows):
    """Half are females, and they spawn evenly through the year."""
    return 0.5 * sum(row["numbers"] for row in rows) / len(rows)


def long_run(curve, pattern, effort_pattern, f, by_effort, years=60):
    """The catch and mean biomass of the last year of a projection at one fishing mortality."""
    rates = [f * part for part in effort_pattern]
    fishing = {"f": rates} if by_effort else {"share": [1 - math.exp(-rate) for rate in rates]}
    recruits = 30.0
    stock = Cohorts(recruits, pattern, years_kept=8)
    for _ in range(years):
        rows = stock.year(recruits, **fishing)
        recruits = curve(spawners(rows))
    return sum(row["catch"] for row in rows), sum(row["mean"] for row in rows) / len(rows)


def beverton_holt(spawners):
    return spawners / (0.06 + 0.02 * spawners)


def simulated_fishery(seed, recruitment_sd=0.2, cpue_sd=0.1):
    """Catch and effort by year and month, from a stock with that curve."""
    rng = np.random.default_rng(seed)
    effort, recruits, catch_t = np.outer(BOAT_DAYS, MONTHLY_EFFORT), 40.0, []
    stock = Cohorts(recruits, shares(PEAK, CONCENTRATION, 12))
    for days in effort:
        rows = stock.year(recruits, f=Q * days * rng.lognormal(0, cpue_sd, 12))
        catch_t.append([row["catch"] for row in rows])
        recruits = beverton_holt(spawners(rows)) * rng.lognormal(0, recruitment_sd)
    return catch_t, effort
