"""A worse stock never gets more effort."""

import itertools
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.harvest.hockey_stick.advice import advise
from prawnstock.stocks.fit_tables import covariance_table
from support import plain_model
from support.examples import example, headline
from support.indices import LETTERS, YEARS

PERIODS = pd.DataFrame(
    [(y, p, days, True) for y in YEARS for p, days in enumerate([0, 50, 300, 100], 1)],
    columns=["year", "period", "boat_days", "year_sufficient"],
)
POWER = pd.DataFrame({"year": YEARS, "fishing_power": 3.0})
TARGETS = ["projection", "reference_years"]


def assessment_of(steepness, sigma_r, seed, since, factor):
    """A known stock, whose recruits are `factor` times as many from the year `since`."""
    rng, biology = np.random.default_rng(seed), plain_model.REDLEG._replace(steepness=steepness)
    stock = plain_model.PlainStock(6000, biology, sigma_r)
    deviations = rng.normal(0, sigma_r, YEARS.size) + math.log(factor) * (since <= YEARS)
    f = rng.uniform(0.02, 0.15, (YEARS.size, 4)) * [0, 1, 1, 1]
    biomass = [
        stock.year(plain_model.availability(year, *LETTERS), deviation, f=own)[0]
        for year, deviation, own in zip(YEARS, [None, *deviations[1:]], f, strict=True)
    ]
    values = {
        "k_t": [6000.0],
        "catchability": [2.4e-4],
        "survivors": [stock.survivors],
        "spawned_t": stock.spawners[-2:],
        "next_availability": [0, 0, 1, 0.5],
        "spawning_biomass_t": biomass,
        "fished_proportion": f.sum(axis=1),
        "mean_recruitment": [np.exp(deviations[1:] - sigma_r**2 / 2).mean()],
        "recruitment_periods": [0, 1, 1, 0],
    }
    state = pd.DataFrame([(q, v) for q in values for v in values[q]], columns=["quantity", "value"])
    return {
        "fit": pd.DataFrame({"year": [2021], "status": "converged"}),
        "state": state.reset_index(names="position"),
        "covariance": covariance_table(np.zeros((len(state),) * 2)),
    }


def advice_as_it_worsens(factors, steepness, sigma_r, seed, since, **advice):
    changes = {"biology.steepness": steepness} | {f"advice.{k}": v for k, v in advice.items()}
    fishery = example("jbg_redleg", changes)
    rest = PERIODS, POWER, fishery.biology, fishery.sufficiency, fishery.advice
    found = [advise(assessment_of(steepness, sigma_r, seed, since, f), *rest) for f in factors]
    taes = [tables["summary"].set_index("quantity").loc["tae", "value"] for tables in found]
    return np.array(taes), pd.concat(tables["decision"] for tables in found)


@pytest.mark.parametrize("target", TARGETS)
@settings(max_examples=10)
@given(
    steepness=st.floats(0.3, 0.9),
    sigma_r=st.floats(0.2, 1.0),
    seed=st.integers(0, 1000),
    since=st.integers(2011, 2021),
    recruitment=st.sampled_from(["curve", "fitted_mean", 0.7]),
    limit=st.floats(0.3, 0.7),
    after_breach=st.floats(0, 1),
)
def test_the_tae_never_rises_as_recent_abundance_falls(
    target, steepness, sigma_r, seed, since, recruitment, limit, after_breach
):
    taes, _ = advice_as_it_worsens(
        np.geomspace(8, 0.05, 14),
        *(steepness, sigma_r, seed, since),
        target_from=target,
        recruitment=recruitment,
        limit_over_msy=limit,
        first_breach_multiplier=after_breach,
    )
    assert (np.diff(taes) <= 1e-9).all(), taes


def test_the_same_holds_through_every_branch_and_both_ends_of_the_projection():
    factors = np.geomspace(200, 0.01, 40)
    taes, decisions = advice_as_it_worsens(factors, 0.36, 0.4, 0, 2020, target_from="projection")
    assert (np.diff(taes) <= 1e-9).all(), taes
    assert [key for key, _ in itertools.groupby(decisions["target_from"])] == [
        "fallback",
        "projection",
        "fallback",
    ]
    assert set(decisions["branch"]) >= {"at_or_above_bmsy", "below_bmsy", "second_breach"}


@pytest.mark.slow
@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("steepness", [0.36, 0.6])
@pytest.mark.parametrize(
    ("method", "sigma_r"), [("penalised", 0.4), ("penalised", 0.8), ("random_effects", 0.8)]
)
def test_nor_does_it_rise_when_the_example_is_refitted_with_less_catch_and_cpue(
    redleg, method, sigma_r, steepness, target
):
    changes = {
        "assessment.estimation.method": method,
        "assessment.estimation.min_scale_evidence": 0,
        "assessment.recruitment.sigma": sigma_r,
        "biology.steepness": steepness,
        "advice.target_from": target,
    }
    fishery, index, taes = example("jbg_redleg", changes), redleg["cpue/index"], []
    for factor in (1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4):
        scale = np.where(index["year"] >= 2011, factor, 1)
        less = index.assign(**{c: index[c] * scale for c in ("catch_t", "standardised")})
        tables = calculate(
            fishery, BUNDLED, ["assessment", "advice"], redleg | {"cpue/index": less}
        )
        taes.append(headline(tables)["tae"])
    assert (np.diff(taes) <= 1e-9).all(), taes
