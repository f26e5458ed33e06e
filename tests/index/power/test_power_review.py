"""The review of fishing power, against plain calculations."""

import math

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.index.power.estimate import power_of_fishing
from prawnstock.index.power.review import filling_study, review_power
from prawnstock.index.power.settings import PowerReviewSettings
from support.fleets import (
    fishing,
    improving_fleet,
    model,
    series,
)
from support.monitoring import said


@pytest.fixture(scope="module")
def days():
    return improving_fleet()


def review(days, settings, **options):
    rows = fishing(days)
    made = power_of_fishing(rows, settings)["series"]
    return review_power(
        made, rows, settings, PowerReviewSettings(**options), ConfidentialitySettings()
    )


def test_influence_steps_and_contributions_equal_plain_calculations(days):
    settings = model(abundance=["C(year)"], family="lognormal")
    tables, caught = review(days, settings), days[days["catch_kg"] > 0]
    x = np.column_stack(
        [
            np.eye(10)[caught["year"] - 2000],
            np.log(caught["net"]),
            caught["sonar"],
            np.log(caught["hours"]),
        ]
    )
    y = np.log(caught["catch_kg"])
    b = np.linalg.lstsq(x, y)[0]
    shift = b[11] * (caught.groupby("year")["sonar"].mean() - caught["sonar"].mean())
    assert list(tables["influence"].query("step == 2")["influence"]) == pytest.approx(
        list(np.exp(shift))
    )
    assert tables["terms"]["influence"][2] == pytest.approx(math.expm1(shift.abs().mean()))
    assert list(tables["levels"].query("step == 2")["value"]) == pytest.approx(
        list(np.exp(b[11] * (np.array([0, 1]) - caught["sonar"].mean())))
    )
    for step in range(4):
        effect = np.exp(np.linalg.lstsq(x[:, : 10 + step], y)[0][:10])
        # The correction of exp(SE²/2) is under 0.2% here.
        assert list(tables["steps"].query(f"step == {step}")["index"]) == pytest.approx(
            list(effect / effect.mean()), rel=2e-3
        )
    factors = tables["contributions"].pivot(index="year", columns="term", values="factor")
    sonar = days.groupby("year")["sonar"].mean()
    assert list(factors["sonar"]) == pytest.approx(list(np.exp(b[11] * (sonar - sonar[2000]))))
    assert list(factors.prod(axis=1)) == pytest.approx(series(days, settings))
    normal = tables["residuals"].query("against == 'normal' and abs(at) < 2")
    assert list(normal["value"]) == pytest.approx(list(normal["at"]), abs=0.15)


def test_the_review_names_no_vessel_or_skipper_and_shows_no_small_cell(days):
    days = days.assign(skipper="Skipper " + (days["vessel"].astype(int) % 3).astype("str"))
    days.loc[days.query("catch_kg > 0").index[:4], "period"] = 1
    days = days.query("period > 1 or year == 2000").pipe(
        lambda d: d.drop(d.query("period == 1 and catch_kg > 0").index[4:])
    )
    settings = model("C(skipper)", "C(vessel)", abundance=["C(year)", "C(period)"])
    tables = review(days, settings)
    assert tables["levels"].query("step > 1")["label"].str.fullmatch(r"#\d+").all()
    assert tables["levels"].query("step == 1")["label"].tolist() == ["2", "3", "4"]
    assert 0 not in set(tables["distribution"].query("step == 1")["position"])
    assert "Skipper 1" in set(review(days, settings, show_levels=["skipper"])["levels"]["label"])


def test_series_by_species_and_strategy_use_their_own_days(days):
    others = {
        "bycatch": {"catch": "target_kg", "strategy": "other"},
        "hopeless": {"base_year": 1990},
    }
    tables = review(days, model(), series=others)
    alone = series(days[days["proportion"] < 0.5], model(catch="target_kg"))
    assert list(tables["series"]["value"]) == pytest.approx(alone)
    assert "hopeless could not be estimated" in said(tables)


def test_filling_by_slope_is_as_worked_by_hand():
    given = pd.DataFrame(
        {"year": range(2000, 2006), "fishing_power": [1, 1.2, 1.3, 1.6, 1.5, 2], "basis": "given"}
    )
    filled = filling_study(given, [1, 3]).set_index(["window", "year"])
    assert filled["filled"].to_dict() == pytest.approx(
        {
            (0, 2004): 1.6,
            (0, 2005): 1.5,
            (1, 2004): 1.9,
            (1, 2005): 1.4,
            (3, 2004): 1.8,
            (3, 2005): 1.6,
        }
    )
    assert tuple(filled.loc[(3, 2005), ["parity", "error"]]) == ("odd", pytest.approx(-0.2))
