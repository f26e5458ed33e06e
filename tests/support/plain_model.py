"""The quarterly model as plain loops, from Plagányi et al. (2022), Appendix 1.

It shares no code with prawnstock, and finds the unfished state by another method.
"""

import math
from typing import NamedTuple

from scipy.optimize import fsolve

SURVIVAL = math.exp(-0.05 * 13)
SIGMA_R = 0.8


class Biology(NamedTuple):
    ages: list
    spawning: list
    steepness: float

    @property
    def mass(self):
        return [
            0.000889 * (49.64 * (1 - math.exp(-0.0053 * (a + 0.34)))) ** 2.914 for a in self.ages
        ]

    def settings(self):
        keys = ("biology.growth.age_days", "biology.spawning", "biology.steepness")
        return dict(zip(keys, self, strict=True))


REDLEG = Biology([137, 228, 319, 410], [0.5, 0.0833, 0.0833, 1], 0.36)
# It bears far heavier fishing.
RESILIENT = Biology([457, 182, 273, 365], [0.3, 0.05, 0.05, 0.6], 0.6)


def unfished(k, biology):
    """Numbers at the start of each quarter, then alpha and beta."""

    def equations(logs):
        *numbers, alpha, beta = map(math.exp, logs)
        spawners = [biology.spawning[s] * biology.mass[s] * numbers[s] for s in range(4)]
        recruits = [alpha * b / (beta + b) for b in spawners]
        depleted = [alpha * 0.2 * b / (beta + 0.2 * b) for b in spawners]
        cycle = [(numbers[s - 1] * SURVIVAL + recruits[s - 2]) / numbers[s] - 1 for s in range(4)]
        return [*cycle, sum(spawners) / k - 1, sum(depleted) / sum(recruits) - biology.steepness]

    start = [math.log(k / 50)] * 5 + [math.log(k / 10)]
    *numbers, alpha, beta = map(math.exp, fsolve(equations, start, xtol=1e-13))
    return numbers, alpha, beta


class PlainStock:
    def __init__(self, k, biology=REDLEG, sigma_r=SIGMA_R):
        numbers, self.alpha, self.beta = unfished(k, biology)
        self.mass, self.spawning, self.sigma_r = biology.mass, biology.spawning, sigma_r
        self.survivors = numbers[3] * SURVIVAL
        self.spawners = [self.spawning[s] * self.mass[s] * numbers[s] for s in range(4)]

    def year(self, availability, deviation=None, catch=(0, 0, 0, 0), f=(0, 0, 0, 0)):
        """Annual spawning biomass, and each quarter's available biomass and catch."""
        available, caught = [], []
        for s in range(4):
            parents = self.spawners[-2]
            recruits = self.alpha * parents / (self.beta + parents)
            if deviation is not None and s in (1, 2):
                recruits *= math.exp(deviation - self.sigma_r**2 / 2)
            numbers = self.survivors + recruits
            self.spawners.append(self.spawning[s] * self.mass[s] * numbers)
            available.append(self.mass[s] * numbers * SURVIVAL * availability[s])
            caught.append(catch[s] + f[s] * available[s])
            self.survivors = numbers * SURVIVAL - caught[s] / self.mass[s]
        return sum(self.spawners[-4:]), available, caught


def availability(year, a, b, c, d, e, f):
    """Table 4."""
    if year <= 1988:
        return [1, a, b, c]
    if year <= 2006:
        return [0, d, 1, e]
    if year <= 2010:
        return [0, 0, 1, e]
    return [0, f, 1, e] if year <= 2020 else [0, 0, 1, 0.5]
