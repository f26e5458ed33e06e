"""What the fleet and the indices report of a year to come."""

from dataclasses import dataclass, replace

import numpy as np

from prawnstock.stocks.series import Index, Observations, Series

# The years that show how the fleet fishes, and which indices are still measured.
RECENT_YEARS = 5


@dataclass(frozen=True)
class Reporting:
    """They go on as in the real data, with the errors that the fit found."""

    real: Series
    cpue_sigma: float
    """NaN if no CPUE is fitted."""
    annual_cpue: bool
    """Whether a year's periods share one error."""
    index_sds: np.ndarray
    """NaN for an index that is not fitted."""

    def of_year(
        self,
        year: int,
        catch_t: np.ndarray,
        effort: np.ndarray,
        biomass_t: np.ndarray,
        index_q: np.ndarray,
        rng: np.random.Generator,
    ) -> Series:
        """From the truth by period. The catch is exact, so the effort has the CPUE's error."""
        scores = rng.standard_normal((1, 1 if self.annual_cpue else catch_t.size))
        effort = effort * np.exp(self.cpue_sigma * scores)
        indices = zip(self.real.indices, index_q, self.index_sds, strict=True)
        return Series(
            years=np.array([year]),
            catch_t=catch_t[None],
            effort={fleet: effort * share for fleet, share in self._fleet_shares().items()},
            boat_days=effort / self.real.fishing_power,
            used=effort > 0,
            indices=tuple(self._measured(*own, year, biomass_t, rng) for own in indices),
            fishing_power=self.real.fishing_power,
        )

    def _fleet_shares(self) -> dict[str, float]:
        days = np.array([np.nansum(own[-RECENT_YEARS:]) for own in self.real.effort.values()])
        days = days if days.any() else np.ones(days.size)
        return dict(zip(self.real.effort, days / days.sum(), strict=True))

    def _measured(
        self,
        index: Index,
        q: float,
        sd: float,
        year: int,
        biomass_t: np.ndarray,
        rng: np.random.Generator,
    ) -> Index:
        """In the periods of its last year, and as precisely. One that has ended has no rows."""
        recent = index.year > self.real.years[-1] - RECENT_YEARS
        last = index.rows(recent & (index.year == index.year.max(initial=0)) & np.isfinite(sd))
        coming = replace(last, year=np.full(last.year.size, year))
        seen = Observations.of([coming], np.array([year]), biomass_t.size).timing @ biomass_t
        return replace(coming, value=q * seen * rng.lognormal(0, np.sqrt(last.variance + sd**2)))
