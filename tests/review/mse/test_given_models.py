"""Operating models that are given by their values: the six of Blamey et al. (2020)."""

import math

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.errors import InputError, SettingsError
from prawnstock.inputs.ingest.problems import RefusedInputs
from prawnstock.review.mse.findings import findings
from prawnstock.review.mse.months import shared_among_months
from support.evaluation import evaluation_of
from support.examples import example

MODELS = example("jbg_published").plain()["mse"]["operating"]["models"]
RESOURCES = BUNDLED / "resources/jbg_published"


@pytest.fixture(scope="module")
def data():
    return calculate(example("jbg_published"), BUNDLED, ["ingest", "sufficiency", "power", "cpue"])


def operating(data, changes=None, *further):
    fishery = example("jbg_published", changes)
    return calculate(fishery, BUNDLED, ["operating_models", *further], dict(data))


@pytest.fixture(scope="module")
def tables(data):
    return operating(data, {}, "mse")


def only(name, **changes):
    return {"mse.operating.models": {name: MODELS[name] | changes}}


def parameter(tables, name):
    table = tables["operating_models/parameters"]
    return table[table["name"] == name].set_index("model")["estimate"]


def test_the_reference_levels_are_those_of_table_1(tables):
    fits = tables["operating_models/fits"]
    assert list(fits["b_mey"]) == pytest.approx([2716, 2701, 2551, 2429, 2506, 2429])
    assert list(fits["b_msy"]) == pytest.approx([2263, 2251, 2126, 2024, 2088, 2024], abs=1)
    assert list(fits["b_lim"]) == pytest.approx([1131, 1125, 1063, 1012, 1044, 1012], abs=1)
    assert fits["parameters"].isna().all()


def test_the_recruitment_penalties_are_those_of_table_a2_3(tables):
    """The published ones of OM2 and OM4 are of the deviation and the climate's effect together."""
    published = [5.984, 5.999, 6.465, 7.213, 4.848, 7.216]
    past, fits = tables["operating_models/recruitment"], tables["operating_models/fits"]
    squares = ((past["deviation"] + past["climate"]) ** 2).groupby(past["model"]).sum()
    together = squares.to_numpy() / (2 * fits["recruitment_sigma"] ** 2)
    assert list(together) == pytest.approx(published, rel=0.01)  # deviations have two decimals
    ours = tables["operating_models/objective"].query("component == 'recruitment'")["value"]
    assert list(np.isclose(ours, published, rtol=0.01)) == [True, False, True, False, True, True]


