"""A stock simple enough for its advice to be worked out by hand."""

from dataclasses import dataclass, replace

import numpy as np

from prawnstock.stocks.interface import Points, Stock, Year
from prawnstock.stocks.series import Series

Q, POWER = 0.001, 2.0


@dataclass(frozen=True)
class Regrowing:
    """Each year it loses its catch, and gains 200 t. So at an F of 0.2 it settles at 1,000 t."""

    biomass_t: np.ndarray
    q: float
    highest_f: float = 0.9

    def take(self, draws):
        return replace(self, biomass_t=self.biomass_t[draws])

    def advance(self, f, shocks):
        after = replace(self, biomass_t=self.biomass_t * (1 - f) + 200)
        return after, Year(self.biomass_t, f * self.biomass_t, f / self.q, f)


def toy(now_t, before_t=1000.0, effort=True):
    """A draw for each last biomass, and its series. BMSY is 1,000 t and FMSY is 0.2.

    Each year's catch was 100 t, in 50 boat days of twice the standard power.
    """
    now_t, years = np.atleast_1d(np.asarray(now_t, float)), np.arange(2000, 2005)
    past = np.column_stack([np.full((now_t.size, 4), before_t), now_t])
    points = Points(*np.outer([200, 1000, 0.2, 2500], np.ones(now_t.size)))
    stock = Stock(years, past, 100 / past, points, Regrowing(now_t, Q if effort else np.nan))
    series = Series.of_catch(years, np.full((5, 1), 100.0))
    if effort:
        days = np.full((5, 1), 50.0)
        series = Series(
            years, series.catch_t, {"fleet": POWER * days}, days, days > 0, fishing_power=POWER
        )
    return stock, series
