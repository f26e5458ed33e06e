"""Factsheet 2 of Jarrett et al. (2023) as plain loops, which share no code with the model."""

import datetime
import math
from statistics import NormalDist

SEXES = ("female", "male")


def month_of(week):
    return (datetime.date(2001, 1, 4) + datetime.timedelta(weeks=week - 1)).month


def logistic(length, half, width):
    return 1 / (1 + math.exp(-math.log(19) * (length - half) / width))


class Species:
    """`p` holds the parameters by name, and `biology` the settings."""

    def __init__(self, p, monthly, biology, smallest, largest):
        self.p, self.biology, self.monthly = p, biology, monthly
        self.lengths = [low + 0.5 for low in range(smallest, largest + 1)]
        self.sizes = range(len(self.lengths))
        self.growth = {sex: [self._row(sex, length) for length in self.lengths] for sex in SEXES}

    def _row(self, sex, length):
        """The chances of each size next week (eqs 9 and 10)."""
        gain = (self.p[f"l_infinity_{sex}"] - length) * (1 - math.exp(-self.p[f"kappa_{sex}"]))
        below = NormalDist(length + gain, self.p[f"growth_sd_{sex}"]).cdf
        edges = [0, *(below(middle - 0.5) for middle in self.lengths[1:]), 1]
        return [edges[j + 1] - edges[j] for j in self.sizes]

    def selectivity(self, source, length):
        if source != "recruitment":
            return logistic(length, self.p[f"{source}_l50"], self.p[f"{source}_width"])
        mode, scale = self.p["recruitment_mode"], self.p["recruitment_scale"]
        return (length / mode) ** (mode / scale) * math.exp((mode - length) / scale)

    def mass(self, sex, length):
        a, b = self.biology[f"{sex}_mass"]
        return a * length**b

    def grown(self, sex, numbers):
        return [sum(numbers[i] * self.growth[sex][i][j] for i in self.sizes) for j in self.sizes]

    def unfished(self, recruits):
        numbers = {sex: [0.0] * len(self.lengths) for sex in SEXES}
        for _ in range(10):
            numbers = self.year(numbers, recruits, recruits, [{}] * 52)[0]
        return numbers

    def year(self, numbers, recruits, next_recruits, effort):
        """What is carried on, each week's mean numbers and catch by size, and the spawners."""
        weeks, spawners, numbers = [], 0.0, {sex: list(own) for sex, own in numbers.items()}
        spawning = [self.biology["spawning"][month_of(week) - 1] for week in range(1, 53)]
        half, most = self.biology["maturity_mm"]
        for week, days in enumerate(effort, 1):
            month = month_of(week)
            share = self.monthly[month - 1] / [month_of(w) for w in range(1, 53)].count(month)
            full = sum(self.biology["catchability"][name] * own for name, own in days.items())
            full *= self.biology["availability"][month - 1]
            means, catch = {sex: [] for sex in SEXES}, [0.0] * len(self.lengths)
            for sex in SEXES:
                numbers[sex][0] += 0.5 * share * (recruits if week < 40 else next_recruits)
                for i, length in enumerate(self.lengths):
                    f = full * self.selectivity("catch", length)
                    z = self.biology["natural_mortality_per_week"] + f
                    means[sex].append(numbers[sex][i] * (1 - math.exp(-z)) / z)
                    catch[i] += f * means[sex][i] * self.mass(sex, length)
                    numbers[sex][i] *= math.exp(-z)
                numbers[sex] = self.grown(sex, numbers[sex])
            for length, females in zip(self.lengths, means["female"], strict=True):
                mature = logistic(length, half, most - half)
                spawners += spawning[week - 1] / sum(spawning) * mature * females
            weeks.append({"means": means, "catch": catch})
        return numbers, weeks, spawners

    def recapture_chance(self, sex, release_mm, recapture_mm, weeks):
        chances = [float(abs(length - 0.5 - int(release_mm)) < 0.1) for length in self.lengths]
        for _ in range(weeks):
            chances = self.grown(sex, chances)
        return chances[int(recapture_mm) - int(self.lengths[0])]
