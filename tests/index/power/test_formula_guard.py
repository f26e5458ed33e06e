"""Which formulas are evaluated for a study that is not trusted."""

import contextlib
import re

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.trust import distrusting
from prawnstock.errors import SettingsError, TrustError
from prawnstock.index.power.allowed import FUNCTIONS, TRANSFORMS
from prawnstock.index.power.design import build_design, evaluate
from prawnstock.index.power.formulas import names_in
from prawnstock.index.power.settings import PowerTerm

WRITE = "np.savetxt('marker', [1])"
ROWS = pd.DataFrame(
    {"x": np.linspace(1, 9, 40), "y": np.arange(40) % 7 + 1, "rig": ["TWIN", "O'QUAD"] * 20}
)


@pytest.fixture
def marker(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "marker"


def columns(formula):
    return build_design(ROWS, [PowerTerm(formula=formula, role="efficiency")], "harvest").matrix


def as_catch(expression):
    return evaluate(expression, ROWS)


@pytest.mark.parametrize(
    ("use", "formula"),
    [
        (columns, f"I(np.log(x) + ({WRITE} or 0))"),
        (columns, f"{{x + ({WRITE} or 0)}}"),
        (columns, f"I(`y` + ({WRITE} or 0))"),
        (columns, f"y:C(x, levels={WRITE})"),
        (columns, f"s(x + ({WRITE} or 0))"),
        (columns, f"te(y, x + ({WRITE} or 0), k=4)"),
        (columns, f"poly(x, degree={WRITE} or 2)"),
        (columns, "I(x.to_csv('marker'))"),
        (columns, "I(x.values.tofile('marker'))"),
        (columns, "I(open('marker', 'w').close())"),
        (columns, "I(__import__('pathlib').Path('marker').touch())"),
        (columns, "I((lambda: open('marker', 'w').close())())"),
        (columns, "I(np.sum([open('marker', 'w').close() or 0 for i in [1]]) + x)"),
        (columns, "I(rig == f'{" + WRITE.replace("'", '"') + "}')"),
        (columns, "I(np.apply_along_axis(np.savetxt, 0, x, np.savetxt('marker', x)))"),
        (as_catch, f"x + ({WRITE} or 0)"),
        (as_catch, f"x) + I({WRITE}"),
        # These two are run as the variables are listed, and as the formula is parsed.
        (names_in, f"Q({WRITE})"),
        (names_in, f"scale({WRITE}) ~ x"),
    ],
)
def test_a_formula_writes_a_file_only_in_a_study_that_is_trusted(use, formula, marker):
    with distrusting(), pytest.raises(TrustError, match="only with --trust"):
        use(formula)
    assert not marker.exists()
    with contextlib.suppress(SettingsError):
        use(formula)
    assert marker.exists()


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("np.add(x, 1, out=y)", '"out=y" is not on the list'),
        ("np.add(x, 1, y)", "too many arguments"),
        ("np.clip(x, 1, 2, y)", "too many arguments"),
        ("np.add(*x)", "not on the list"),
        ("np.add(x, **y)", "not on the list"),
        ("np.add.outer(x, x)", '"np.add.outer" is not'),
        ("np.matmul(x, x)", '"np.matmul" is not'),
        ("np.ones(x)", '"np.ones" is not'),
        ("I(x.__class__)", "not on the list"),
        ("I(__FORMULAIC_SPEC__)", "not on the list"),
        ("I((y := x))", "not on the list"),
        ("I(x[0])", "not on the list"),
        ("scale(x, _state=1)", "not on the list"),
        ("scale(rig == '\"')", "has a label with a quotation mark"),
        ("I(x + 9 ** 9 ** 9)", "too large"),
        ("I(x + I(9) ** I(9) ** I(9))", "has no variable"),
        ("I(x + (9 * (1 < 2)) ** 99)", "has no variable"),
        ("I(x + (9 | 9) ** 99)", "has no variable"),
        ("I(x + (1 << 99))", "not on the list"),
        ("I(rig == 'a' * 10 ** 10)", "not on the list"),
        ("np.isin(x, [1] * 10 ** 10)", "not on the list"),
        ("poly(x, 10 ** 9)", "over 200 columns"),
        ("(x + y) ** 99", "at most 4"),
        ("*".join(f"x{i}" for i in range(30)), "too many interactions"),
        (f"I({'-' * 4000}x)", "nested too deeply"),
    ],
    ids=lambda value: value[:40],
)
def test_what_is_beyond_the_list_is_named(formula, cause):
    with distrusting(), pytest.raises(TrustError, match=re.escape(cause)):
        names_in(formula)


@pytest.mark.parametrize(
    "formula",
    [
        "log(x) + I(x ** 2) + np.sqrt(x):C(rig)",
        "(x + y + C(rig)) ** 2 - x",
        "C(np.minimum(y, 5) // 2) * exp(-x / 10 ** 3)",
        'I((rig == "O\'QUAD") & ~(x >= 2 ** (1 / 3)))',
        "{x % 2} + np.sin(2 * np.pi * x / 7)",
        "np.where(np.isin(rig, ['TWIN', 'TRIPLE']), np.clip(x, None, 5), 1e-3)",
        "I(x - np.mean(x)) + np.round(x, decimals=1) + C(np.digitize(x, [2, 5]))",
        "C(np.where(x > 4, 'DEEP', 'SHALLOW'), levels=['SHALLOW', 'DEEP'])",
        "poly(x, 2) + bs(y, df=4) + scale(log(x), center=False)",
        "s(log(x), k=5)",
        "te(x, y, k=4)",
    ],
)
def test_ordinary_mathematics_gives_the_same_columns_without_trust(formula):
    with distrusting():
        wary = columns(formula)
    np.testing.assert_array_equal(wary, columns(formula))


def test_a_mistyped_formula_is_a_mistake_and_not_a_want_of_trust():
    with distrusting(), pytest.raises(SettingsError, match="cannot be evaluated"):
        names_in("log(x +)")


def test_the_formulas_of_the_examples_and_the_manual_need_no_trust():
    pages = [*BUNDLED.glob("config/*/*.yaml"), *BUNDLED.glob("validation/*.yaml")]
    text = "\n".join(path.read_text("utf-8") for path in [*pages, *BUNDLED.glob("docs/*.md")])
    formulas = {found.strip('"') for found in re.findall(r"formula: (.+?), role", text)}
    table = text.partition("| Formula | Gives |")[2].partition("\n\n")[0]
    formulas |= set(re.findall(r"`(\w+\(.*?\))`", table))
    assert len(formulas) > 40
    with distrusting():
        assert all(names_in(formula) for formula in formulas)


def test_the_manual_lists_every_function():
    page = (BUNDLED / "docs/fishing-power.md").read_text("utf-8")
    names = {name.removeprefix("np.") for name in (*FUNCTIONS, *TRANSFORMS)}
    names = {name for name in names if not isinstance(getattr(np, name, None), np.ufunc)}
    assert not {name for name in names if f"`{name}`" not in page and name[:3] != "nan"}
