"""The conventional indices, on fleets with a known truth."""

import math

import numpy as np
import pytest

from support.fleets import (
    GRID,
    STOCK,
    improving_fleet,
    indices,
    model,
    tweedie_draws,
)
from support.monitoring import said


@pytest.fixture(scope="module")
def days():
    return improving_fleet()


def test_when_gear_improves_and_the_stock_declines_only_the_index_shows_it(days):
    tables = indices(days, model())
    assert len(tables["models"]) == 6
    for (_, form), index in tables["series"].groupby(["family", "form"]):
        assert np.polyfit(index["year"], np.log(index["nominal"]), 1)[0] > 0
        assert np.polyfit(index["year"], np.log(index["value"]), 1)[0] == pytest.approx(
            math.log(0.92), abs=0.012
        )
        if form == "gam":
            assert list(index["value"]) == pytest.approx(list(STOCK / STOCK.mean()), rel=0.1)
    assert tables["models"].set_index(["family", "form"])["aic"].idxmin() == (
        "delta_lognormal",
        "gam",
    )
    first, creep = tables["series"].head(10), tables["creep"].iloc[0]
    implied = (first["nominal"] / first["value"]).to_numpy()
    assert creep["simple"] == pytest.approx((implied[-1] / implied[0] - 1) / 10)
    assert (1 + creep["compound"]) ** 9 == pytest.approx(implied[-1] / implied[0])


def test_aic_picks_the_tweedie_when_that_is_the_truth(days):
    catch_kg = tweedie_draws(30 * days["power"].to_numpy(), 1.3, 8, np.random.default_rng(0))
    models = indices(days.assign(catch_kg=catch_kg), model(), forms=["glm"])["models"].set_index(
        "family"
    )
    assert models["aic"].idxmin() == "tweedie"
    assert math.isnan(models.loc["lognormal", "aic"])


def test_the_grid_index_equals_a_plain_calculation_for_each_region(days):
    days = days[days["catch_kg"] > 0].reset_index(drop=True)
    settings = model("log(net)", abundance=["C(year):C(zone)", "depth"])
    index = indices(days, settings, families=["lognormal"], by="zone")["series"]
    east, depth = (days["cell"] >= 10).to_numpy(), GRID["depth"].to_numpy()
    x = np.column_stack(
        [np.eye(20)[2 * (days["year"] - 2000) + east], depth[days["cell"]], np.log(days["net"])]
    )
    b = np.linalg.lstsq(x, np.log(days["catch_kg"]))[0]
    for region, cells in [(None, range(20)), ("west", range(10)), ("east", range(10, 20))]:
        totals = [
            sum(math.exp(b[2 * age + (c >= 10)] + b[20] * depth[c]) for c in cells)
            for age in range(10)
        ]
        ours = index[index["region"] == region if region else index["region"].isna()]["value"]
        assert list(ours) == pytest.approx(list(totals / np.mean(totals)))


def test_a_region_that_was_not_fished_in_a_year_has_no_index_then(days):
    settings = model(abundance=["C(year):C(zone)"])
    tables = indices(
        days.query("year != 2003 or cell < 10"), settings, families=["lognormal"], by="zone"
    )
    assert list(tables["series"].query("year == 2003")["region"]) == ["west"]
    assert "no index of east for 2003" in said(tables)


def test_the_index_holds_efficiency_still_and_nominal_cpue_has_every_day(days):
    creeping = days.assign(catch_kg=days["catch_kg"] * np.exp(0.05 * (days["year"] - 2000)))
    settings = model("log(net)", {"formula": "I(year - 2000)", "coefficient": 0.05})
    first, second = (
        indices(d, s, families=["lognormal"], forms=["glm"])["series"]
        for d, s in ((days, model("log(net)")), (creeping, settings))
    )
    assert list(second["value"]) == pytest.approx(list(first["value"]))
    gappy = days.assign(net=days["net"].mask(days["catch_kg"] > 400))
    assert list(
        indices(gappy, model("log(net)"), families=["lognormal"], forms=["glm"])["series"][
            "nominal"
        ]
    ) == pytest.approx(list(first["nominal"]))


def test_an_index_follows_the_chance_of_a_catch_though_the_commonest_boat_never_fails(days):
    rng = np.random.default_rng(1)
    lucky, late = days.index % 10 == 0, days["year"] >= 2005
    caught = lucky | (rng.random(len(days)) < np.where(late, 0.45, 0.9))
    own = days.assign(
        vessel=days["vessel"].mask(lucky, "lucky"),
        catch_kg=rng.lognormal(5, 0.1, len(days)) * caught,
    )
    settings = model({"formula": "C(vessel)", "part": "both"}, abundance=["C(year)"])
    index = indices(own, settings, families=["delta_lognormal"])["series"]["value"]
    assert index[5:].mean() / index[:5].mean() == pytest.approx(0.5, abs=0.15)
