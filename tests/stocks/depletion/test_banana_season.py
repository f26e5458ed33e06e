"""A projected banana prawn season, and its part in the bio-economic model."""

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED, report_sources
from prawnstock.errors import FitError
from prawnstock.exhibits.results import Results
from prawnstock.harvest.economics.fleet import Economy
from prawnstock.harvest.economics.projection import Fleet, PooledStock, project
from prawnstock.harvest.economics.results import optimise_effort
from prawnstock.harvest.economics.settings import (
    BioEconomicSettings,
    EffortLimits,
    ThresholdSettings,
    WithBanana,
)
from prawnstock.harvest.economics.thresholds import compare_thresholds
from prawnstock.harvest.economics.whole_fleet import BananaFishery, fixed_costs
from prawnstock.report.document.fill import Filler
from prawnstock.stocks.depletion.dynamics import break_even_rate
from prawnstock.stocks.depletion.season import Market
from support import plain_banana as plain
from support.bananas import assess, seasons, settings, simulated, true_settings
from support.examples import example

STARTS = [(900, 9e-4), (2500, 1.4e-3), (3000, 2.4e-3), (5000, 9e-4), (11000, 6e-4)]
WHOLE = WithBanana(per_vessel=7e5, capital_per_vessel=1e6)
ECONOMICS = BioEconomicSettings(
    prices={"tiger": 20},
    price_index=[100, 110],
    fuel_index=[100, 105, 120],
    costs=plain.COSTS | {"per_vessel": 3e5, "capital_per_vessel": 5e5, "depreciation": 0.02},
    vessels=52,
    years=10,
    free_years=2,
)
PRICES, FUELS = [1] + [1.1] * 9, [1, 1.05] + [1.2] * 8


def test_price_and_the_rate_that_breaks_even_by_hand():
    assert Market(13, 21, 4000, -0.4).price(np.array([4000, 8000, 2000])) == pytest.approx(
        [13, 9.85216, 17.15360], rel=1e-6
    )
    assert list(break_even_rate([12.5, 2], settings().economics.costs)) == pytest.approx(
        [2800 / 7.8, np.inf]
    )


@pytest.mark.parametrize("trigger", [None, 0, 500])
@pytest.mark.parametrize("factors", [(1, 1, 1), (0.9, 1.3, 1.5)])
def test_a_season_equals_a_plain_loop(trigger, factors):
    ours = seasons(STARTS, {"trigger.kg_per_day": trigger}).play(*factors)
    theirs = np.array([plain.season(*start, *factors, trigger) for start in STARTS]).T
    np.testing.assert_allclose([*ours[:3], ours.net_revenue], theirs, rtol=1e-9)
    assert np.isnan(ours.closed_from).all() == (trigger == 0)


@pytest.mark.parametrize(
    ("trigger", "lag", "closed_from", "days"),
    [(640, 2, 19, 1000), (640.01, 2, 18, 800), (640.01, 1, 17, 600), (1000.01, 2, 16, 400)],
)
def test_fishing_stops_the_lag_after_the_first_week_under_the_trigger(
    trigger, lag, closed_from, days
):
    """200 days a week take a fifth, so weeks 14 to 17 give 1,000, 800, 640 and 512 kg a day."""
    still = {"natural_mortality_per_week": 0, "growth_per_week": 0}
    season = seasons([(1000, 1e-3)], still | {"trigger": {"kg_per_day": trigger, "lag_weeks": lag}})
    season.effort[1:] = 0
    found = season.play()
    assert (found.closed_from.item(), found.boat_days.item()) == (closed_from, days)
    assert found.catch_t.item() == pytest.approx(1000 * (1 - 0.8 ** (days / 200)))


def test_effort_and_catch_stay_within_the_fleet_and_the_stock():
    huge = seasons([(1e6, 1e-6), (1000, 0.1)], {"growth_per_week": 0}).play()
    assert huge.boat_days[0] == 11 * 364
    assert huge.catch_t[1] == pytest.approx(1000 * np.exp(-0.0125))
    idle = seasons(STARTS)
    idle.effort[0] = -1000
    assert list(idle.play().net_revenue) == [0] * 5


