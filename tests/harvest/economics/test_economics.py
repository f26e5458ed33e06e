import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.study import load_settings
from prawnstock.errors import FitError
from prawnstock.harvest.economics.advice import advise_by_optimum
from prawnstock.harvest.economics.fleet import pattern_of
from prawnstock.harvest.economics.limits import constraints_of, future_break_even, past_break_even
from prawnstock.harvest.economics.optimiser import best_effort, discounts
from prawnstock.harvest.economics.projection import PooledStock
from prawnstock.harvest.economics.settings import BreakEven, EffortLimits
from prawnstock.simulate.settings import TwoSpeciesFishery
from support.examples import example

SETTINGS = example("npf_tiger").bio_economics.model_copy(update={"free_years": 3, "years": 12})
LAST = pd.Series({"grooved": 3000.0, "brown": 1000.0})
# Grooved effort is spread over 40 weeks, and brown over 20 of them.
PATTERN = np.array([[1 / 40, 1 / 20]] * 20 + [[1 / 40, 0]] * 20 + [[0, 0]] * 12)
HELD = np.minimum(np.arange(12), 2)


def quadratic(fixed=0.0):
    """A year's profit is Σ (aE − bE²) − fixed, so the best efforts are a / 2b: 4,000 and 2,000."""
    a, b = np.array([8000.0, 6000.0]), np.array([1.0, 1.5])

    def profits(effort):
        slopes = np.zeros((12, 3, 2))
        slopes[range(12), HELD] = (a - 2 * b * effort)[HELD]
        return (a * effort - b * effort**2).sum(axis=1)[HELD] - fixed, slopes

    return profits


def solve(profits=None, start=1000.0, penalty=100, **limits):
    constraints = constraints_of(EffortLimits(**limits), SETTINGS, LAST, PATTERN)
    found = best_effort(profits or quadratic(), np.full((3, 2), start), constraints, 0.05, penalty)
    return found, {c.name for c in constraints if c.slack(found.effort) < 0.05}


def test_the_last_years_profit_goes_on_for_ever():
    assert discounts(3, 0.05) == pytest.approx([1, 1 / 1.05, 1 / 0.05 / 1.05**2])


@pytest.mark.parametrize(
    ("limits", "effort", "binding"),
    [
        ({}, [4000, 2000], set()),
        ({"min_by_strategy": 2777}, [4000, 2777], {"minimum for brown"}),
        ({"min_by_strategy": {"grooved": 5000}}, [5000, 2000], {"minimum for grooved"}),
        # A change of the total is shared in inverse proportion to b.
        ({"min_total": 7000}, [4600, 2400], {"minimum total"}),
        ({"max_total": 5000}, [3400, 1600], {"maximum total"}),
        # E1 / 40 + E2 / 20 = 145, with marginal profits in the ratio 1 to 2.
        ({"max_weekly": 145}, [3400, 1200], {"weekly maximum"}),
        (
            {"max_change": 0.2},
            [[3600, 1200], [4000, 1440], [4000, 1728]],
            {"largest rise for grooved", "largest rise for brown"},
        ),
        # Eq 29 as printed: from the last actual year, or the minimum if that is larger.
        (
            {"max_change": 0.2, "change_from": "last_fished", "min_by_strategy": {"brown": 1500}},
            [3600, 1800],
            {"largest rise for grooved", "largest rise for brown"},
        ),
    ],
)
def test_the_optimum_and_what_binds_are_the_analytic_ones(limits, effort, binding):
    for start in np.geomspace(100, 9000, 30):
        found, binds = solve(start=start, **limits)
        np.testing.assert_allclose(found.effort, np.broadcast_to(effort, (3, 2)), atol=0.5)
        assert binds == binding


def test_days_that_go_to_the_other_fishery_are_not_fished_twice():
    other_days = 219.0 * (np.arange(52) == 3)  # which leaves 145 of that week's 364
    constraints = constraints_of(EffortLimits(), SETTINGS, LAST, PATTERN, None, other_days)
    found = best_effort(quadratic(), np.full((3, 2), 1000.0), constraints, 0.05, 100)
    np.testing.assert_allclose(found.effort, [[3400, 1200]] * 3, atol=0.5)


