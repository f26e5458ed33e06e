"""Formulas as people who write R, and people who write Python, write them."""

import re

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.trust import distrusting
from prawnstock.errors import FitError, SettingsError
from prawnstock.index.power.design import build_design
from prawnstock.index.power.formulas import names_in, require_sound
from prawnstock.index.power.labels import unknown_labels
from prawnstock.index.power.settings import PowerTerm
from support.fleets import improving_fleet, model, series

X, Y = np.linspace(1, 9, 12), np.arange(12) % 3
QUAD, SEVEN = np.arange(12) % 2 == 0, np.arange(12) < 5
ROWS = pd.DataFrame(
    {"x": X, "y": Y, "rig": np.where(QUAD, "QUAD", "TWIN"), "vessel": np.where(SEVEN, "7", "A")}
)


def term(formula, role="efficiency", **options):
    return PowerTerm(formula=formula, role=role, **options)


def columns(formula):
    return build_design(ROWS, [term(formula)], "harvest").matrix[:, 1:]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("x + x**2", [X, X**2]),
        ("x^2 + log(x)^3", [X**2, np.log(X) ** 3]),
        ("(x + y)^2", [X, Y, X * Y]),
        ("I(y^2 + 1)", [Y**2 + 1]),
        ("ln(x^2) + 1", [2 * np.log(X)]),
        ("~ sqrt(x) - 1", [X**0.5]),
        ("log(x, base=2)", [np.log2(X)]),
        ("as.factor(y)", [Y == 1, Y == 2, Y == 0]),
        ("poly(x, 2, raw=TRUE)", [X, X**2]),
        ("ifelse(x > 3 & y < 2, pmin(x, 5), 0)", [(X > 3) * (Y < 2) * X.clip(max=5)]),
        ("I(x if y == 1 or not x > 2 else 0)", [X * ((Y == 1) | (X <= 2))]),
        ("I(y == 1 | y == 2)", [Y > 0]),
        ("I(2 < x < 5)", [(X > 2) & (X < 5)]),
        ("I(!y)", [Y == 0]),
        ("I((x > 3) + (y > 0))", [1.0 * (X > 3) + (Y > 0)]),
        ("I((x > 3) ^ (y > 0))", [(X > 3) != (Y > 0)]),
        ("I(x %/% 2 + y %% 2)", [X // 2 + Y % 2]),
        ("I(rig %in% c('quad', 'triple'))", [QUAD]),
        ("I(rig not in ['Quad'])", [~QUAD]),
        ("I(rig != “quad”)", [~QUAD]),
        ("I(vessel == 7) + I(vessel != '007')", [SEVEN, ~SEVEN]),
        ("I(y == '1')", [Y == 1]),
    ],
)
def test_a_formula_gives_what_its_writer_meant_without_trust(formula, expected):
    with distrusting():
        np.testing.assert_allclose(columns(formula), np.column_stack(expected))


def test_python_that_takes_one_value_at_a_time_is_left_alone():
    assert list(columns("I(x.apply(lambda v: 1 if v > 3 else 0))")[:, 0]) == list(X > 3)


def test_a_transform_finds_all_of_its_variables():
    assert names_in("poly(2 * sqrt(x) / y, 2)") == {"x", "y"}


@pytest.mark.parametrize(
    ("formula", "remedy"),
    [
        *((own, f'"I({own})"') for own in ["2*x", "x/100", "x - y", "-log(x)", "x < 10"]),
        *((own, f'"I({own})"') for own in ["(x - 5)^2", "(x - 1)^2", "rig == 'QUAD'"]),
        ("x + x*x", "write x**2"),
        ("x:y:x", "write x**2"),
        ("offset(log(x))", '"log(x)" as a term of its own, with "coefficient: 1"'),
        ("ns(x, 3)", '"s(x)"'),
        ("min(x, 2)", "np.minimum"),
        ("lag(x)", "the row before"),
        ("tanh(x)", '"np.tanh"'),
        ("x + (1|vessel)", "write C(vessel)"),
        ("s(vessel, bs='re')", "write C(vessel)"),
        ("s(x, bs='cc')", "only day_of_year and lunar_phase are cyclic"),
        ("s(x, by=rig)", "no by"),
        ("log(y) ~ x", "right-hand side"),
        ("bs(x, df=100000)", "over 200 columns"),
        ("poly(x, 10**9)", "over 200 columns"),
        ("te(x, y, k=100)", "10,000 basis functions"),
        ("(x + y)^99", "interactions"),
    ],
)
def test_a_formula_that_would_mislead_is_refused_without_data(formula, remedy):
    with pytest.raises(SettingsError, match=re.escape(remedy)):
        names_in(formula)


def test_a_smooth_may_name_the_basis_that_it_has():
    assert names_in("te(day_of_year, x^2, bs=c('cc', 'cr'))") == {"day_of_year", "x"}


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        *(
            ([term(own, coefficient=1)], "one number a row")
            for own in ["x * y", "rig", "factor(y)", "poly(x, 2)", "s(x)"]
        ),
        *(([term(own)], '"rig" is a category') for own in ["log(rig)", "rig^2", "s(rig)"]),
        ([term("y + log(x)", "effort"), term("ln(x)")], "roles effort and efficiency"),
    ],
)
def test_what_would_stop_a_fit_is_found_before_it(terms, cause):
    with pytest.raises(SettingsError, match=cause):
        require_sound(terms, ["rig"])


@pytest.mark.parametrize("role", ["abundance", "effort"])
def test_an_efficiency_term_with_another_role_too_does_stop_a_fit(role):
    twice = model("log(hours)", {"formula": "log(hours)", "role": role}, abundance=["C(year)"])
    with pytest.raises(FitError):
        series(improving_fleet(per_year=40), twice)


def test_a_label_that_no_row_has_is_named():
    formulas = ["I(rig != 'qaud')", "I(rig %in% c('twin'))", "I(y == 9)", "I(vessel == 7)"]
    (remark,) = unknown_labels(formulas, {"ingest/vessels": ROWS})
    assert remark.endswith('names "qaud", which no row has as its rig. Did you mean "QUAD"?')
