"""The catch-rate models and their fishing power, on fleets with a known truth."""

import math
import re

import numpy as np
import pandas as pd
import pytest
import yaml

from prawnstock.engine.layout import BUNDLED
from prawnstock.errors import FitError, SettingsError
from prawnstock.index.power.estimate import power_of_fishing
from prawnstock.index.power.settings import PowerReviewSettings, PowerSettings
from prawnstock.index.power.variables import COMPUTED
from support.fleets import (
    fishing,
    improving_fleet,
    indices,
    model,
    series,
    true_power,
)
from support.monitoring import said


@pytest.fixture(scope="module")
def days():
    return improving_fleet()


@pytest.mark.parametrize("family", ["delta_lognormal", "lognormal", "tweedie"])
def test_each_family_recovers_the_fleets_power(days, family):
    assert series(days, model(family=family)) == pytest.approx(true_power(days), rel=0.07)


def test_offsets_alone_give_exactly_their_series(days):
    fixed = {"log(net)": 0.8, "sonar": 0.2, "log(hours)": 1}
    settings = model(*({"formula": f, "coefficient": c} for f, c in fixed.items()))
    tables = power_of_fishing(fishing(days), settings)
    assert list(tables["series"]["fishing_power"]) == pytest.approx(true_power(days))
    offsets = tables["coefficients"].query("role == 'efficiency'")
    assert dict(zip(offsets["term"], offsets["estimate"], strict=True)) == fixed
    assert offsets["se"].isna().all()


def test_intervals_allow_for_the_repeated_days_of_a_vessel():
    """Vessels differ much in skill, and each keeps one net, so there are 40 facts about nets."""
    covered = 0
    for seed in range(60):
        days = improving_fleet(seed, 150, skill_sd=0.4)
        size = np.random.default_rng(seed + 1000).normal(0, 0.3, 40)[days["vessel"].astype(int)]
        days = days.assign(size=size + 0.05 * (days["year"] - 2000) * (size > 0))
        days = days[days["catch_kg"] > 0].assign(
            catch_kg=lambda d: d["catch_kg"] / d["power"] * np.exp(d["size"])
        )
        last = power_of_fishing(fishing(days), model("size", abundance=["C(year)", "depth"]))[
            "series"
        ].iloc[-1]
        truth = np.exp(days["size"]).groupby(days["year"]).mean()
        covered += last["lower"] < truth[2009] / truth[2000] < last["upper"]
    assert 47 <= covered <= 60  # three binomial standard deviations from 54


@pytest.mark.parametrize("family", ["delta_lognormal", "tweedie"])
def test_a_year_of_only_zeros_has_an_index_of_zero_and_its_gears_power(days, family):
    days = days.assign(catch_kg=days["catch_kg"] * (days["year"] != 2004))
    tables = power_of_fishing(fishing(days), model(family=family))
    assert list(tables["series"]["fishing_power"]) == pytest.approx(true_power(days), rel=0.07)
    assert "Nothing at all was caught in 2004" in said(tables)
    index = indices(days, model(), families=[family], forms=["glm"])["series"].set_index("year")[
        "value"
    ]
    assert list(index.index[index == 0]) == [2004]


def test_a_year_with_no_zeros_has_a_certain_catch(days):
    full = days.query("year != 2004 or catch_kg > 0")
    before, after = (
        indices(d, model(), families=["delta_lognormal"], forms=["glm"]) for d in (days, full)
    )
    ratios = (after["series"]["value"] / before["series"]["value"]).to_numpy()
    assert ratios[4] / ratios[0] == pytest.approx(
        1 / (days.query("year == 2004")["catch_kg"] > 0).mean(), rel=0.01
    )
    assert "Every day of 2004 had a catch" in said(after)


