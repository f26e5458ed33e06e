"""A short, coarse fishery for two species whose recruits always follow their Ricker curves.

It shares no code with the product. Its errors are not those that the model assumes: catchability
varies by year and by week, and each strategy's catch is split by a share that never changes.
"""

import numpy as np
import pandas as pd
from scipy import optimize

from support import plain_sizes as plain

NAMES, YEARS, SMALLEST, LARGEST = ["grooved", "brown"], np.arange(1992, 2022), 20, 29
OPEN = np.isin(np.arange(1, 53), [*range(14, 25), *range(31, 47)])
SURVEYED, SURVEY_WEEKS = 15, {"recruitment": 6, "spawning": 28}
YEAR_SD, WEEK_SD, SURVEY_CV, SURVEY_SD, SIGMA = 0.05, 0.1, 0.08, 0.12, 0.25
# Standard days, as in npf_tiger but over 30 years.
DAYS = [
    np.interp(np.linspace(0, 1, YEARS.size), [0, 0.15, 0.3, 0.6, 0.75, 1], own)
    for own in ([1400, 8000, 17000, 12500, 5500, 5500], [1900, 8500, 12000, 4000, 1600, 2300])
]
POWER = np.linspace(0.55, 1.65, YEARS.size)
SHAPES = {
    **{"l_infinity_female": 30, "l_infinity_male": 27, "kappa_female": 0.05, "kappa_male": 0.06},
    **{"growth_sd_female": 0.45, "growth_sd_male": 0.4, "catch_l50": 23.5, "catch_width": 2},
    **{"recruitment_mode": 24, "recruitment_scale": 0.4, "spawning_l50": 23, "spawning_width": 3},
}
MONTHLY = np.array([20, 17, 11, 6, 3, 2, 2, 2, 3, 6, 11, 17]) / 100
BIOLOGY = {
    name: {
        "natural_mortality_per_week": 0.045,
        "catchability": dict(zip(NAMES, q, strict=True)),
        "availability": [1] * 12,
        "spawning": [3, 3, 2, 1, 1, 1, 2, 4, 5, 5, 4, 3],
        "maturity_mm": [25.5, 28],
        "female_mass": [0.005, 2.7],
        "male_mass": [0.004, 2.75],
    }
    for name, q in zip(NAMES, [(8.8e-5, 1.0648e-5), (0.792e-5, 8.8e-5)], strict=True)
}
UNFISHED_RECRUITS = {"grooved": 350, "brown": 270}


