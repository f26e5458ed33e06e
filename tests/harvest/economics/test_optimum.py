"""From stocks to advice, on Schaefer stocks whose reference points are known by hand."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from prawnstock.errors import FitError
from prawnstock.harvest.economics.advice import advise_by_optimum
from prawnstock.harvest.economics.draws import Uncertainty
from prawnstock.harvest.economics.fleet import Economy, fleet_of
from prawnstock.harvest.economics.projection import PooledStock
from prawnstock.harvest.economics.results import optimise_effort
from prawnstock.harvest.economics.settings import BioEconomicSettings
from support.examples import example

# A day's share of each stock, by strategy. Each has K 8,000 t and r 0.8, so EMSY is 4,000 days.
TAKEN = {"grooved": [1e-4, 0], "brown": [0, 1e-4], "red": [5e-5, 0]}
BASE = example("npf_tiger").bio_economics.model_dump() | {
    "prices": {"grooved": 20, "brown": 20},
    "free_years": 4,
    "years": 20,
    "limits": {"min_by_strategy": 1000},
    "stop_below_limit": None,
    "loss_penalty": 0,
    "draws": {"count": 0},
}


def stock(name, depletion):
    return PooledStock(
        *np.array([[[8000.0]], [[0.8]], [[depletion]]]), np.array([[TAKEN[name]]]), 20
    )


def economy(depletion=None, **changes):
    """The past five years were at that share of K, and next year is well worth fishing."""
    settings = BioEconomicSettings(**BASE | changes)
    past = {name: 8000.0 * (depletion or {}).get(name, 0.5) for name in TAKEN}
    fleet, unpriced = fleet_of({name: stock(name, 0.9) for name in TAKEN}, settings)
    last, pattern = pd.Series({"grooved": 3000.0, "brown": 3000.0}), np.full((52, 2), 1 / 52)
    past = pd.DataFrame(past, range(2017, 2022))
    return Economy(fleet, past, last, pattern, None, settings, unpriced=unpriced)


def advise(own, uncertainty=None):
    optimum = optimise_effort(own, uncertainty)
    fit = pd.DataFrame({"year": [2021], "status": "converged"})
    trajectory = pd.DataFrame(
        {"year": [2021], "spawning_biomass_t": 9.0, "lower": 8.0, "upper": 10.0}
    )
    advice = advise_by_optimum(fit, trajectory, optimum, own.settings, 0.9)
    return optimum, advice, advice["summary"].set_index("quantity")


def days(optimum):
    return optimum["effort"].pivot(index="year", columns="strategy", values="boat_days")


def test_the_cap_is_the_published_emsy():
    """Jarrett et al. (2023), factsheet 6, Table 3."""
    assert example("npf_tiger").bio_economics.most_msy_days == 6716 + 3112


@pytest.mark.parametrize(
    ("changes", "each"),
    [
        ({}, 4000),
        ({"vessels": 30}, 30 * 7 * 27 / 2),
        ({"msy_max_days": 5000}, 2500),
        ({"vessels": 30, "msy_max_days": "unlimited"}, 4000),
    ],
)
def test_msy_and_every_status_are_those_within_what_the_fleet_can_fish(changes, each):
    _, advice, summary = advise(economy(**changes))
    left = {name: 1 - sum(taken) * each / 0.8 for name, taken in TAKEN.items()}
    expected = {f"status.{name}": 0.5 / share for name, share in left.items()}
    expected |= {"e_msy": 2 * each, "msy": 2 * 1e-4 * each * 8000 * left["grooved"]}
    expected["b_over_bmsy"] = expected["status.red"]
    assert summary["value"][list(expected)].to_dict() == pytest.approx(expected, rel=1e-4)
    assert ("as many as the fleet can fish" in advice["decision"]["reason"].item()) == (
        changes == {"vessels": 30}
    )


def test_a_species_below_its_limit_stops_its_strategy_whatever_the_other_limits():
    limits = {"min_by_strategy": 1000, "max_change": 0.1}
    optimum, advice, summary = advise(economy({"brown": 0.22}, stop_below_limit={}, limits=limits))
    assert summary.loc["status.brown", "value"] == pytest.approx(0.44, rel=1e-4)
    assert list(days(optimum)["brown"] > 1000) == [False, False, True, True]
    assert list(days(optimum)["brown"][:2]) == [0, 0]
    assert summary.loc["tae", "value"] == days(optimum).loc[2022, "grooved"] > 2699
    decision = advice["decision"].iloc[0]
    assert (decision["status"], decision["review"]) == ("assessed", True)
    assert "the stop for brown (2022-2023)" in decision["reason"]
    assert "an assumed rule" in advice["notes"]["message"].item()


def test_without_that_rule_it_is_fished_on_with_a_caution():
    optimum, advice, _ = advise(economy({"brown": 0.22}))
    assert days(optimum).loc[2022, "brown"] > 1000
    assert "for the managers to decide" in advice["notes"]["message"].item()


@pytest.mark.parametrize(
    ("stops", "fished", "status"),
    [
        ([], [1, 1], "assessed"),
        (["grooved"], [1, 0], "assessed"),
        (["brown", "grooved"], [0, 0], "closed"),
    ],
)
def test_an_unpriced_species_below_its_limit_stops_the_strategies_named_for_it(
    stops, fished, status
):
    rule = {"years": 1, "for_bycatch": {"red": stops}}
    optimum, advice, _ = advise(economy({"red": 0.3}, stop_below_limit=rule))
    assert list(days(optimum).loc[2022] > 0) == fished
    for name in stops:
        assert f"the stop for {name} (2022)" in advice["decision"]["reason"].item()
    assert advice["decision"][["status", "review"]].iloc[0].tolist() == [status, True]


def test_a_species_with_no_status_is_named():
    notes = optimise_effort(replace(economy(), no_status={"blue": "It failed."}))["notes"]
    assert "no status for blue" in " ".join(notes.query("level == 'caution'")["message"])


def in_turn(statuses):
    """Brown prawns have each past status in turn, or fail to be drawn at NaN."""
    given = iter(statuses)

    def brown(own, _):
        if np.isnan(status := next(given)):
            raise FitError("No curve.")
        return own, np.full(5, 4000 * status)

    drawers = dict.fromkeys(TAKEN, lambda own, _: (own, np.full(5, 4000.0)))
    return Uncertainty(drawers | {"brown": brown}, 0.9)


def test_intervals_and_chances_pass_through_the_rule():
    own = economy(stop_below_limit={}, draws={"count": 39})
    # Of 39 draws, the second lowest and the second highest bound 90%. Six are under 0.5.
    optimum, advice, summary = advise(own, in_turn(0.225 + 0.05 * np.arange(39)))
    limits = summary[["lower", "upper"]]
    assert list(limits.loc["status.brown"]) == pytest.approx([0.275, 2.075], rel=1e-4)
    stopped = advise(economy({"brown": 0.1}, stop_below_limit={}))[2]
    ends = [own.loc["tae", "value"] for own in (stopped, summary)]
    assert list(limits.loc["tae"]) == pytest.approx(ends, abs=2)
    assert (summary["level"] == 0.9).all()
    chances = optimum["chances"].set_index(["name", "year"])["chance"]
    assert chances["brown", 2021] == chances["stop for brown", 2022] == pytest.approx(6 / 39)
    assert chances["grooved", 2021] == chances["minimum for brown", 2022] == 0
    path = advice["series"].set_index(["quantity", "year"]).loc["boat_days.brown", "lower"]
    assert list(path > 0) == [False, False, True, True]
    risk, spread = advice["notes"]["message"]
    assert "15% chance that brown is under its limit" in risk
    assert "For brown: the data barely determine" in spread


@pytest.mark.parametrize(
    ("lost", "level", "has"), [(1, "note", 1), (4, "caution", 1), (11, "caution", 0)]
)
def test_draws_that_fail_are_counted(lost, level, has):
    uncertainty = in_turn([np.nan] * lost + [1] * 20)
    optimum = optimise_effort(economy(draws={"count": 20}), uncertainty)
    notes = optimum["notes"][optimum["notes"]["message"].str.contains(f"{lost} gave no optimum")]
    assert notes["level"].item() == level
    assert set(optimum["figures"]["lower"].notna()) == {bool(has)}


def test_a_caller_with_only_the_released_tables_gets_the_same_figures():
    own = economy()
    optimum, _, summary = advise(own)
    four = {name: optimum[name] for name in ("value", "effort", "stocks", "points")}
    fit = pd.DataFrame({"year": [2021], "status": "converged"})
    trajectory = pd.DataFrame({"year": [2021], "spawning_biomass_t": 9.0})
    found = advise_by_optimum(fit, trajectory, four, own.settings)["summary"].set_index("quantity")
    assert len(found) > 12
    assert found["value"].equals(summary["value"][found.index])