def test_a_vessel_seen_once_is_left_out_and_one_without_zeros_is_kept(days):
    settings = model("log(net)", {"formula": "C(vessel)", "part": "both"})
    days = days.query("vessel != '7' or catch_kg > 0")
    lucky = pd.concat([days, days.head(1).assign(vessel="new", catch_kg=1e5)], ignore_index=True)
    tables = power_of_fishing(fishing(lucky), settings)
    assert list(tables["series"]["fishing_power"]) == pytest.approx(series(days, settings))
    assert '"C(vessel)" has 1 level with fewer than two catches' in said(tables)


def test_gear_that_all_adopt_at_once_is_refused_unless_it_is_an_offset(days):
    days = days.assign(radar=1.0 * (days["year"] >= 2005))
    with pytest.raises(FitError, match=r'"radar" is confounded.*Fix its coefficient'):
        series(days, model("radar"))
    assert series(days, model({"formula": "radar", "coefficient": 0.1}))[-1] == pytest.approx(
        math.exp(0.1)
    )
    early = days.assign(
        radar=days["radar"].mask((days["year"] == 2004) & (days["vessel"] == "7"), 1.0)
    )
    assert '"radar" is nearly confounded' in said(power_of_fishing(fishing(early), model("radar")))
    assert "confounded" not in said(power_of_fishing(fishing(days), model()))


@pytest.mark.parametrize(
    ("term", "message"),
    [
        ("s(net) + sonar", "term of its own"),
        ("s(net, k=2)", "from 4 to 200"),
        ("s(nett)", 'Did you mean "net"'),
        ("s(zone)", "a number is needed"),
        ("s(lunar_phase, net)", "use te"),
        ({"formula": "C(vessel)", "coefficient": 1}, "one number a row"),
    ],
)
def test_a_bad_term_says_why(days, term, message):
    with pytest.raises(SettingsError, match=message):
        series(days, model(term))


def test_the_moon_follows_the_almanac():
    # In August 2021 it was new on the 8th, half on the 15th, full on the 22nd and half on the 30th.
    dates = pd.DataFrame({"date": pd.to_datetime([f"2021-08-{day:02}" for day in (8, 15, 22, 30)])})
    assert list(COMPUTED["moon"](dates)) == ["new", "waxing", "full", "waning"]
    assert list(COMPUTED["luminance"](dates)) == pytest.approx([0, 0.5, 1, 0.5], abs=0.07)


def documented(name):
    blocks = re.findall(
        r"```yaml\n(.*?)```", (BUNDLED / "docs/fishing-power.md").read_text("utf-8"), re.DOTALL
    )
    return yaml.safe_load(next(block for block in blocks if block.startswith(f"# {name}")))


@pytest.fixture(scope="module")
def surveyed(days):
    """With every device that the documented models name; none of the new ones has any effect."""
    rng, vessel = np.random.default_rng(1), days["vessel"].astype(int)
    devices = "try_gear plotter colour_sounder satellite_link nozzle gps brd npf_licence".split()  # noqa: SIM905
    extra = {name: 1.0 * (days["year"] >= rng.uniform(1998, 2012, 40)[vessel]) for name in devices}
    extra |= {
        n: pd.array(rng.choice(["a", "b", "c"], 40)[vessel], "str")
        for n in ("hull_group", "navigation", "net_type", "boards")
    }
    extra |= {name: rng.uniform(100, 400, 40)[vessel] for name in ("horsepower", "hull_units")}
    return days.assign(
        **extra,
        swept_area=days["net"] ** 0.8,
        headline=days["net"],
        brd_effect=0.0,
        electronics_effect=0.2 * days["sonar"],
        endeavour_kg=0.3 * days["catch_kg"],
    )


def test_the_documented_2009_integrated_models_are_fitted(surveyed):
    settings = documented("The 2009 integrated model")
    low = PowerSettings(**settings["power"] | {"base_year": 2000})
    mid_high = PowerReviewSettings(**settings["power_review"]).series["mid_high"].applied_to(low)
    assert series(surveyed, low) == pytest.approx(true_power(surveyed), rel=0.1)
    fixed = power_of_fishing(fishing(surveyed), mid_high)["coefficients"].set_index("term")[
        "estimate"
    ]
    assert list(fixed[["log(hours)", "try_gear", "plotter"]]) == [0.95, 0.1, 0.045]


