"""The control rule by hand: BMEY is 3600 t, so BMSY is 3000 t and BLIM is 1500 t."""

import copy

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

from prawnstock.errors import SettingsError
from prawnstock.harvest.hockey_stick.advice import advise
from support import plain_model
from support.examples import example

YEARS = list(range(1980, 2022))
# q θ = 2.5e-4 × 4 = 0.001, so a fished proportion of 0.4 takes 400 boat days.
POWER = pd.DataFrame({"year": YEARS, "fishing_power": 4.0})


def advice_for(
    biomass,
    thin_years=(),
    released=None,
    survivors=12.0,
    variance=0.0,
    mean_recruitment=1.0,
    **settings,
):
    """Advice from a made-up state: 3600 t and F = 0.4 in every year but those of `biomass`."""
    values = {
        "k_t": [5000.0],
        "catchability": [2.5e-4],
        "survivors": [survivors],
        "spawned_t": [100.0, 1200.0],
        "next_availability": [0, 0, 1, 0.5],
        "spawning_biomass_t": [biomass.get(year, 3600.0) for year in YEARS],
        "fished_proportion": [0.4] * len(YEARS),
        "mean_recruitment": [mean_recruitment],
        "recruitment_periods": [0, 1, 1, 0],
    }
    state = pd.DataFrame([(q, v) for q in values for v in values[q]], columns=["quantity", "value"])
    row, column = np.indices((len(state),) * 2).reshape(2, -1)
    uncertain = state.index[state["quantity"] == "spawning_biomass_t"][-1]
    assessment = {
        "fit": pd.DataFrame({"year": [2021], "status": "converged"}),
        "state": state.reset_index(names="position"),
        "covariance": pd.DataFrame(
            {
                "row": row,
                "column": column,
                "covariance": variance * ((row == uncertain) & (column == uncertain)),
            }
        ),
    }
    periods = pd.DataFrame(
        [
            (y, p, 0.0 if y in thin_years else days, y not in thin_years)
            for y in YEARS
            for p, days in enumerate([0, 50, 300, 100], 1)
        ],
        columns=["year", "period", "boat_days", "year_sufficient"],
    )
    settings = {"target_from": "reference_years", "recruitment": "curve"} | settings
    fishery = example("jbg_redleg", {f"advice.{key}": value for key, value in settings.items()})
    tables = advise(
        assessment,
        periods,
        POWER,
        fishery.biology,
        fishery.sufficiency,
        fishery.advice,
        released=released,
    )
    return tables["decision"].iloc[0], tables["summary"].set_index("quantity"), tables


def test_reference_points():
    _, summary, _ = advice_for({1998: 9000, 1999: 3000, 2010: 4200, 2011: 9000, 2021: 2400})
    expected = {
        "b_mey": 3600,
        "b_msy": 3000,
        "b_lim": 1500,
        "b_over_bmsy": 0.8,
        "b_over_bmey": 2 / 3,
    }
    assert dict(summary["value"][list(expected)]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("biomass", "thin_years", "branch", "tae"),
    [
        ({2021: 4500}, [], "at_or_above_bmsy", 400),
        ({2021: 3000}, [], "at_or_above_bmsy", 400),
        ({2021: 2400}, [], "below_bmsy", 320),
        ({2021: 1500, 2020: 1000}, [], "below_bmsy", 200),
        ({2021: 1499}, [], "first_breach", 200),
        ({2021: 600}, [], "first_breach", 200),
        ({2021: 1400, 2019: 1400}, [], "first_breach", 200),
        ({2021: 1400, 2020: 1400}, [2020], "first_breach", 200),
        ({2021: 1400, 2020: 1400}, [], "second_breach", 0),
        ({2021: 1400, 2019: 1400}, [2020], "second_breach", 0),
        ({2021: 1400, 2017: 1400}, [2018, 2019, 2020], "second_breach", 0),
        ({2021: 1400, 2016: 1400}, [2017, 2018, 2019, 2020], "first_breach", 200),
        ({2021: 1400, 2019: 1400, 2018: 1400}, [2020], "breach_after_closure", 0),
        # 2021 was fished, so no closure followed 2020, whatever today's fit says of it.
        ({2021: 1400, 2020: 1400, 2019: 1400}, [], "second_breach", 0),
        ({2021: 2400, 2019: 1400, 2018: 1400}, [2020], "below_bmsy", 320),
    ],
)
def test_each_branch_gives_its_hand_worked_tae(biomass, thin_years, branch, tae):
    decision, summary, _ = advice_for(biomass, thin_years)
    assert decision["branch"] == branch
    assert decision["status"] == ("assessed" if tae else "closed")
    assert decision["review"] == (branch == "breach_after_closure")
    assert summary.loc["tae", "value"] == pytest.approx(tae)
    assert (summary.loc["predicted_catch", "value"] > 0) == (tae > 0)


@pytest.mark.parametrize(
    ("fitted_2020", "recorded", "status"), [(1400, False, "assessed"), (3000, True, "closed")]
)
def test_a_recorded_finding_overrides_the_fit_and_the_reason_says_which(
    fitted_2020, recorded, status
):
    biomass = {2021: 1400, 2020: fitted_2020}
    decision, _, _ = advice_for(biomass, history=[{"year": 2020, "below_limit": recorded}])
    assert decision["status"] == status
    assert "according to the recorded history" in decision["reason"]
    assert "according to the current fit" in advice_for(biomass)[0]["reason"]


def test_a_release_supplies_history_unless_the_settings_correct_it():
    released = pd.DataFrame({"year": [2020], "below_limit": True, "closed": False, "release": "a"})
    assert advice_for({2021: 1400}, released=released)[0]["status"] == "closed"
    correction = [{"year": 2020, "below_limit": False}]
    assert (
        advice_for({2021: 1400}, released=released, history=correction)[0]["status"] == "assessed"
    )