def test_a_strategy_moves_out_of_weeks_that_the_other_fishery_crowds():
    days = np.zeros((1, 52, 2))
    days[0, :4] = [[100, 10], [100, 40], [50, 40], [0, 40]]
    other_days = np.r_[364, 273, np.zeros(50)]
    settings = SETTINGS.model_copy(update={"closed_weeks": []})
    pattern = pattern_of(days, list(LAST.index), other_days, settings)
    np.testing.assert_allclose(pattern[:4].T, [[0, 1 / 3, 2 / 3, 0], [0, 1 / 9, 4 / 9, 4 / 9]])


def test_fishing_now_is_weighed_against_its_discounted_cost_next_year():
    def profits(effort):
        values, slopes = quadratic()(effort)
        values[1] -= 2100 * effort[0, 0]
        slopes[1, 0, 0] -= 2100
        return values, slopes

    assert solve(profits, penalty=0)[0].effort[0, 0] == pytest.approx(
        (8000 - 2100 / 1.05) / 2, abs=0.5
    )


def test_a_loss_is_avoided_if_it_can_be_and_otherwise_counted():
    def borrowing(effort):
        """Each day of the first year adds 4,000 to the second's profit."""
        values, slopes = quadratic(21e6)(effort)
        values[1] += 4000 * effort[0, 0]
        slopes[1, 0, 0] += 4000
        return values, slopes

    assert solve(borrowing, penalty=0)[0].profits[0] < -1e6
    assert solve(borrowing)[0].profits[0] == pytest.approx(0, abs=10)
    found = solve(quadratic(25e6))[0]  # at best, each year loses 3 million
    assert found.value == pytest.approx(-3e6 * (discounts(12, 0.05).sum() + 100 * 12))


def test_limits_that_cannot_all_be_met_are_named_without_the_others():
    with pytest.raises(FitError, match=r"met: minimum total and maximum total\.$"):
        solve(min_total=6000, max_total=5000, min_by_strategy=100)
    with pytest.raises(FitError, match=r"met: minimum for brown and weekly maximum\.$"):
        solve(min_by_strategy={"brown": 8000}, max_total=20000)


def accounts():
    return pd.DataFrame(
        load_settings(BUNDLED / "config/simulations/npf_tiger.yaml", TwoSpeciesFishery).accounts
    )


def test_break_even_days_are_the_published_ones():
    """Jarrett et al. (2023), factsheet 12, Table 1."""
    assert list(past_break_even(accounts(), 52)["boat_days"]) == pytest.approx(
        [0, 691, 1776, 7761, 3788], abs=1
    )


def test_the_break_even_threshold_moves_with_prices_and_the_other_season():
    settings = SETTINGS.model_copy(
        update={"price_index": [100, 110], "fuel_index": [100, 100, 150]}
    )
    days = future_break_even(accounts(), BreakEven(years=1, other_season=0.9), settings)[
        "boat_days"
    ]
    uncovered = 127_522 + 0.76 * 1_251_853 * np.array([0.1, 0.01, 0.01])
    dearer = 1750.72 + 0.76 * 0.1 * 579_920 / 90
    assert list(days) == pytest.approx(52 * uncovered / [1750.72, dearer, dearer - 1165])


def test_a_bycatch_settles_at_schaefers_equilibrium():
    stock = PooledStock(
        np.array([[1000.0, 500]]),
        np.array([[0.6, 0.8]]),
        np.ones((1, 2)),
        np.array([[[1e-4, 0], [0, 2e-4]]]),
        11,
    )
    course = stock.project(np.tile([3000.0, 1000], (100, 1)))
    catch_t = 0.3 * 1000 * (1 - 0.3 / 0.6) + 0.2 * 500 * (1 - 0.2 / 0.8)
    assert (course.catch_t[-1], course.sales[-1]) == pytest.approx(
        (catch_t, 11_000 * catch_t), rel=1e-5
    )


def test_a_failed_fit_gives_no_advice():
    fit = pd.DataFrame({"year": [2021], "status": "failed", "reason": "The fit did not converge."})
    with pytest.raises(FitError, match="No advice is given for 2022"):
        advise_by_optimum(fit, pd.DataFrame(), {}, SETTINGS)
