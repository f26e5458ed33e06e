"""When the data cannot tell a large stock from a larger one."""

import re

import numpy as np
import pytest

from prawnstock.engine.layout import BUNDLED, report_sources
from prawnstock.engine.pipeline import calculate
from prawnstock.errors import FitError
from prawnstock.report.document.writing import write_report
from prawnstock.review.sensitivities.cases import run_sensitivities
from support import plain_model
from support.examples import example, headline
from support.indices import LETTERS, YEARS
from support.reports import results_of

METHODS = ["penalised", "random_effects"]
K_T, Q = 1e7, 1.6e-7


@pytest.fixture(scope="module")
def vast(redleg):
    """The example's catches from a stock that they cannot dent, and its true TAE and status."""
    rng, stock = np.random.default_rng(0), plain_model.PlainStock(K_T, sigma_r=0.4)
    index, cpue, biomass, f = redleg["cpue/index"], [], [], []
    for year in YEARS:
        catch = index.query("year == @year")["catch_t"].to_numpy()
        deviation = rng.normal(-0.4 * (year == 2021), 0.4) if year > 1980 else None
        spawners, available, _ = stock.year(
            plain_model.availability(year, *LETTERS), deviation, catch
        )
        cpue += list(Q * np.array(available) * rng.lognormal(0, 0.1, 4))
        biomass.append(spawners)
        f.append(sum(c / b for c, b in zip(catch, available, strict=True) if c))
    reference = slice(1999 - 1980, 2011 - 1980)
    status = biomass[-1] / (np.mean(biomass[reference]) / 1.2)
    days = np.mean(f[reference]) / (Q * index["fishing_power"].iloc[-1])
    truth = {"b_over_bmsy": status, "tae": days * np.clip(status, 0.5, 1)}
    return redleg | {"cpue/index": index.assign(standardised=cpue)}, truth


def advised(tables, changes):
    return calculate(
        example("jbg_redleg", changes), BUNDLED, ["assessment", "advice"], dict(tables)
    )


@pytest.mark.parametrize("method", METHODS)
def test_the_reference_years_target_gives_the_tae_and_withholds_the_tonnes(vast, method):
    # The published method can find a scale in mere noise, so its limit is set to deny it one.
    strict = {"assessment.estimation.min_scale_evidence": 50} if method == "penalised" else {}
    tables = advised(vast[0], strict | {"assessment.estimation.method": method})
    assert not tables["assessment/fit"]["scale_known"].item()
    summary = tables["advice/summary"].set_index("quantity")
    assert not set(summary["unit"]) & {"t", "proportion"}
    assert tables["assessment/trajectory"].empty
    for name in ("assessment/derived", "advice/series"):
        assert not tables[name]["quantity"].str.endswith(("_t", "_millions")).any()
    assert np.isnan(tables["assessment/parameters"].set_index("name").loc["k_t", "estimate"])
    assert "no tonnage is given" in tables["assessment/notes"]["message"].iloc[0]
    for quantity, truth in vast[1].items():
        value, lower, _ = summary.loc[quantity, ["value", "lower", "upper"]]
        assert abs(np.log(value / truth)) < 3 * np.log(value / lower) / 1.645  # standard errors


def test_a_k_too_loose_for_the_hessian_is_held_so_that_the_tae_has_an_interval(redleg):
    index = redleg["cpue/index"]
    noise = index.assign(standardised=np.random.default_rng(0).lognormal(-1, 0.29, len(index)))
    tables = advised(redleg | {"cpue/index": noise}, {"assessment.estimation.method": "penalised"})
    fit, tae = tables["assessment/fit"].iloc[0], tables["advice/summary"].set_index("quantity")
    assert fit["log_k_se"] > 1.5
    assert not fit["scale_known"]
    value, lower, upper = tae.loc["tae", ["value", "lower", "upper"]]
    assert value / 2 < lower < value < upper < 2 * value


def test_a_projection_gives_no_advice(vast):
    with pytest.raises(FitError, match="do not determine the scale"):
        advised(vast[0], {"advice.target_from": "projection"})


def test_a_fit_that_failed_for_another_reason_still_gives_none(vast):
    with pytest.raises(FitError, match="did not converge"):
        advised(vast[0], {"assessment.estimation": {"method": "penalised", "max_iterations": 2}})


@pytest.mark.slow
def test_the_report_and_its_reviews_show_no_tonnage_of_the_stock(vast, tmp_path):
    changes = {
        "diagnostics": {"jitters": 2, "peels": 2},
        "low_data.years": {"first": 2020, "last": 2021},
        "sensitivities": {"steeper": {"biology.steepness": 0.5}},
    }
    stages = [
        "assessment",
        "advice",
        "diagnostics",
        "uncertainty",
        "risk",
        "disclosure",
        "low_data",
    ]
    results = results_of(vast[0], "jbg_redleg", changes, stages)
    cases = run_sensitivities(example("jbg_redleg", changes), results.tables)
    results.tables.update({f"sensitivities/{name}": table for name, table in cases.items()})
    assert list(cases["summary"]["failure"]) == ["", ""]
    assert results["risk/decision"].empty
    assert set(results["risk/intervals"]["quantity"]) >= {"tae", "b_over_bmsy"}
    assert results["diagnostics/checks"].set_index("check").loc["scale", "outcome"] == "fail"

    write_report(results, report_sources(BUNDLED), tmp_path / "report")
    text = " ".join((tmp_path / "report/report.qmd").read_text("utf-8").split())
    assert f"is {headline(results.tables)['tae']:,.0f} boat days" in text
    assert "Its size in tonnes is not known" in text
    assert not re.search(r"\bnan\b|Spawning biomass \(t\)|BMEY, the target \(t\)|then \(t\)", text)