def test_the_documented_torres_strait_model_finds_the_moon(surveyed):
    settings = PowerSettings(**documented("The Torres Strait model")["power"] | {"base_year": 2000})
    age_days = (
        surveyed["date"] - pd.Timestamp("2000-01-21 05:00")
    ).dt.days + 0.5  # from a full moon
    lit = (1 + np.cos(2 * np.pi * age_days / 29.5306)) / 2
    moonlit = surveyed.assign(target_kg=surveyed["catch_kg"] * np.exp(-0.3 * lit))
    estimates = power_of_fishing(fishing(moonlit), settings)["coefficients"].set_index("term")[
        "estimate"
    ]
    assert estimates["luminance"] == pytest.approx(-0.3, abs=0.07)


def test_years_without_zeros_do_not_pass_for_the_skill_of_their_vessels(days):
    """Each fleet overlaps the next in 2004-2005, and only the later years have zeros."""
    days = days.query("year > 2005 or catch_kg > 0")
    old = (days["year"] < 2004) | ((days["year"] < 2006) & (days["vessel"].astype(int) < 20))
    days = days.assign(vessel=days["vessel"].mask(old, "old " + days["vessel"]))
    settings = model("log(net)", {"formula": "C(vessel)", "part": "search"}, abundance=["C(year)"])
    search = power_of_fishing(fishing(days), settings)["series"]["search"]
    assert list(search) == pytest.approx([1] * 10, abs=0.02)


def test_zeros_in_one_barren_year_alone_leave_search_constant(days):
    days = days.query("catch_kg > 0").assign(catch_kg=lambda d: d["catch_kg"] * (d["year"] != 2004))
    assert "search power is taken as constant" in said(power_of_fishing(fishing(days), model()))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (model("I(1 * (year > 2004))", abundance=["s(year, k=5)"]), "nearly confounded"),
        (model("I(vessel == '7')", "C(vessel)"), "cannot be told apart"),
    ],
)
def test_a_term_that_the_data_cannot_separate_is_pointed_out(days, settings, message):
    assert message in said(power_of_fishing(fishing(days), settings))


def test_a_transform_with_a_memory_finds_its_variable(days):
    plain, centred = (series(days, model(f)) for f in ("log(net)", "center(log(net))"))
    assert centred == pytest.approx(plain)


def test_a_label_that_matches_nothing_is_refused(days):
    with pytest.raises(SettingsError, match="read in capitals"):
        series(days, model("log(net)", "I(zone == 'north')"))


def test_a_year_that_mostly_lacks_a_covariate_is_queried(days):
    gapped = days.assign(net=days["net"].mask((days["year"] == 2004) & (days.index % 5 > 1)))
    assert "2004 rests on under 50%" in said(power_of_fishing(fishing(gapped), model()))
    assert "rests on under" not in said(power_of_fishing(fishing(days), model()))


def test_blank_hours_are_queried_only_if_they_favour_days_of_no_catch(days):
    def notes_for(blank):
        gapped = days.assign(hours=days["hours"].mask(blank & (days.index % 3 == 0)))
        return said(power_of_fishing(fishing(gapped), model()))

    assert "no catch lack a covariate" in notes_for(days["catch_kg"] == 0)
    assert "no catch lack a covariate" not in notes_for(True)


def test_a_trend_in_a_term_with_the_role_effort_is_queried(days):
    def notes_for(formula):
        settings = model("sonar", {"formula": formula, "role": "effort"})
        return said(power_of_fishing(fishing(days), settings))

    assert "role effort move a day's catch" in notes_for("log(net)")
    assert "role effort" not in notes_for("log(hours)")


def test_crowding_without_a_grid_says_what_it_needs(days):
    rows = fishing(days)
    rows.rows["cell"] = pd.array([None] * len(days), "Int64")
    with pytest.raises(FitError, match=r"needs inputs\.grid"):
        power_of_fishing(rows, model("log(local_effort)"))