class Stock:
    """`steepness` is the recruits that one recruit gives, at a low stock with no fishing."""

    def __init__(self, name, steepness):
        self.name, self.biology = name, BIOLOGY[name]
        own = plain.Species(SHAPES, MONTHLY, self.biology, SMALLEST, LARGEST)
        months = np.array([plain.month_of(week) for week in range(1, 53)]) - 1
        self.lengths, self.q = np.array(own.lengths), list(self.biology["catchability"].values())
        self.growth = np.array([own.growth[sex] for sex in plain.SEXES])
        self.mass = np.array([own.mass(sex, self.lengths) for sex in plain.SEXES])
        self.selected = {
            source: np.array([own.selectivity(source, length) for length in own.lengths])
            for source in ("catch", *SURVEY_WEEKS)
        }
        half, most = self.biology["maturity_mm"]
        self.mature = np.array(
            [plain.logistic(length, half, most - half) for length in own.lengths]
        )
        self.arriving = (MONTHLY / np.bincount(months))[months]
        self.spawning = np.array(self.biology["spawning"])[months]
        unfished = self.per_recruit(np.zeros(52))[1]
        self.alpha = steepness / unfished
        self.beta = np.log(steepness) / (unfished * UNFISHED_RECRUITS[name])

    def year(self, numbers, recruits, following, f):
        """What is carried on, the spawners, and each week's mean numbers and catchable tonnes."""
        numbers, means = numbers.copy(), []
        for week in range(52):
            numbers[:, 0] += self.arriving[week] / 2 * (recruits if week < 39 else following)
            z = 0.045 + f[week] * self.selected["catch"]
            means.append(numbers * (1 - np.exp(-z)) / z)
            numbers = np.einsum("si,sij->sj", numbers * np.exp(-z), self.growth)
        means = np.array(means)
        spawners = self.spawning @ means[:, 0] @ self.mature / self.spawning.sum()
        return numbers, spawners, means, (means * self.mass).sum(axis=1) @ self.selected["catch"]

    def per_recruit(self, f):
        """What is carried on, the spawners and the catch, if one recruit comes every year."""
        numbers = np.zeros((2, self.lengths.size))
        for _ in range(6):
            numbers, spawners, _, tonnes = self.year(numbers, 1, 1, f)
        return numbers, spawners, tonnes @ f

    def settled(self, weekly_days):
        """The spawners and the catch under an effort that repeats for ever."""
        _, spawners, catch_t = self.per_recruit(weekly_days @ self.q)
        stock = max(np.log(self.alpha * spawners) / self.beta, 0)
        return stock, stock / spawners * catch_t

    def live(self, days, rho, rng):
        """`days` is by (year, week, strategy). There is one year more, without fishing."""
        luck = rng.lognormal(0, YEAR_SD, (len(days), 1)) * rng.lognormal(0, WEEK_SD, days.shape[:2])
        self.recruits = [UNFISHED_RECRUITS[self.name]]
        numbers = self.per_recruit(np.zeros(52))[0] * self.recruits[0]
        self.deviation, self.spawners, self.means, catch_t = 0.0, [], [], []
        for own, factor in zip(days, luck, strict=True):
            f, following = own @ self.q * factor, self.recruits[-1]
            self.deviation = rho * self.deviation + np.sqrt(1 - rho**2) * rng.normal(0, SIGMA)
            for _ in range(3):
                carried, spawners, means, tonnes = self.year(
                    numbers, self.recruits[-1], following, f
                )
                following = self.alpha * spawners * np.exp(self.deviation - self.beta * spawners)
            numbers = carried
            self.recruits.append(following)
            self.spawners.append(spawners)
            self.means.append(means)
            catch_t.append((tonnes * factor)[:, None] * own * self.q)
        self.means.append(self.year(numbers, following, following, np.zeros(52))[2])
        self.carried, self.catch_t = numbers, np.array(catch_t)

    def samples(self, rng):
        """Survey indices, lengths and tags."""
        surveys, lengths = [], []
        for source, week in {**SURVEY_WEEKS, "catch": 37}.items():
            for i in range(YEARS.size - SURVEYED, YEARS.size + (source == "recruitment")):
                year, seen = YEARS[0] + i, self.means[i][week - 1] * self.selected[source]
                if source != "catch":
                    index = seen.sum() * rng.lognormal(0, SURVEY_SD)
                    surveys.append((source, year, self.name, index, SURVEY_CV))
                date = pd.Timestamp(year, 1, 1) + pd.Timedelta(days=7 * week - 4)
                for sex, own in zip(plain.SEXES, seen, strict=True):
                    counts = rng.multinomial(50, rng.dirichlet(100 * own / own.sum(), 10))
                    lengths += [
                        (source, date, str(trawl), self.name, sex, SMALLEST + size, count)
                        for (trawl, size), count in np.ndenumerate(counts)
                    ]
        tags = []
        for sex, start, weeks in rng.integers([2, 6, 12], size=(500, 3)):
            chances = np.linalg.matrix_power(self.growth[sex], weeks + 2)[start]
            sizes = self.lengths[start], rng.choice(self.lengths, p=chances)
            tags.append((self.name, plain.SEXES[sex], *sizes, 7 * (weeks + 2)))
        return surveys, lengths, tags


def simulate(seed, steepness=2.4, rho=0.4):
    """The tables that the assessment reads, and the true stocks."""
    rng = np.random.default_rng(seed)
    days = np.transpose(DAYS)[:, None] * (OPEN / OPEN.sum())[:, None]
    stocks = [Stock(name, steepness) for name in NAMES]
    for stock in stocks:
        stock.live(days, rho, rng)
    both = sum(stock.catch_t for stock in stocks)
    weeks = [
        pd.DataFrame(
            {
                "year": np.repeat(YEARS, 52),
                "week": np.tile(np.arange(1, 53), YEARS.size),
                "species": stock.name,
                "catch_t": np.ravel(both @ (stock.catch_t.sum((0, 1)) / both.sum((0, 1)))),
                "boat_days": np.ravel(days[..., i] / POWER[:, None]),
                "fishing_power": np.repeat(POWER, 52),
            }
        )
        for i, stock in enumerate(stocks)
    ]
    columns = {
        "surveys": "survey year species index cv",
        "lengths": "source date sample species sex length_mm count",
        "tags": "species sex release_mm recapture_mm days_at_liberty",
    }
    samples = zip(columns.items(), *(stock.samples(rng) for stock in stocks), strict=True)
    tables = {
        f"ingest/{name}": pd.DataFrame(first + second, columns=own.split())
        for (name, own), first, second in samples
    }
    periods = pd.DataFrame({"year": YEARS, "year_sufficient": True})
    return tables | {"tally/weeks": pd.concat(weeks), "sufficiency/periods": periods}, stocks


def spawners_at_msy(stocks, most_days):
    """From the equilibrium of each stock, and a search over the two strategies' days."""
    weekly = POWER[-1] * (OPEN / OPEN.sum())[:, None] * most_days
    found = optimize.minimize(
        lambda shares: -sum(stock.settled(weekly * shares)[1] for stock in stocks) / 1000,
        [0.4, 0.4],
        bounds=[(0, 1)] * 2,
        constraints=optimize.LinearConstraint([1, 1], ub=1),
        tol=1e-10,
    )
    return np.array([stock.settled(weekly * found.x)[0] for stock in stocks])
