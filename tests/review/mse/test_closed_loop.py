from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.review.mse import closed_loop
from prawnstock.review.mse.assessor import Assessor, procedure_of
from prawnstock.stocks.production.subject import ProductionSubject, subject_from
from support.evaluation import REDLEG, evaluation_of
from support.examples import example, headline


@pytest.fixture(scope="module")
def tables(operating_models):
    return operating_models


def procedure_for(fishery, tables):
    subject = subject_from(
        lambda name: tables[name] if len(tables[name]) else None,
        fishery.biology,
        fishery.assessment,
    )
    return procedure_of(subject, tables, fishery.sufficiency, fishery.advice, 20)


def held(today, given):
    estimates = today["assessment/parameters"].set_index("name")["estimate"]
    subject = ProductionSubject(
        given["cpue/index"], given["sufficiency/periods"], REDLEG.biology, REDLEG.assessment
    )
    x = subject.fit().x
    for name in ("k_t", "observation_sigma", "recruitment_sigma"):
        x[subject.parameters.names.index(name)] = np.log(estimates[name])
    biomass = subject.biomass(subject.settled_at(x).fit(x).x)
    return biomass[-1] / (biomass[1999 - 1980 : 2011 - 1980].mean() / 1.2)


@pytest.mark.parametrize("method", ["penalised", "random_effects"])
def test_the_loops_assessment_equals_the_real_one_on_the_same_data(redleg, method):
    """By random_effects, that is the real one with K, σ and σR held at today's estimates."""
    changes = {"assessment.estimation.method": method}
    fishery = example("jbg_redleg", changes)
    tables = calculate(fishery, BUNDLED, ["assessment", "advice"], dict(redleg))
    procedure = procedure_for(fishery, tables)
    years = {
        2022: ([0, 0, 30, 39], 1.0),
        2023: ([0, 0, 300, 19], 0.35),
        2024: ([0, 0, 200, 60], 0.25),
        2025: ([0, 0, 80, 0], 0.2),
    }
    assessor, given, history = Assessor(procedure), dict(tables), tables["advice/history"]
    for year, (days, rate) in years.items():
        days, power = np.array(days, float), 3.0 + (year - 2021) / 10
        decision = assessor.decide(days * rate, days, np.full(4, rate), power)
        sufficient = days.sum() >= 70
        power = power if sufficient else given["power/series"]["fishing_power"].iloc[-1]
        new = pd.DataFrame(
            {"year": year, "period": range(1, 5), "boat_days": days, "cpue_used": days >= 20}
        )
        added = {
            "sufficiency/periods": new.assign(withheld=False, year_sufficient=sufficient),
            "cpue/index": new.assign(
                catch_t=days * rate, nominal=rate, fishing_power=power, standardised=rate / power
            ),
            "power/series": pd.DataFrame({"year": [year], "fishing_power": power}),
        }
        given |= {
            name: pd.concat([given[name], rows], ignore_index=True) for name, rows in added.items()
        }
        records = history[["year", "below_limit", "closed"]].to_dict("records")
        real = calculate(
            example("jbg_redleg", changes | {"advice.history": records}),
            BUNDLED,
            ["assessment", "advice"],
            dict(given),
        )
        status = real["advice/decision"]["status"].item()
        assert ("closed" if decision.closed else decision.outcome) == status
        if sufficient:
            history = real["advice/history"]
            ours = {"tae": decision.tae, "b_over_bmsy": decision.b_over_bmsy}
            if method == "penalised":
                assert ours == pytest.approx(dict(headline(real)[list(ours)]), rel=1e-4)
            else:
                assert ours["b_over_bmsy"] == pytest.approx(held(tables, given), rel=1e-4)
    assert status == "closed"


def test_the_loop_fishes_its_tae_counts_failures_and_can_be_split(tables):
    procedure = procedure_for(REDLEG, tables)
    evaluation = evaluation_of(
        tables,
        {
            "mse.closed_loop.replicates": 2,
            "mse.implementation_sigma": 0,
            "mse.cpue_sigma": 0,
            "mse.low_cpue_sigma": 0,
        },
    )
    together = closed_loop.merge(evaluation, [closed_loop.run_part(evaluation, procedure)])
    apart = closed_loop.merge(
        evaluation, [closed_loop.run_part(evaluation, procedure, i, 3) for i in (2, 1, 0)]
    )
    pd.testing.assert_frame_equal(together["performance"], apart["performance"], check_exact=True)
    years = together["years"]
    advised = years.groupby(["operating_model", "replicate"])["tae"].shift(
        fill_value=headline(tables)["tae"]
    )
    # The floor keeps a few very large TAEs from being fished in full.
    assert np.isclose(years["boat_days"], advised)[advised.notna()].mean() > 0.95
    # HCR2 loses the first season's effort, but a TAE is for the open months and none of it is lost.
    assert evaluation.settings.rule(evaluation.settings.closed_loop.rule).moves_effort == 0
    assert list(years["outcome"] == "not_assessed") == list(years["boat_days"] < 70)

    settings = procedure.subject.settings
    strict = settings.model_copy(
        update={"estimation": settings.estimation.model_copy(update={"max_gradient": 1e-300})}
    )
    hopeless = replace(procedure, subject=replace(procedure.subject, settings=strict))
    refits = closed_loop.merge(evaluation, [closed_loop.run_part(evaluation, hopeless)])[
        "refits"
    ].iloc[-1]
    assert refits["failed"] + refits["not_assessed"] == refits["years"] == 240