def test_the_days_lost_to_the_other_strategies_are_the_mean_of_each_week():
    """200 days a week, of which the second season fishes two weeks and the first four."""
    still = {"natural_mortality_per_week": 0, "growth_per_week": 0}
    trigger = {"trigger": {"kg_per_day": 700, "lag_weeks": 2}}
    season = seasons([(1000, 1e-3), (500, 1e-3)], still | trigger)
    season.effort[1:] = 0
    banana = BananaFishery(season)
    assert list(banana.weekly_days(ECONOMICS)) == [0] * 13 + [200, 200, 100, 100] + [0] * 35
    assert not banana.weekly_days(ECONOMICS.model_copy(update={"shares_fleet": False})).any()


def economy_with(banana, **changes):
    """One Schaefer stock, with K 6,000 t and r 0.8, of which a day takes 0.01%."""
    economics = ECONOMICS.model_copy(update=changes)
    stock = PooledStock(*np.array([[[6000.0]], [[0.8]], [[0.3]]]), np.array([[[1e-4]]]), 20.0)
    fleet = Fleet(
        {"tiger": stock},
        0.76 * np.array(PRICES),
        1.7,
        500 + 2300 * np.array(FUELS),
        fixed_costs(economics),
        np.zeros(10),
    )
    past, last = pd.DataFrame({"tiger": [1800.0]}, [2021]), pd.Series({"tiger": 3000.0})
    return Economy(fleet, past, last, np.full((52, 1), 1 / 52), None, economics, banana)


def plain_profits(days, own_prices=PRICES):
    """By year and banana prawn season."""
    biomass, profits = 1800, []
    for year in range(10):
        effort = days[min(year, 1)]
        catch = 1e-4 * effort * biomass
        biomass += 0.8 * biomass * (1 - biomass / 6000) - catch
        biomass = (biomass + np.hypot(biomass, 6)) / 2  # the model's bend at 0.1% of K
        tiger = 1000 * catch * (0.76 * 20 * PRICES[year] - 1.7)
        tiger -= effort * (500 + 2300 * FUELS[year])
        factors = own_prices[year], PRICES[year], FUELS[year]
        bananas = [plain.season(*start, *factors)[3] for start in STARTS]
        profits.append([tiger + net - 52 * (7e5 + 0.07 * 1e6) for net in bananas])
    return np.array(profits)


@pytest.mark.parametrize(("index", "own_prices"), [(None, PRICES), ([100], [1] * 10)])
def test_profit_is_the_mean_over_seasons_less_the_whole_fixed_costs(index, own_prices):
    whole = WHOLE.model_copy(update={"price_index": index})
    economy = economy_with(BananaFishery(seasons(STARTS))).with_banana(whole)
    profits = project(economy.fleet, np.array([[2000.0], [3000]]))[0].tolist()
    assert profits == pytest.approx(plain_profits([2000, 3000], own_prices).mean(1), rel=1e-7)
    of_the_mean = plain.season(*np.mean(STARTS, axis=0))[3]
    assert economy.fleet.other_season[0] < 0.95 * of_the_mean


def test_a_scenario_has_the_plain_loops_accounts_and_leaves_the_base_alone():
    cases = ThresholdSettings(scenarios={"same": EffortLimits(), "both": {"banana": WHOLE}})
    tables = compare_thresholds(economy_with(BananaFishery(seasons(STARTS))), cases)
    days = tables["effort"].pivot(index="year", columns="scenario", values="boat_days")
    each, accounts = plain_profits(list(days["both"])), tables["banana"]
    assert list(days["same"]) == list(days["base"])
    assert set(accounts["scenario"]) == {"both"}
    np.testing.assert_allclose(
        accounts[["profit", "lowest_profit", "highest_profit", "chance_of_loss"]].T,
        [each.mean(1), each.min(1), each.max(1), (each < 0).mean(1)],
        rtol=1e-6,
        atol=1,
    )
    assert list(accounts.eval("net_revenue + banana_net_revenue - fixed_costs")) == pytest.approx(
        each.mean(1), abs=1
    )