def test_a_recorded_closure_calls_for_a_review():
    decision, _, _ = advice_for(
        {2021: 1400}, [2020], history=[{"year": 2019, "below_limit": True, "closed": True}]
    )
    assert decision["review"]
    assert "must review" in decision["reason"]


def test_a_stock_just_under_the_limit_is_not_said_to_be_on_it():
    assert "49.97% of BMSY, below the limit" in advice_for({2021: 1499})[0]["reason"]


@pytest.mark.parametrize(("recruitment", "times"), [("curve", 1), ("fitted_mean", 1.2), (1.1, 1.1)])
def test_target_f_and_predicted_catch_equal_a_plain_projection(recruitment, times):
    start = plain_model.PlainStock(5000)
    start.survivors, start.spawners = 12.0, [100.0, 1200.0]

    def projected(f):
        stock = copy.deepcopy(start)  # quarter 2 is closed, so effort is shared 300 : 100
        deviation, shared = np.log(times) + 0.8**2 / 2, [0, 0, 0.75 * f, 0.25 * f]
        return [stock.year([0, 0, 1, 0.5], deviation, f=shared) for _ in range(3)]

    target = brentq(lambda f: projected(f)[2][0] - 3600, 0, 1, xtol=1e-14)
    given = {"recruitment": recruitment, "mean_recruitment": 1.2, "survivors": 12.0}
    decision, summary, _ = advice_for({2021: 2400}, target_from="projection", **given)
    beside = advice_for({2021: 2400}, **given)[1]["value"]
    assert list(beside[["tae", "tae_by_projection"]]) == pytest.approx([320, 0.8 * target / 0.001])
    assert decision["target_from"] == "projection"
    assert summary.loc["f_target", "value"] == pytest.approx(target, rel=1e-8)
    assert summary.loc["tae", "value"] == pytest.approx(0.8 * target / 0.001, rel=1e-8)
    assert summary.loc["predicted_catch", "value"] == pytest.approx(
        sum(projected(0.8 * target)[0][2]), rel=1e-8
    )


def test_the_tae_interval_follows_the_derivative_through_the_projection():
    settings = {"target_from": "projection", "reference_years": {"first": 2019, "last": 2021}}
    up, down = (
        advice_for({2021: 2400 + h}, **settings)[1].loc["tae", "value"] for h in (0.01, -0.01)
    )
    tae = advice_for({2021: 2400}, variance=300.0**2, **settings)[1].loc["tae"]
    assert tae["upper"] - tae["value"] == pytest.approx(
        1.644854 * 300 * abs(up - down) / 0.02, rel=1e-5
    )


@pytest.mark.parametrize(
    ("reference_t", "words", "tae"),
    # At most, 90% of the stock is taken in quarter 3, which has three quarters of the effort.
    [(6000.0, "Even with no fishing", 0), (30.0, "down to BMEY", 0.9 / 0.75 / 0.001)],
)
def test_without_a_solution_the_target_is_the_f_that_comes_nearest(reference_t, words, tae):
    decision, summary, tables = advice_for(
        dict.fromkeys(YEARS, reference_t), target_from="projection"
    )
    assert decision["target_from"] == "fallback"
    assert ("That target is zero" in decision["reason"]) == (tae == 0)
    assert summary.loc["tae", "value"] == pytest.approx(tae)
    assert words in tables["notes"].query("level == 'caution'")["message"].iloc[0]


def test_a_stock_below_the_limit_gets_no_more_than_one_on_it():
    settings = {"limit_over_msy": 0.4, "first_breach_multiplier": 0.75}
    decision, summary, _ = advice_for({2021: 1199}, **settings)
    assert summary.loc["tae", "value"] == pytest.approx(160)
    assert "to 40% of its target" in decision["reason"]


@pytest.mark.parametrize(
    ("fitted", "words"), [(0.81, "23% more"), (0.91, None), (1.11, None), (1.25, "20% fewer")]
)
def test_recruitment_over_a_tenth_from_the_fitted_mean_is_a_caution(fitted, words):
    def cautions(**settings):
        notes = advice_for({}, mean_recruitment=fitted, **settings)[2]["notes"]
        return list(notes.query("level == 'caution'")["message"])

    assert [words in caution for caution in cautions()] == [True] * bool(words)
    assert cautions(recruitment="fitted_mean") == []


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"open_periods": [2, 3]}, "period 2, whose availability"),
        ({"reference_years": {"first": 1999, "last": 2030}}, "after the assessment year"),
        ({"effort_pattern_years": {"first": 1950, "last": 1960}}, "No effort is recorded"),
    ],
)
def test_settings_that_do_not_suit_the_data_are_refused(settings, message):
    with pytest.raises(SettingsError, match=message):
        advice_for({}, **settings)


def test_above_bmsy_the_tae_interval_still_reflects_the_status():
    _, summary, _ = advice_for({2021: 3030}, variance=600.0**2)
    assert summary.loc["tae", "value"] == pytest.approx(400)
    assert summary.loc["tae", "lower"] == pytest.approx(400 * 1.01 / np.exp(1.644854 * 600 / 3030))


def test_the_tae_interval_reaches_zero_if_the_status_interval_reaches_a_closure():
    history = [{"year": 2020, "below_limit": True}]
    _, summary, _ = advice_for({2021: 1650}, variance=150.0**2, history=history)
    assert summary.loc["b_over_bmsy", "lower"] < 0.5
    assert summary.loc["tae", "value"] == pytest.approx(400 * 0.55)
    assert summary.loc["tae", "lower"] == 0
