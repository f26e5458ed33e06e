"""One simulated size-structured stock, and the surveys, lengths and tags that are taken of it."""

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd

from prawnstock.simulate.settings import Sampling, TrueSpecies
from prawnstock.stocks import size_structured as sized
from prawnstock.stocks.size_structured import SEXES, WEEKS, Known, SizedStock, Traits
from prawnstock.stocks.size_structured.settings import SurveyWeeks

_run = jax.jit(sized.run)


class SimulatedStock:
    """Recruits follow a Ricker curve, or in a surveyed year are in proportion to the index."""

    def __init__(
        self,
        name: str,
        true: TrueSpecies,
        known: Known,
        years: np.ndarray,
        effort: np.ndarray,
        rng: np.random.Generator,
    ) -> None:
        self.name, self.true, self.known, self.years = name, true, known, years
        lengths, monthly = known.lengths, np.array(true.monthly_recruitment)
        self.selectivity = {
            "catch": np.asarray(sized.logistic(lengths, *true.catch_selectivity)),
            "recruitment": np.asarray(sized.dome(lengths, *true.recruitment_selectivity)),
            "spawning": np.asarray(sized.logistic(lengths, *true.spawning_selectivity)),
        }
        self.growth = sized.growth_matrix(
            lengths, *jnp.array([true.l_infinity, true.kappa, true.growth_sd])
        )
        traits = Traits(
            self.growth,
            jnp.asarray(self.selectivity["catch"]),
            sized.weekly_pattern(monthly / monthly.sum()),
        )
        surveyed = {year: index for year, (index, _) in true.surveys["recruitment"].items()}
        level, (alpha, beta) = true.mean_recruits / np.mean(list(surveyed.values())), true.ricker
        recruits, deviation, weeks = [true.mean_recruits], 0.0, []
        carried = sized.unfished(known, traits, recruits[0])
        f = np.vstack([(effort * known.catchability).sum(axis=-1), np.zeros(WEEKS)])
        for year, own in zip([*years, years[-1] + 1], f, strict=True):

            def run(
                following: float, carried: jax.Array = carried, own: np.ndarray = own
            ) -> sized.Weeks:
                return _run(
                    known,
                    traits,
                    carried,
                    sized.weekly_recruits(known, traits, jnp.array([recruits[-1], following]))[0],
                    own,
                )

            # The few of next year's recruits that already spawn are taken as this year's number.
            spawners = float(sized.spawners(known, run(recruits[-1]).mean_numbers).sum())
            deviation = true.rho * deviation + np.sqrt(1 - true.rho**2) * rng.normal(0, true.sigma)
            following = (
                level * surveyed[year + 1]
                if year + 1 in surveyed
                else alpha * spawners * np.exp(deviation - beta * spawners)
            )
            weeks.append(run(following))
            recruits.append(following)
            carried = weeks[-1].carried
        self.traits, self.carried, self.effort = traits, weeks[-2].carried, effort
        self.recruits, self.numbers = (
            np.array(recruits),
            np.array([own.mean_numbers for own in weeks]),
        )
        self.spawners = np.asarray(sized.spawners(known, jnp.asarray(self.numbers[:-1]))).sum(
            axis=1
        )
        self.catchable_t = (self.numbers[:-1] * known.mass_g * self.selectivity["catch"]).sum(
            axis=(2, 3)
        )
        self.catch_t = self.catchable_t[..., None] * effort * known.catchability

    def ahead(self, effort_shares: np.ndarray, price: np.ndarray, years: int) -> SizedStock:
        """As the bio-economic model would have it after the last year, if it knew the truth."""
        (alpha, beta), recruits, spawners = self.true.ricker, self.recruits[-2], self.spawners[-1]
        deviation = np.log(recruits / (alpha * spawners)) + beta * spawners
        fading = deviation * self.true.rho ** (1 + np.arange(years))
        return SizedStock(
            self.known,
            self.traits,
            self.carried,
            recruits,
            alpha,
            beta,
            fading,
            effort_shares,
            price,
        )

    def surveys(self) -> pd.DataFrame:
        rows = [
            (survey, year, self.name, *values)
            for survey, own in self.true.surveys.items()
            for year, values in own.items()
            if self.years[0] <= year <= self.years[-1] + (survey == "recruitment")
        ]
        return pd.DataFrame(rows, columns=["survey", "year", "species", "index", "cv"])

    def lengths(
        self, survey_weeks: SurveyWeeks, sampling: Sampling, rng: np.random.Generator
    ) -> pd.DataFrame:
        """Each trawl's prawns are a Dirichlet-multinomial draw."""
        surveys, frames = self.surveys(), []
        times = [
            (row.survey, row.year, dict(survey_weeks)[row.survey]) for row in surveys.itertuples()
        ]
        times += [
            ("catch", year, week)
            for year in self.years[self.years >= surveys["year"].min()]
            for week in sampling.observer_weeks
        ]
        for source, year, week in times:
            trawls = sampling.observed_trawls if source == "catch" else sampling.survey_trawls
            for sex, numbers in zip(
                SEXES, self.numbers[year - self.years[0], week - 1], strict=True
            ):
                mean = (numbers * self.selectivity[source]).clip(min=1e-300)
                shares = rng.dirichlet(sampling.precision * mean / mean.sum(), trawls)
                counts = rng.multinomial(sampling.prawns_a_trawl, shares)
                trawl, size = np.nonzero(counts)
                table = {
                    "source": source,
                    "date": pd.Timestamp(year, 1, 1) + pd.Timedelta(days=7 * week - 4),
                    "sample": trawl + 1,
                    "species": self.name,
                    "sex": sex,
                    "length_mm": self.known.lengths[size].astype(int),
                    "count": counts[trawl, size],
                }
                frames.append(pd.DataFrame(table))
        return pd.concat(frames)

    def tags(self, count: int, rng: np.random.Generator) -> pd.DataFrame:
        """Released at the sizes that the recruitment survey takes, and grown week by week."""
        sex, weeks = rng.integers(2, size=count), rng.geometric(0.12, count).clip(max=25) + 1
        released = rng.choice(
            self.known.lengths.size,
            count,
            p=(own := self.selectivity["recruitment"] ** 4) / own.sum(),
        )
        size, below = released.copy(), np.cumsum(self.growth, axis=1)
        for week in range(weeks.max()):
            grown = (below[sex, :-1, size] < rng.random((count, 1))).sum(axis=1)
            size = np.where(week < weeks, grown, size)
        table = {
            "tag": [f"{self.name[0].upper()}{number + 1:04d}" for number in range(count)],
            "species": self.name,
            "sex": np.array(SEXES)[sex],
            "release_mm": self.known.lengths[released],
            "recapture_mm": self.known.lengths[size],
            "days_at_liberty": 7 * weeks,
        }
        return pd.DataFrame(table)
