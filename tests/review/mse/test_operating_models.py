"""The fits of the operating models."""

import calendar
import math

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.exhibits.results import Results
from prawnstock.review.mse.climate import climate_terms
from prawnstock.review.mse.figures import disclosed_cpue, operating_cpue
from prawnstock.review.mse.months import monthly_biology
from prawnstock.review.mse.settings import OperatingModel, OperatingSettings
from prawnstock.stocks.production.equilibrium import mass_g
from support.evaluation import REDLEG, plain_model
from support.examples import example
from support.plain_future import plain_future


@pytest.fixture(scope="module")
def tables(operating_models):
    return operating_models


def test_each_model_has_its_own_levels_and_a_target_that_holds_it_there(tables):
    fits = tables["operating_models/fits"].set_index("model")
    assert list(fits["failure"]) == [""] * 6
    assert list(fits["parameters"] - fits["parameters"].min()) == [0, 1, 1, 1, 0, 0]
    for name, fit in fits.iterrows():
        since_2000 = (
            tables["operating_models/biomass"]
            .query("model == @name and year >= 2000")["spawning_biomass_t"]
            .mean()
        )
        assert list(fit[["b_mey", "b_msy", "b_lim"]]) == pytest.approx(
            [since_2000, since_2000 / 1.2, since_2000 / 2.4]
        )
        om = plain_model(tables, name)
        om["steady"] = np.mean([math.exp(d + c - om["sigma_r"] ** 2 / 2) for d, c in om["past"]])
        assert plain_future(om, years=200)[-1]["spawners"] == pytest.approx(since_2000)


@pytest.mark.parametrize(("assessed", "own"), [(0.6, 0.4), (0.36, 0.28)])
def test_om5_is_the_less_resilient_model_on_either_scale_of_steepness(assessed, own):
    models = OperatingSettings().models
    assert [model.steepness_beside(assessed) for model in models.values()] == [
        *[assessed] * 4,
        own,
        assessed,
    ]


def test_a_quarters_months_have_its_mass_and_its_spawning():
    def by_quarter(**settings):
        biology = monthly_biology(REDLEG.biology, OperatingModel(), OperatingSettings(**settings))
        return biology, mass_g(biology).reshape(4, 3)

    biology, mass = by_quarter()
    # Born on 1 October, a prawn is 107 days old in the middle of January.
    assert biology.growth.age_days[0] == pytest.approx(107, abs=0.5)
    assert mass.mean(axis=1) == pytest.approx(mass_g(REDLEG.biology), rel=0.02)
    assert np.reshape(biology.spawning, (4, 3)).sum(axis=1) == pytest.approx(
        [0.5, 0.0833, 0.0833, 1]
    )
    assert by_quarter(ages_at="start")[1][:, 0] == pytest.approx(mass_g(REDLEG.biology))


def test_rain_acts_in_every_el_nino_year_unless_it_is_kept_to_dry_ones():
    climate = pd.DataFrame(
        {"phase": [-1, -1, -1, 0, 1], "rainfall_mm": [150, 450, np.nan, 150, 150], "median_mm": 300}
    )
    kind = "soi_and_rain_on_recruitment"
    assert list(climate_terms(kind, climate)[0]) == [-1.5, -0.5, 0, 0, 0]
    assert list(climate_terms(kind, climate, dry_only=True)[0]) == [-1.5, 0, 0, 0, 0]


def test_a_fixed_climate_effect_is_kept_and_not_counted(tables):
    models = {"OM2": {"climate": "soi_on_recruitment", "climate_effect": 0.79}}
    fishery = example("jbg_redleg", {"mse.operating.models": models})
    fixed = calculate(fishery, BUNDLED, ["operating_models"], dict(tables))
    effect = fixed["operating_models/parameters"].set_index("name").loc["environment"]
    assert effect["estimate"] == 0.79 and np.isnan(effect["se"])
    assert set(fixed["operating_models/recruitment"]["climate"]) == {-0.79, 0, 0.79}
    free, held = tables["operating_models/fits"].iloc[1], fixed["operating_models/fits"].iloc[0]
    assert held["parameters"] == free["parameters"] - 1
    assert held["objective"] > free["objective"]


