from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest

from prawnstock.harvest.control import HarvestRule
from prawnstock.harvest.hockey_stick.settings import AdviceSettings
from prawnstock.review.loop.management import Manager, futures, performance
from prawnstock.review.loop.settings import LoopSettings
from prawnstock.stocks.series import Series
from support.toy_stock import Regrowing, toy


class Reported(Regrowing):
    def records(self, f, shocks, year, rng):
        return [Series.of_catch(np.array([year]), (f * self.biomass_t)[:, None])]


@dataclass(frozen=True)
class Knowing:
    """A model that follows the toy stock exactly, from the catches that are reported to it."""

    start: object
    series: Series
    fails_in: int = 0

    def with_series(self, series):
        return replace(self, series=series)

    def assess(self):
        status = "failed" if self.series.years[-1] == self.fails_in else "converged"
        return {"fit": pd.DataFrame({"status": [status], "reason": ["It would not."]})}

    def stock(self, assessment, pattern):
        stock = self.start
        for catch_t in self.series.catch_t[stock.years.size :, 0]:
            stock = stock.advance(catch_t, "catch_t")[0]
        return stock


def managed(now_t, fails_in=0, numbers=(0,), **advice):
    stock, series = toy(now_t, effort=False)
    stock = replace(stock, dynamics=Reported(stock.dynamics.biomass_t, np.nan))
    rule = HarvestRule(AdviceSettings(**advice))
    manager = Manager(Knowing(stock, series, fails_in), rule, None, (), rule.decide(stock, series))
    return futures(manager, stock, rule, LoopSettings(years=4), numbers)


def test_the_loop_equals_a_plain_one():
    years, status, biomass = managed(600), 0.6, 600.0
    for row in years.itertuples():
        catch_t = 0.2 * min(1, status) * biomass
        assert (row.b_over_bmsy, row.catch_t) == pytest.approx((biomass / 1000, catch_t))
        status, biomass = biomass / 1000, biomass - catch_t + 200
    assert years["estimate"].tolist() == pytest.approx(years["b_over_bmsy"].tolist())


def test_a_cap_starts_each_year_from_the_last_advice():
    assert managed(1500, max_change=0.1)["catch_t"].tolist() == pytest.approx(
        100 * 1.1 ** np.arange(1, 5)
    )


def test_two_breaches_close_the_simulated_fishery():
    assert managed(100)["closed"].tolist() == [False, True, True, True]


def test_the_last_advice_stands_when_an_assessment_fails():
    years = managed(1500, fails_in=2006)
    assert years["catch_t"][2] == pytest.approx(years["catch_t"][1])
    assert years["failure"].tolist() == ["", "It would not.", "", ""]
    (found,) = performance(years.assign(rule="base")).itertuples()
    assert (found.p_failed, found.p_above_bmsy) == (0.25, 1)
    assert found.aav == pytest.approx(
        years["catch_t"].diff().abs().mean() / years["catch_t"].mean()
    )


def test_a_replicate_is_the_same_whichever_others_are_run():
    draws = np.linspace(900, 1500, 9)
    alone, together = managed(draws, numbers=[2]), managed(draws, numbers=[0, 1, 2])
    pd.testing.assert_frame_equal(alone, together.query("replicate == 2").reset_index(drop=True))
