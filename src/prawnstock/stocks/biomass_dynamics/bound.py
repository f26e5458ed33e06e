"""The biomass dynamics model of a study's one stock. It has the methods of `StockModel`."""

from dataclasses import dataclass, replace

import numpy as np

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.biomass_dynamics.estimates import assess_surplus
from prawnstock.stocks.biomass_dynamics.future import Surplus, stock_of
from prawnstock.stocks.biomass_dynamics.settings import BiomassDynamicsSettings
from prawnstock.stocks.biomass_dynamics.subject import MAX_GRADIENT, SurplusSubject
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.series import Series, series_from


@dataclass(frozen=True)
class BiomassDynamics:
    series: Series
    settings: BiomassDynamicsSettings
    max_gradient: float = MAX_GRADIENT

    @property
    def interval_level(self) -> float:
        return self.settings.interval_level

    def with_series(self, series: Series) -> "BiomassDynamics":
        return replace(self, series=series)

    def design(self) -> None:
        _ = self.subject({}).parameters

    def assess(self) -> Tables:
        return assess_surplus(self.subject({}))

    def subject(self, assessment: Tables) -> SurplusSubject:
        return SurplusSubject(self.series, self.settings)

    def stock(self, assessment: Tables, pattern: np.ndarray | None = None) -> Stock:
        """Its steps are years, so the pattern within one has no effect."""
        states = assessment["draws"].pivot(index="draw", columns="position", values="value")
        return stock_of(states.to_numpy(), self.subject(assessment).indices, self.series)

    def simulate(self, assessment: Tables, rng: np.random.Generator) -> tuple[Series, Stock]:
        """The truth has the median parameters, and is fished at each year's estimated F."""
        state, years = assessment["state"]["value"].to_numpy(), self.series.years
        indices = self.subject(assessment).indices
        fitted = stock_of(state[None], indices, self.series)
        start = fitted.dynamics
        assert isinstance(start, Surplus)
        shocks = rng.standard_normal(years.size + 1)
        start = replace(start, depletion=state[3] * np.exp(start.process_sd * shocks[0]))
        truth = Stock(years[:1] - 1, np.empty((1, 0)), np.empty((1, 0)), fitted.points, start)
        for f, shock in zip(fitted.f[0], shocks[1:], strict=True):
            truth = truth.advance(f, "f", shock)[0]
        end = truth.dynamics
        assert isinstance(end, Surplus)
        biomass_t = np.column_stack([start.biomass_t, truth.biomass_t])
        records = []
        for number, (own, _) in enumerate(indices):
            at = own.year - years[0]
            values = end.observed(number, biomass_t[:, at], biomass_t[:, at + 1], own.variance, rng)
            records.append((own.year, values[0], own.variance))
        series = end.recorded(years, (truth.f * biomass_t[:, :-1])[0], records)
        return series, replace(truth, years=years)


def surplus_model(job: Job) -> BiomassDynamics:
    series = series_from(job.read_if_given, job.setting("calendar"))
    return BiomassDynamics(series, job.setting("biomass_dynamics"))