def test_a_given_history_equals_a_plain_loop(tables):
    state = tables["operating_models/state"].query("model == 'OM2'").groupby("quantity")["value"]
    alpha, beta = (state.get_group(name).item() for name in ("alpha", "beta"))
    ages = [age + 365 / 12 * step for age in (137, 228, 319, 410) for step in (-1, 0, 1)]
    mass = [0.000889 * (49.64 * (1 - math.exp(-0.0053 * (age + 0.34)))) ** 2.914 for age in ages]
    spawning = [share / 3 for share in (0.5, 0.0833, 0.0833, 1) for _ in range(3)]
    shares = [1 / 3, 1 / 3, 1 / 3, 0.4, 0.4, 0.2, 0, 0.5, 0.5, 0.5, 0.5, 0]
    catch = tables["cpue/index"].set_index(["year", "period"])["catch_t"].to_dict()
    deviations = pd.read_csv(RESOURCES / "operating_deviations.csv").query("model == 'OM2'")
    phases = pd.read_csv(RESOURCES / "climate_phases.csv")["phase"]
    effects = [{"el_nino": -0.79, "neutral": 0, "la_nina": 0.79}[phase] for phase in phases]
    logs = dict(zip(range(1981, 2019), deviations["deviation"] + effects - 0.32, strict=True))

    spawners, numbers = [100.0] * 6, 10.0
    for year in range(1880, 2019):  # a century with no fishing comes first
        for i in range(12):
            multiplier = math.exp(logs.get(year if i >= 6 else year - 1, 0))
            numbers += multiplier * alpha * spawners[-6] / (beta + spawners[-6])
            spawners.append(spawning[i] * mass[i] * numbers)
            taken = catch.get((year, i // 3 + 1), 0) * shares[i]
            numbers = numbers * math.exp(-0.2) - taken / mass[i]
    by_year = np.reshape(spawners[6:], (-1, 12)).sum(axis=1)
    ours = tables["operating_models/biomass"].query("model == 'OM2'")["spawning_biomass_t"]
    np.testing.assert_allclose(ours, by_year[100:], rtol=1e-8)
    assert by_year[99] == pytest.approx(parameter(tables, "k_t")["OM2"])
    assert by_year[-19:].mean() == pytest.approx(2701)


def test_k_and_catchability_may_be_given_instead(data, tables):
    given = {"k_t": parameter(tables, "k_t")["OM1"], "catchability": 2.4e-4}
    own = operating(data, only("OM1", given=given))
    assert own["operating_models/fits"]["b_mey"].item() == pytest.approx(2716)
    assert parameter(own, "catchability").item() == pytest.approx(2.4e-4)


def test_catches_follow_from_effort_best_by_the_examples_readings(data):
    def log_error(changes):
        changes = only("OM1") | {"mse.operating.min_sigma": 0} | changes
        return parameter(operating(data, changes), "observation_sigma").item()

    ours = log_error({})
    assert ours < 0.25  # the published floor of σ
    assert log_error({"mse.operating.recruitment_from_month": 1}) > 1.5 * ours
    assert log_error(only("OM1", steepness=0.36)) > 1.5 * ours


def test_hcr1_has_a_past_catch_and_an_acceptable_risk_and_hcr2_is_safer(tables):
    base = tables["mse/performance"].query("sensitivity == 'base'")
    value = base.set_index(["metric", "rule", "operating_model"])["value"].sort_index()
    past = pd.read_csv(RESOURCES / "catch.csv").query("1982 <= year <= 2018")["jbg_t"]
    assert value["catch_t", "HCR1"].between(past.min(), past.max()).all()
    assert value["p_below_blim", "HCR1", "all"] < 0.1
    assert (value["p_below_blim", "HCR2"] < value["p_below_blim", "HCR1"]).all()


def test_the_manual_lists_each_finding_with_its_verdict(tables):
    rows = (BUNDLED / "docs/mse.md").read_text("utf-8").splitlines()
    for claim, ours, agrees in findings(tables["mse/performance"]):
        assert f"| {claim} | {ours} | {'Yes' if agrees else '**No**'} |" in rows


def test_future_recruitment_has_the_mean_of_the_past_in_every_model(tables):
    """OM2's deviations offset its climate, so drawing the two apart must not add recruits."""
    world = evaluation_of(tables, name="jbg_published").world(["base", "S5"])
    every = world.deviations[:, None, :, 0] + world.climate_effects[0][None]
    logs = every + (world.recruitment_shift - world.recruitment_sigma**2 / 2)[:, 0]
    past = tables["operating_models/recruitment"].groupby("model")["multiplier"].mean()
    assert np.exp(logs).mean(axis=(0, 1)) == pytest.approx([*past, *past])


def test_a_model_too_small_for_its_catches_is_left_out(data):
    fit = operating(data, only("OM5", steepness=0.28))["operating_models/fits"].iloc[0]
    assert "the stock is smaller than the catch of" in fit["failure"]


def test_the_loop_is_passed_over_if_the_models_end_before_the_assessment(published):
    assert operating(published, {}, "closed_loop")["closed_loop/years"].empty


def test_a_quarter_is_shared_among_its_months_as_worked_by_hand():
    index = pd.DataFrame(
        {"year": 2000, "period": [1, 2, 3, 4], "catch_t": [0, 50, 8, 3], "nominal": np.nan}
    ).assign(boat_days=[0, 10, 4, np.nan])
    months = shared_among_months(index, [0, 0, 0, 2, 2, 1, 0, 1, 3, 1, 1, 1])
    assert list(months["catch_t"]) == pytest.approx([0, 0, 0, 20, 20, 10, 0, 2, 6, 1, 1, 1])
    assert list(months["boat_days"][:9]) == pytest.approx([0, 0, 0, 4, 4, 2, 0, 1, 3])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (only("OM1", given=None), "by month, to fit OM1"),
        (only("OM1", given={}), "exactly one of b_mey_t and k_t"),
        (only("OM2", climate_effect=None), "needs its climate_effect"),
        (only("OM1", climate_effect=0.5), "needs a climate"),
        (only("OM3", climate_effect=0.64), "the log of El Niño's factor"),
        (only("OM1", resilience=0.5), "only one of steepness and resilience"),
        (only("OM1", steepness=None, resilience=9), "OM1.resilience gives a steepness of"),
        (only("OM1", availability=[{"from_year": 1980, "values": [1, 1]}]), "2 values for 4"),
        (only("OM1", availability=[{"from_year": 1990, "values": [1] * 4}]), "start by 1980"),
        (only("OM1", availability=[{"from_year": 1980, "values": [1, "a", 1, 1]}]), "no names"),
        ({"mse.operating.month_weights": None}, "give mse.operating.month_weights"),
        ({"inputs.operating_deviations": None}, "needs inputs.operating_deviations"),
        ({"inputs.soi": "soi.csv"}, "either climate_phases, or soi and rainfall"),
    ],
)
def test_bad_settings_say_why(changes, message):
    with pytest.raises(ValueError, match=message):
        example("jbg_published", changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"mse.operating.last_year": None}, "no row for OM1 in 2019-2021.*last_year"),
        ({"mse.operating.last_year": 2030}, "the data end in 2021"),
        ({"mse.operating.models": {"mine": MODELS["OM1"]}}, 'no row for the model "mine"; it has'),
        (only("OM1", given={"b_mey_t": 2.716e9}), "OM1.given: no K from .* Check its unit"),
        ({"mse.operating.month_weights": [0, 0, 0, *[1] * 9]}, "period 1 was fished"),
        ({"mse.operating.last_year": 2009, "mse.operating.reference_from": None}, "end in 2009"),
        ({"biology.growth.age_days": [20, 111, 202, 293]}, "20 days is too young"),
    ],
)
def test_values_that_do_not_suit_the_data_say_why(data, changes, message):
    with pytest.raises((InputError, SettingsError), match=message):
        operating(data, changes)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("climate_phases", "year,phase,rain_over_median\n1983,El Nino,\n", "El Niño year"),
        ("climate_phases", "year,phase,rain_over_median\n1983,wet,1\n", "is not known"),
        ("operating_deviations", "model,year,deviation\nOM1,1981,0.1\nOM1,1981,0.2\n", "line"),
    ],
)
def test_a_faulty_file_stops_the_run_and_is_named(tmp_path, name, text, message):
    (tmp_path / "mine.csv").write_text(text)
    fishery = example("jbg_published", {f"inputs.{name}": str(tmp_path / "mine.csv")})
    with pytest.raises(RefusedInputs, match=f"(?s)mine.csv.*{message}"):
        calculate(fishery, BUNDLED, ["ingest"])


def test_phases_and_models_may_be_spelt_as_people_spell_them(tmp_path, tables):
    spellings = {"el_nino": "El Niño", "la_nina": "La Niña", "OM2": "Rainy"}
    changes = {"mse.operating.models": {"Rainy": MODELS["OM2"]}}
    for name in ("climate_phases", "operating_deviations"):
        pd.read_csv(RESOURCES / f"{name}.csv").replace(spellings).to_csv(
            tmp_path / f"{name}.csv", index=False
        )
        changes[f"inputs.{name}"] = str(tmp_path / f"{name}.csv")
    stages = ["ingest", "sufficiency", "power", "cpue", "operating_models"]
    own = calculate(example("jbg_published", changes), BUNDLED, stages)["operating_models/biomass"]
    usual = tables["operating_models/biomass"].query("model == 'OM2'")
    np.testing.assert_allclose(own["spawning_biomass_t"], usual["spawning_biomass_t"])
