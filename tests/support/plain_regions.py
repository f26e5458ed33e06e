"""Regional stocks by weekly cohort in a plain loop, which shares no code with the model."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from support.plain_cohorts import M_PER_WEEK, RECRUIT_G, RHO, WEEK_BEFORE_G, mass_g, shares

BRODY = {"rho": RHO, "recruit_g": RECRUIT_G, "week_before_g": WEEK_BEFORE_G}
FIRST_YEAR, AGES = 1990, np.arange(520)
PATTERN = np.array(shares(0.2, 2.0, 52))
OPEN = np.isin(np.arange(1, 53), [*range(14, 25), *range(31, 47)])
L_INFINITY, KAPPA, OLDEST_SD = np.array([[50, 38], [0.04, 0.06], [2.0, 1.5]])
RECRUIT_MM, RECRUIT_SD, MASS = 27.0, 2.0, (0.0023, 2.7)


def grown(rng, sex, length, weeks):
    """Each prawn grows week by week, with noise."""
    kept = np.exp(-KAPPA[sex])
    for week in range(weeks.max()):
        noise = rng.normal(0, OLDEST_SD[sex] * np.sqrt(1 - kept**2), length.shape)
        length = np.where(
            week < weeks, L_INFINITY[sex] * (1 - kept) + kept * length + noise, length
        )
    return length


def masses_of_grown_prawns(rng):
    sex, masses = np.arange(4000) % 2, []
    length = rng.normal(RECRUIT_MM, RECRUIT_SD, sex.size)
    for _ in AGES:
        masses.append((MASS[0] * length ** MASS[1]).mean())
        length = grown(rng, sex, length, np.ones(1, int))
    return np.array(masses)


@dataclass
class Stocks:
    """They start unfished. Arrays have a row for each region."""

    unfished: np.ndarray
    q: np.ndarray
    shared: bool = False
    steepness: float = 0.7
    masses: np.ndarray = field(default_factory=lambda: mass_g(AGES))

    def __post_init__(self):
        self.numbers = np.outer(self.unfished, PATTERN[-AGES % 52] * np.exp(-M_PER_WEEK * AGES))
        self.spawners = self.most = 0.5 * self.unfished / 52 / (1 - np.exp(-M_PER_WEEK))

    def expected(self):
        s = self.spawners.sum() / self.most.sum() if self.shared else self.spawners / self.most
        h = self.steepness
        return self.unfished * 4 * h * s / (1 - h + (5 * h - 1) * s)

    def year(self, recruits, effort, on_mortality=1.0, on_catchability=1.0, prices=1.0):
        """Each week's catch. `sales` is its worth, with these prices by age."""
        catch, self.by_week, self.sales = np.zeros(effort.shape), [], 0.0
        for week in range(52):
            self.numbers[:, 0] = recruits * PATTERN[week]
            self.by_week.append(self.numbers)
            f = self.q * on_catchability * effort[:, week]
            z = f + M_PER_WEEK * on_mortality
            catch[:, week] = f / z * (1 - np.exp(-z)) * (self.numbers @ self.masses)
            self.sales += f / z * (1 - np.exp(-z)) * (self.numbers @ (self.masses * prices))
            self.numbers = np.roll(self.numbers * np.exp(-z)[:, None], 1, axis=1)
        self.spawners = 0.5 * sum(numbers.sum(axis=1) for numbers in self.by_week) / 52
        return catch


def wandering(rng, count, correlation):
    values = [rng.normal()]
    for _ in range(count - 1):
        values.append(correlation * values[-1] + np.sqrt(1 - correlation**2) * rng.normal())
    return (np.array(values) - np.mean(values)) / np.std(values)


def fishery(seed, years=20, regions=2, effect=0.3, acts_on="recruitment", sized=False, days=None):
    """The ingested tables, and the truth. `flow` is a driver, and `soi` is not.

    Recruitment has a log error of 0.25, half of whose variance the regions share. So do the weekly
    catches, whose roots have an error of 0.15.
    """
    rng, names = np.random.default_rng(seed), list("ABC"[:regions])
    stocks = Stocks(np.array([60.0, 40, 50])[:regions], np.array([4e-4, 5e-4, 4.5e-4])[:regions])
    if sized:
        stocks.masses = masses_of_grown_prawns(rng)
    series = {"flow": wandering(rng, years, 0.0), "soi": wandering(rng, years, 0.5)}
    days = np.array(days or [100.0] * regions)[:, None]
    catches, truth, lengths = [], [], []

    def half_shared(*shape):
        return (rng.normal(size=shape) + rng.normal(size=(regions, *shape))) / np.sqrt(2)

    for i, year in enumerate(range(FIRST_YEAR, FIRST_YEAR + years)):
        factors = {f"on_{acts_on}": np.exp(effect * series["flow"][i])}
        recruits = (
            stocks.expected() * np.exp(0.25 * half_shared()) * factors.pop("on_recruitment", 1)
        )
        if i == 0:
            stocks.numbers *= (recruits / stocks.unfished)[:, None]
        effort = (
            days * OPEN * rng.lognormal(0, 0.3, (regions, 1)) * rng.uniform(0.5, 1.5, (regions, 52))
        )
        roots = np.sqrt(stocks.year(recruits, effort, **factors)) + 0.15 * half_shared(52) * OPEN
        truth += zip(names, [year] * regions, recruits, stocks.spawners, strict=True)
        for r, name in enumerate(names):
            catches += [
                (name, year, week + 1, 1000 * max(roots[r, week], 0) ** 2, effort[r, week])
                for week in range(52)
            ]
            for week in (18, 40) if sized else ():
                lengths.append(_measured(rng, stocks.by_week[week - 1][r], name, year, week))
    calendar = FIRST_YEAR + np.arange(years)
    tables = {
        "ingest/regional_catch": pd.DataFrame(
            catches, columns=["region", "year", "week", "catch_kg", "boat_days"]
        ),
        "ingest/environment": pd.concat(
            pd.DataFrame(
                {"series": name, "region": None, "year": calendar, "month": np.nan, "value": 10 + z}
            )
            for name, z in series.items()
        ).reset_index(drop=True),
    }
    if sized:
        tables["ingest/regional_lengths"] = pd.concat(lengths, ignore_index=True)
        tables["ingest/tags"] = _tagged(rng)
    return tables, pd.DataFrame(truth, columns=["region", "year", "recruits", "spawners"]), stocks


def _measured(rng, numbers, region, year, week, count=120):
    sex, ages = np.arange(count) % 2, rng.choice(AGES, count, p=numbers / numbers.sum())
    prawns = {
        "region": region,
        "date": pd.Timestamp(year, 1, 1) + pd.Timedelta(days=7 * week - 4),
        "sample": rng.choice(["1", "2"], count),
        "species": "target",
        "sex": np.array(["female", "male"])[sex],
        "length_mm": np.floor(grown(rng, sex, rng.normal(RECRUIT_MM, RECRUIT_SD, count), ages)),
    }
    return pd.DataFrame(prawns).value_counts().reset_index()


def _tagged(rng, count=500):
    sex, weeks, released = (
        np.arange(count) % 2,
        rng.integers(2, 30, count),
        rng.uniform(24, 34, count),
    )
    tags = {
        "tag": [f"T{number}" for number in range(count)],
        "species": "target",
        "sex": np.array(["female", "male"])[sex],
        "release_mm": np.floor(released),
        "recapture_mm": np.floor(grown(rng, sex, released, weeks)),
        "days_at_liberty": 7.0 * weeks,
    }
    return pd.DataFrame(tags)