def test_without_a_penalty_on_losses_the_season_does_not_move_the_effort():
    economy = economy_with(BananaFishery(seasons(STARTS)), loss_penalty=0)
    alone, both = (e.optimum(EffortLimits())[0] for e in (economy, economy.with_banana(WHOLE)))
    np.testing.assert_allclose(both.effort, alone.effort, atol=1)
    assert economy.with_banana(WHOLE).steady().msy_effort() == pytest.approx(
        [4000], abs=1
    )  # r / 2q


def test_a_season_that_covers_the_losses_frees_the_effort_from_their_penalty():
    banana, cheap = BananaFishery(seasons(STARTS)), {"per_vessel": 3e5, "capital_per_vessel": 5e5}
    economy = economy_with(banana)
    alone, both, unpenalised = (
        own.optimum(EffortLimits())[0]
        for own in (
            economy,
            economy.with_banana(WithBanana(**cheap)),
            economy_with(banana, loss_penalty=0),
        )
    )
    assert alone.profits[0] < 0 < both.profits.min()
    np.testing.assert_allclose(both.effort, unpenalised.effort, atol=1)
    assert abs(alone.effort - both.effort).max() > 10  # the most by which searches differ


def test_advice_that_includes_the_season_says_so_and_names_the_years_left_out():
    banana = BananaFishery(seasons(STARTS), left_out=(2012,))
    optimum = optimise_effort(economy_with(banana).with_banana(WHOLE))
    assert "leaves out 2012" in " ".join(optimum["notes"].query("level == 'caution'")["message"])
    tables = {f"optimum/{name}": table for name, table in optimum.items()}
    tables |= {f"banana/{name}": table for name, table in assess(simulated(2010)).items()}
    tables["assessment/fit"] = pd.DataFrame({"year": [2021]})
    results = Results(tables, dict(example("npf_tiger")) | {"banana": true_settings()}, {}, None)
    text = Filler(results, report_sources(BUNDLED)).fill("_banana.qmd")
    assert "The advice includes the banana prawn season" in text
    assert "| All fixed costs | 40.0 |" in text  # 52 × 770,000


def test_a_season_that_cannot_be_projected_feeds_no_optimum():
    economy = economy_with(BananaFishery(None, "Too few years."))
    with pytest.raises(FitError, match=r"cannot be included\. Too few years"):
        economy.with_banana(WHOLE)
    cases = ThresholdSettings(scenarios={"both": {"banana": WHOLE}})
    failed = compare_thresholds(economy, cases)["scenarios"].iloc[1]
    assert "Too few years" in failed["failure"]
    assert np.isnan(failed["npv"])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"banana": None}, "banana needs the section banana.economics"),
        ({"inputs.banana_prices": None}, "go together"),
        ({"inputs.banana_logbook": None}, "needs inputs.banana_logbook"),
        ({"bio_economics.banana": {"per_vessel": 1, "capital_per_vessel": 1e7}}, "whole vessel"),
        ({"banana.growth_per_week": [0.1, 0.1]}, "one value, or 11"),
        ({"banana.last_week": 3}, "must span min_weeks"),
        ({"banana.economics.flexibility": 0.4}, "less than or equal to 0"),
        ({"bio_economics.stop_below_limit.years": 7}, "must be under free_years"),
        ({"bio_economics.stop_below_limit.for_bycatch": {"brown": []}}, "not among biomass_dyn"),
        ({"bio_economics.stop_below_limit.for_bycatch.red_endeavour": ["red"]}, "strategies are"),
        ({"thresholds.scenarios.bare": 3000}, "scenarios.bare"),
        ({"in_season_trigger.also": ["squid_kg"]}, 'give "squid_kg" the type kg'),
        ({"in_season_trigger.weeks": [13, 12]}, "the first week, then the last"),
        ({"in_season_trigger.opened": {2001: "02-29"}}, "only a leap year"),
    ],
)
def test_settings_that_do_not_agree_are_refused(changes, words):
    with pytest.raises(ValueError, match=words):
        example("npf_tiger", changes)
