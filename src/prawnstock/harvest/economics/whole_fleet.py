"""The banana prawn season's part in the fleet's profit (factsheet 2, section 4.2)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from prawnstock.errors import FitError
from prawnstock.harvest.economics.limits import held
from prawnstock.harvest.economics.settings import BioEconomicSettings
from prawnstock.numerics.units import WEEKS_PER_YEAR
from prawnstock.stocks.depletion import Seasons
from prawnstock.stocks.depletion.settings import BananaSettings
from prawnstock.stocks.size_structured import Read


class BananaFishery(NamedTuple):
    """The seasons that a future year may bring, or why they are not known."""

    seasons: Seasons | None
    failure: str = ""
    left_out: tuple[int, ...] = ()
    """The recent years that have no starting biomass."""

    def net_revenues(self, settings: BioEconomicSettings) -> np.ndarray:
        """By (projected year, season). Each season is played out at its own price."""
        if self.seasons is None:
            raise FitError(f"The banana prawn season cannot be included. {self.failure}")
        return self.seasons.play(*_factors(settings)).net_revenue

    def weekly_days(self, settings: BioEconomicSettings) -> np.ndarray:
        """For each week of the year: the mean over the seasons, in its busiest projected year."""
        days = np.zeros(WEEKS_PER_YEAR)
        if self.seasons is not None and settings.shares_fleet:
            expected = self.seasons.weekly_days(*_factors(settings)).mean(axis=2)
            days[np.array(self.seasons.settings.weeks) - 1] = expected.max(axis=1)
        return days


def _factors(settings: BioEconomicSettings) -> list[np.ndarray]:
    own = (settings.banana and settings.banana.price_index) or settings.price_index
    indices = (own, settings.price_index, settings.fuel_index)
    return [held(index, settings.years)[:, None] for index in indices]


NO_BANANA = BananaFishery(None, "The study has no section banana.economics.")


def banana_of(read: Read, settings: BananaSettings | None) -> BananaFishery:
    """From the `banana/` tables."""
    if settings is None or (table := read("banana/basis")) is None:
        return NO_BANANA
    if (basis := table.iloc[0])["failure"]:
        return BananaFishery(None, basis["failure"])
    years, starts, regressions = (
        read(f"banana/{name}") for name in ("seasons", "outlook", "regressions")
    )
    assert years is not None and starts is not None and regressions is not None
    left_out = set(range(basis["first_year"], years["year"].max() + 1)) - set(starts["year"])
    return BananaFishery(
        Seasons.of(settings, starts, regressions, basis), left_out=tuple(sorted(left_out))
    )


def fixed_costs(settings: BioEconomicSettings) -> float:
    """Eq 24 for the fleet: whole if the banana prawn season is included, and else a share."""
    vessel = settings.banana or settings.costs
    rate = settings.discount_rate + settings.costs.depreciation
    return settings.vessels * (vessel.per_vessel + rate * vessel.capital_per_vessel)


def whole_accounts(
    banana: BananaFishery, settings: BioEconomicSettings, profits: np.ndarray
) -> pd.DataFrame:
    """Each year's expected profit in its parts, and its spread over the banana prawn seasons."""
    net, fixed = banana.net_revenues(settings), fixed_costs(settings)
    mean = net.mean(axis=1)
    each = (profits - mean)[:, None] + net
    return pd.DataFrame(
        {
            "net_revenue": profits - mean + fixed,
            "banana_net_revenue": mean,
            "fixed_costs": fixed,
            "profit": profits,
            "lowest_profit": each.min(axis=1),
            "highest_profit": each.max(axis=1),
            "chance_of_loss": (each < 0).mean(axis=1),
        }
    )
