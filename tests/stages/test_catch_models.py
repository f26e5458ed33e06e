import math
import re

import numpy as np
import pandas as pd
import pytest
import yaml

from prawnstock.errors import FitError, SettingsError
from prawnstock.layout import BUNDLED
from prawnstock.power import power_of_fishing
from prawnstock.power.indices import compare_indices
from prawnstock.power.review import filling_study, review_power
from prawnstock.power.variables import COMPUTED
from prawnstock.settings import (
    ConfidentialitySettings,
    IndicesSettings,
    PowerReviewSettings,
    PowerSettings,
)
from support.fleets import GRID, STOCK, fishing, improving_fleet, model, true_power, tweedie_draws


@pytest.fixture(scope="module")
def days():
    return improving_fleet()


def series(days, settings):
    return list(power_of_fishing(fishing(days), settings)["series"]["fishing_power"])


def messages(tables):
    return " ".join(tables["notes"]["message"])


def review(days, settings, **options):
    rows = fishing(days)
    made = power_of_fishing(rows, settings)["series"]
    return review_power(
        made, rows, settings, PowerReviewSettings(**options), ConfidentialitySettings()
    )


def indices(days, settings, **options):
    return compare_indices(fishing(days), 0.1, settings, IndicesSettings(**options))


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
    assert "no index of east for 2003" in messages(tables)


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
    assert "Nothing at all was caught in 2004" in messages(tables)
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
    assert "Every day of 2004 had a catch" in messages(after)


def test_a_vessel_seen_once_is_left_out_and_one_without_zeros_is_kept(days):
    settings = model("log(net)", {"formula": "C(vessel)", "part": "both"})
    days = days.query("vessel != '7' or catch_kg > 0")
    lucky = pd.concat([days, days.head(1).assign(vessel="new", catch_kg=1e5)], ignore_index=True)
    tables = power_of_fishing(fishing(lucky), settings)
    assert list(tables["series"]["fishing_power"]) == pytest.approx(series(days, settings))
    assert '"C(vessel)" has 1 level with fewer than two catches' in messages(tables)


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
    assert '"radar" is nearly confounded' in messages(
        power_of_fishing(fishing(early), model("radar"))
    )
    assert "confounded" not in messages(power_of_fishing(fishing(days), model()))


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
    assert "hopeless could not be estimated" in messages(tables)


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
    assert "search power is taken as constant" in messages(power_of_fishing(fishing(days), model()))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (model("I(1 * (year > 2004))", abundance=["s(year, k=5)"]), "nearly confounded"),
        (model("I(vessel == '7')", "C(vessel)"), "cannot be told apart"),
    ],
)
def test_a_term_that_the_data_cannot_separate_is_pointed_out(days, settings, message):
    assert message in messages(power_of_fishing(fishing(days), settings))


def test_a_transform_with_a_memory_finds_its_variable(days):
    plain, centred = (series(days, model(f)) for f in ("log(net)", "center(log(net))"))
    assert centred == pytest.approx(plain)


def test_a_label_that_matches_nothing_is_refused(days):
    with pytest.raises(SettingsError, match="read in capitals"):
        series(days, model("log(net)", "I(zone == 'north')"))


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


def test_a_year_that_mostly_lacks_a_covariate_is_queried(days):
    gapped = days.assign(net=days["net"].mask((days["year"] == 2004) & (days.index % 5 > 1)))
    assert "2004 rests on under 50%" in messages(power_of_fishing(fishing(gapped), model()))
    assert "rests on under" not in messages(power_of_fishing(fishing(days), model()))


def test_blank_hours_are_queried_only_if_they_favour_days_of_no_catch(days):
    def said(blank):
        gapped = days.assign(hours=days["hours"].mask(blank & (days.index % 3 == 0)))
        return messages(power_of_fishing(fishing(gapped), model()))

    assert "no catch lack a covariate" in said(days["catch_kg"] == 0)
    assert "no catch lack a covariate" not in said(True)


def test_a_trend_in_a_term_with_the_role_effort_is_queried(days):
    def said(formula):
        settings = model("sonar", {"formula": formula, "role": "effort"})
        return messages(power_of_fishing(fishing(days), settings))

    assert "role effort move a day's catch" in said("log(net)")
    assert "role effort" not in said("log(hours)")


def test_crowding_without_a_grid_says_what_it_needs(days):
    rows = fishing(days)
    rows.rows["cell"] = pd.array([None] * len(days), "Int64")
    with pytest.raises(FitError, match=r"needs inputs\.grid"):
        power_of_fishing(rows, model("log(local_effort)"))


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