def test_the_likelihoods_parts_follow_from_the_stored_cpue_and_deviations(tables):
    observed = tables["cpue/monthly"].merge(tables["power/series"][["year", "fishing_power"]])
    parts = tables["operating_models/objective"].set_index(["model", "component"])["value"]
    for fit in tables["operating_models/fits"].itertuples():
        own = (
            tables["operating_models/cpue"].query("model == @fit.model and fitted").merge(observed)
        )
        residuals = np.log(own["nominal"] / own["fishing_power"] / own["predicted"])
        sigma = max(0.25, math.sqrt((residuals**2).mean()))
        past = tables["operating_models/recruitment"].query("model == @fit.model")["deviation"]
        assert own["boat_days"].min() >= 5
        assert list(parts[fit.model][["cpue", "recruitment"]]) == pytest.approx(
            [
                (math.log(sigma) + residuals**2 / (2 * sigma**2)).sum(),
                (past**2).sum() / (2 * fit.recruitment_sigma**2),
            ]
        )


def test_the_figure_of_cpue_shows_no_month_of_a_quarter_that_has_a_small_one(tables):
    fishery = example("jbg_redleg", {"confidentiality.min_boat_days": 20})
    given = calculate(fishery, BUNDLED, ["disclosure"], dict(tables))
    results = Results(given, {"calendar": fishery.calendar}, {}, None)
    months = tables["cpue/monthly"].merge(tables["power/series"][["year", "fishing_power"]])
    smallest = months.groupby(["year", (months["month"] - 1) // 3])["boat_days"].transform("min")
    safe = months[smallest >= 20]
    assert (months["boat_days"] >= 5).sum() > len(safe) > 100
    drawn = {
        (axes.get_title(), year): value
        for axes in operating_cpue(results).axes
        for line in axes.lines
        if line.get_label() == "Observed"
        for year, value in line.get_xydata()
    }
    assert drawn == pytest.approx(
        {
            (calendar.month_name[m.month], m.year): m.nominal / m.fishing_power
            for m in safe.itertuples()
        }
    )


def test_a_study_of_monthly_totals_shows_no_withheld_month_either():
    cells = {"year": 2000, "month": [4, 5, 6]}
    given = {
        "operating_models/cpue": pd.DataFrame(cells | {"fitted": [True, True, False]}),
        "disclosure/monthly": pd.DataFrame(),
        "disclosure/periods": pd.DataFrame(
            {"year": 2000, "period": [4, 5, 6], "catch_t": [8, None, 3], "boat_days": [10, None, 4]}
        ),
        "power/series": pd.DataFrame({"year": [2000], "fishing_power": 2.0}),
    }
    monthly = REDLEG.calendar.model_copy(update={"periods_per_year": 12})
    shown = disclosed_cpue(Results(given, {"calendar": monthly}, {}, None))
    assert shown.to_dict("records") == [{"year": 2000, "month": 4, "observed": 0.4}]


@pytest.mark.parametrize(("model", "size"), [("OM2", 0.5), ("OM3", -0.6)])
def test_a_climate_effect_is_recovered_from_a_plain_history(tables, model, size):
    """The history has no other recruitment deviations, so σR is set small."""
    om, rng = (
        plain_model(tables, model) | {"environment": size, "availability": [1.0] * 12},
        np.random.default_rng(0),
    )
    unfished = plain_future(om | {"f_target": 0}, years=60)[-1]["spawners"]
    om |= {"survivors": om["survivors"] * unfished / om["recent_t"][-1], "b_msy": 0}
    soi = rng.normal(0, 10, 42) * (np.arange(42) > 3)
    future = plain_future(om, years=42, climate=[(value, 1) for value in soi])
    power = om["fishing_power"] + 1.5 * np.arange(1, 43) / 42
    rows = [
        (1980 + y, month, year["catch"] / len(year["rates"]), 50.0, rate * rng.lognormal(0, 0.1))
        for y, year in enumerate(future)
        for month, rate in year["rates"].items()
    ]
    given = tables | {
        "cpue/monthly": pd.DataFrame(
            rows, columns=["year", "month", "catch_t", "boat_days", "nominal"]
        ),
        "power/series": tables["power/series"].assign(fishing_power=power),
        "ingest/soi": pd.DataFrame({"year": range(1980, 2022), "month": 1, "soi": soi}),
    }
    spec = REDLEG.mse.operating.models[model].model_dump() | {"recruitment_sigma": 0.1}
    changes = {
        "mse.operating.models": {model: spec},
        "assessment.availability": [{"from_year": 1980, "values": [1, "a", 1, "b"]}],
    }
    fitted = calculate(example("jbg_redleg", changes), BUNDLED, ["operating_models"], given)[
        "operating_models/parameters"
    ]
    effect = fitted.set_index("name").loc["environment"]
    assert abs(effect["estimate"] - size) < 3 * effect["se"] < 0.25
