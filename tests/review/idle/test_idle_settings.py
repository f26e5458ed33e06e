"""Settings that are accepted and change nothing."""

import pytest

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.remarks import remarks_on
from prawnstock.engine.settings.kinds import keys_of, model_of, type_under
from prawnstock.engine.study import load_fishery
from prawnstock.review.idle.table import IDLE
from support.examples import example
from support.small_studies import ANNUAL, BY_YEAR, checked


def remarks(changes):
    return remarks_on("jbg_redleg", example("jbg_redleg", changes), BUNDLED)


def terms(*added):
    usual = [{"formula": "C(year)", "role": "abundance"}, {"formula": "plotter"}, *added]
    return {"power.terms": [{"role": "efficiency"} | term for term in usual]}


@pytest.mark.parametrize("name", [path.stem for path in BUNDLED.glob("config/fisheries/*.yaml")])
def test_the_examples_have_none(name):
    assert remarks_on(name, load_fishery(name, BUNDLED), BUNDLED) == []


def test_the_table_names_only_real_settings():
    for rule in IDLE:
        path = rule.section.replace("inputs.*", "inputs.logbook").replace("*", "0").split(".")
        assert set(rule.keys.split()) <= set(keys_of(model_of(type_under(Fishery, path))))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"power.tweedie_power": 1.5, "indices": None}, "power.tweedie_power has no effect unless"),
        ({"advice.last": {"tae": 300}}, "advice.last has no effect without max_change"),
        ({"advice.first_breach_multiplier": 0.8}, "which caps it"),
        ({"inputs.logbook.files.0.sheet": "a"}, "inputs.logbook.files.0.sheet has no effect"),
        ({"mse.rules": {"mine": {"moves_effort": 0.5}}}, "mse.rules.mine.moves_effort has no"),
        ({"mse": None}, "inputs.prices has no effect"),
        ({"split.smoothing": [1]}, "split.smoothing has no effect without terms"),
        (terms({"formula": "month"}), "write C(month)"),
        (terms({"formula": "log(hours) + 1"}), "changes nothing"),
        (terms({"formula": "log((hours + 1) / 2)/depth"}), "For a ratio"),
        (terms(*[{"formula": "depth", "coefficient": 1}] * 2), "counts twice"),
        (terms({"formula": "tide", "part": "search"}) | {"power.family": "tweedie"}, "search part"),
    ],
)
def test_each_is_named_with_its_cause(changes, words):
    (remark,) = remarks(changes)
    assert words in remark


@pytest.mark.parametrize(
    "changes",
    [
        {"power.tweedie_power": 1.5},  # the indices have that family
        {
            "power.tweedie_power": 1.5,
            "indices": None,
            "sensitivities": {"a": {"power.family": "tweedie"}},
        },
        terms({"formula": "factor(month)/depth + region/tide + I((year - 1) / 10)"}),
    ],
)
def test_a_setting_that_something_uses_is_not(changes):
    assert remarks(changes) == []


def test_check_lists_them_and_finds_no_fault(tmp_path):
    model = {"method": "laplace", "mcmc": {"draws": 50}}
    findings = checked(tmp_path, BY_YEAR | {"biomass_dynamics": model}, data=ANNUAL)
    assert not findings.errors
    assert "biomass_dynamics.mcmc.draws has no effect unless method is mcmc." in findings.remarks
