"""No note, table or figure of the report lets a withheld cell be worked out from the rest."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.settings.common import Calendar, ConfidentialitySettings, Species
from prawnstock.errors import InputError
from prawnstock.exhibits.results import Results
from prawnstock.harvest.yields.points import emsy_table
from prawnstock.inputs.reconcile.checks import reconcile
from prawnstock.inputs.reconcile.settings import ReconcileSettings
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.report.disclosure.totals import disclose_totals
from prawnstock.report.document.registry import FIGURES, TABLES
from prawnstock.report.document.settings import ReportSettings
from prawnstock.review.comparison.settings import ComparisonSettings
from prawnstock.review.in_season.readings import read_trigger
from prawnstock.review.in_season.settings import InSeasonTriggerSettings
from prawnstock.review.indicators.settings import IndicatorSettings
from prawnstock.review.indicators.signs import indicators
from prawnstock.review.sensitivities import cases as sensitivities
from prawnstock.stocks.production import verdict
from support import fleets
from support.examples import example
from support.files import clean_logbook, ingest

YEARS = [2018, 2019, 2020, 2021]
LIMITS = ReconcileSettings()


def report(tables, scale=1, cells=((2020, 4),), fitted=True, **settings):
    """Q3 of each year has 20 days and 4 t, times `scale`. Each of `cells` has 3 days and 2.9 t."""
    every = pd.MultiIndex.from_product([YEARS, [1, 2, 3, 4]], names=["year", "period"])
    index, small = every.to_frame(index=False), every.isin(list(cells))
    busy = scale * (index["period"] == 3)
    index = index.assign(
        boat_days=20.0 * busy + 3 * small,
        catch_t=4.0 * busy + 2.9 * small,
        cpue_used=(busy > 0) | (small & fitted),
        fishing_power=1.0,
        withheld=False,
    )
    secret = ConfidentialitySettings()
    ledger = pd.DataFrame({"input": ["catch"]})
    shown = disclose_totals(index, index.drop(columns="withheld"), index, ledger, secret)
    given = {
        "assessment/fit": {"year": [2021], "status": "converged"},
        "power/series": {"year": YEARS, "fishing_power": 1.0},
        **{f"disclosure/{name}": table for name, table in shown.items()},
        **tables,
    }
    usual = {
        "calendar": Calendar(first_year=2018),
        "confidentiality": secret,
        "report": ReportSettings(),
        "species": Species(target="grooved", other="brown"),
        "delay_difference": None,
    }
    return Results({name: pd.DataFrame(t) for name, t in given.items()}, usual | settings, {}, None)


def bars(axes):
    return {
        round(bar.get_center()[0]): bar.get_height() for bar in axes.patches if bar.get_height()
    }


def printed(name, results):
    return " ".join(TABLES[name](results).split())


def messages(tables):
    return " ".join(tables["notes"]["message"])


def test_a_column_that_is_faulty_throughout_does_not_count_the_rows(tmp_path):
    text = messages(ingest(tmp_path, clean_logbook(123).assign(hours="long")))
    assert "about 100 faulty values" in text and "123" not in text


def test_no_line_number_counts_the_rows(tmp_path):
    """Under a header and 123 rows, a total or a second copy starts on line 125."""
    once = clean_logbook(123).assign(hours=5)
    summed = messages(ingest(tmp_path, once.to_csv(index=False) + "Total,,,,,999999\n"))
    twice = messages(ingest(tmp_path, pd.concat([once, once])))
    assert "is not the sum" in summed and "equal shots: about 100 rows" in twice
    assert "125" not in summed + twice


def test_positions_that_all_differ_do_not_count_the_days():
    days = pd.DataFrame({"vessel": "A", "date": pd.date_range("2020-08-01", periods=23)})
    days = days.assign(year=2020, latitude=-13.0, longitude=128.0, in_region=True)
    tables = reconcile(days, None, days.drop(columns="year").assign(latitude=-15.0), LIMITS)
    assert "On about 20 boat days" in messages(tables)
    results = report({"reconcile/positions": tables["positions"]}, reconcile=LIMITS)
    assert "monitored fix | About 20 |" in printed("reconciliation", results)


def test_a_model_with_too_few_days_does_not_count_them():
    days = fleets.improving_fleet(per_year=20).head(3)
    failures = fleets.indices(days, fleets.model("log(net)", abundance=["C(year)", "hours"]))
    assert "has fewer than 10 usable boat days" in failures["models"]["failure"][0]


def test_the_bound_of_k_does_not_give_the_largest_catch():
    """It is 10,000 times that catch, here 6.9 t."""
    fit = SimpleNamespace(on_bound=["k_t"], x=[np.log(69_000)], converged=lambda _: True)
    reason = verdict.failure(fit, 0.2, 0.0, EstimationSettings())
    assert "K ran to the edge" in reason and "69" not in reason


def test_a_sensitivity_does_not_publish_the_record_that_stopped_it(published, monkeypatch):
    def refuse(*_):
        raise InputError("The catch of 3 boat days cannot be split at -13.215, 128.405.")

    monkeypatch.setattr(sensitivities, "run_step", refuse)
    fishery = example("jbg_published", {"sensitivities": {"case": {"biology.steepness": 0.5}}})
    told = []
    summary = sensitivities.run_sensitivities(fishery, published, tell=told.append)["summary"]
    assert summary["failure"][1] == "The inputs do not suit it. See logs/run_sensitivities.log."
    assert "-13.215" in told[0]


def emsy(**options):
    """MSY is 60 t. The CPUE of 2020 is 6,900 kg over 23 days, and 200 kg without its last 3."""
    rates = pd.Series([200.0, 200.0, 300.0, 200.0], YEARS)
    effort = emsy_table(rates, {"value": 60, "lower": 30, "upper": 90}, (1, 3))
    bases = pd.DataFrame(
        [(2019, 2021, True, 700 / 3, 257.1, 257.1), (2020, 2020, False, 300.0, 200.0, 200.0)],
        columns=["first_year", "last_year", "chosen", "cpue_kg", "e_msy", "value"],
    )
    tables = {
        "yields/effort": effort.assign(curve="ricker"),
        "advice/bases": bases.assign(lower=bases["value"] / 2, upper=bases["value"] * 1.5),
    }
    return report(tables, triggers=SimpleNamespace(curve="ricker", max_tae=400), **options)


def test_emsy_is_from_the_disclosed_cpue():
    shown = emsy().running_emsy()
    assert list(shown["cpue_kg"]) == pytest.approx([200] * 6)
    assert list(shown["value"]) == pytest.approx([300] * 6)
    bases = emsy().tae_bases()
    assert list(bases["cpue_kg"]) == pytest.approx([np.nan, 200], nan_ok=True)
    assert list(bases["value"]) == pytest.approx([257.1, 300])
    assert list(bases.iloc[1][["lower", "upper"]]) == pytest.approx([150, 400])


def test_emsy_is_as_it_was_where_nothing_is_withheld():
    assert list(emsy(cells=()).running_emsy()["value"]) == pytest.approx(
        [300, 300, 200, 300, 1800 / 7, 1800 / 7]
    )
    assert list(emsy(cells=()).tae_bases()["cpue_kg"]) == pytest.approx([700 / 3, 300])


def warned(results):
    return any("could be worked back" in caution for caution in results.notes("caution"))


def test_page_one_warns_of_a_tae_from_the_cpue_of_a_withheld_period():
    assert warned(emsy())
    assert not warned(emsy(fitted=False)) and not warned(emsy(cells=[(2018, 4)]))


def test_a_published_figure_does_not_draw_out_a_withheld_cpue():
    figures = pd.DataFrame({"quantity": "e_msy.ricker", "year": [2019, 2020], "ours": [300, 207]})
    figures = figures.assign(source="S", published=250, relative_difference=0.1, verdict="agrees")
    figures[["lower", "upper", "published_lower", "published_upper"]] = np.nan
    results = report({"comparison/figures": figures}, comparison=ComparisonSettings())
    text = printed("comparison", results)
    assert "| 300 |" in text and "207" not in text


@pytest.mark.parametrize(("scale", "years"), [(1, [2018, 2019, 2021]), (50, YEARS)])
def test_a_whole_year_is_drawn_only_if_a_small_cell_is_lost_in_it(scale, years):
    days = 20 * scale + np.array([0, 0, 3, 0])
    triggers = {"year": YEARS, "trigger": "boat_days", "amount": days, "limit": 22.0}
    series = {"year": YEARS, "region": None, "family": "tweedie", "form": "glm", "nominal": 1.0}
    tables = {
        "advice/triggers": triggers | {"reached": days >= 22, "fired": False},
        "ingest/gear_coverage": {"year": YEARS, "recorded": 20 * scale, "unknown": [0, 0, 3, 0]}
        | {"imputed": 0},
        "indices/series": series | {"value": 1.0, "lower": 0.5, "upper": 2.0},
    }
    results = report(tables, scale)
    history, gear, indices = (
        FIGURES[name](results).axes[0]
        for name in ("trigger_history", "gear_coverage", "conventional_indices")
    )
    assert list(bars(history)) == list(bars(gear)) == years
    assert [x for x, y in indices.lines[0].get_xydata() if y > 0] == years
    marks = [list(line.get_xydata()[0]) for line in history.lines if line.get_marker() == "^"]
    assert marks == [[2020, 22]] * (scale == 1)


@pytest.mark.parametrize(("fitted", "drawn"), [(True, [1, 2, 4]), (False, [1, 2, 3, 4])])
def test_the_kobe_plot_leaves_out_a_withheld_period_large_enough_to_fit(fitted, drawn):
    series = pd.DataFrame({"year": YEARS, "value": [1, 2, 3, 4], "lower": 0.5, "upper": 5.0})
    tables = {
        "assessment/derived": series.assign(quantity="b_over_bmsy"),
        "advice/series": series.assign(quantity="f_over_f_reference", projected=False),
    }
    fishery = example("jbg_published")
    results = report(tables, fitted=fitted, advice=fishery.advice, assessment=fishery.assessment)
    assert list(FIGURES["kobe"](results).axes[0].lines[1].get_ydata()) == drawn


def test_graded_catch_is_not_drawn_beside_a_total_that_leaves_some_out():
    grades = pd.DataFrame({"year": YEARS, "month": 8, "grade": "U10"})
    grades["catch_kg"] = [4000.0, 4000.0, 6900.0, 4000.0]
    settings = IndicatorSettings(grades={"grade": "U10", "month": 8, "season": (8, 12)})
    tables = indicators(None, None, None, grades, settings, ConfidentialitySettings())
    results = report({f"indicators/{n}": t for n, t in tables.items()}, indicators=settings)
    assert list(FIGURES["size_grades"](results).axes[2].lines[0].get_ydata()) == [4, 4, 4]


@pytest.mark.parametrize(("series", "delay"), [("Q4", None), ("Q4", True), ("Annual", None)])
def test_no_residual_or_hindcast_ratio_gives_a_withheld_cpue(series, delay):
    """The rate of 2020 is 0.9, and that of the others 0.2."""
    hindcast = {"year": YEARS[1:], "observed": [0.2, 0.9, 0.2], "naive": [0.2, 0.2, 0.9]}
    tables = {
        "diagnostics/runs": {"series": [series], "p_value": 0.5},
        "diagnostics/residuals": {"year": YEARS, "series": series, "residual": 0.1},
        "diagnostics/hindcast": hindcast | {"series": series, "predicted": 0.3},
    }
    results = report(tables, delay_difference=delay)
    assert list(bars(FIGURES["residual_runs"](results).axes[0])) == [2018, 2019, 2021]
    _, model, naive = FIGURES["hindcast"](results).axes[0].lines
    assert list(model.get_ydata()) == pytest.approx([1.5, np.nan, 1.5], nan_ok=True)
    assert list(naive.get_ydata()) == pytest.approx([1, np.nan, np.nan], nan_ok=True)


def logged(*months):
    rows = [
        ("A", pd.Timestamp(2020, month, day + 1), 2020, True, float(kg))
        for month, days, kg in months
        for day in range(days)
    ]
    days = pd.DataFrame(rows, columns=["vessel", "date", "year", "in_region", "catch_kg"])
    return days.assign(period=days["date"].dt.quarter)


@pytest.mark.parametrize(
    ("months", "least", "row"),
    [
        ([(8, 10, 400), (9, 10, 600)], 5, "| August | 60% |"),
        # 69% less the 6 t of September would leave the 2.9 t of Q4.
        ([(8, 10, 400), (9, 10, 600), (10, 1, 2900)], 5, "| August | withheld |"),
        ([(8, 10, 400), (9, 10, 600), (5, 1, 2900)], 5, "| August | withheld |"),
        ([(8, 10, 600), (10, 3, 100)], 3, "| withheld | 0% |"),
    ],
)
def test_the_forgone_catch_gives_no_withheld_quarter(months, least, row):
    settings = IndicatorSettings(trigger={"seasons": [(8, 12)], "min_boat_days": least})
    days = logged(*months)
    days.loc[len(days)] = ["A", pd.Timestamp(2021, 8, 1), 2021, False, 1.0, 3]
    tables = indicators(days, None, None, None, settings, ConfidentialitySettings())
    results = report({f"indicators/{name}": table for name, table in tables.items()})
    assert f"| 2020 {row}" in printed("forgone_catch", results)


@pytest.mark.parametrize(("last_week", "cell"), [(4, "200"), (5, "withheld")])
def test_an_in_season_rate_that_reaches_a_withheld_quarter_is_withheld(last_week, cell):
    """Five weeks from 1 September would give 6,900 kg over 23 days."""
    days = logged((9, 20, 200), (10, 3, 2900 / 3))
    days.loc[len(days)] = ["A", pd.Timestamp(2020, 12, 1), 2020, False, 1.0, 4]
    rule = InSeasonTriggerSettings(opens="09-01", weeks=(1, last_week), kg_per_day=100)
    years = read_trigger(days, Calendar(first_year=2018), rule)["years"]
    text = printed("in_season_years", report({"in_season/years": years}, in_season_trigger=rule))
    assert f"| {cell} |" in text


@pytest.mark.parametrize("withheld", [True, False])
def test_a_limit_on_change_does_not_give_the_last_years_effort(withheld):
    """A largest rise of 100% doubles the 23 days of 2021, of which 20 are disclosed."""
    binding = "the largest rise for grooved (2022)"
    cases = {"scenario": ["free", "steady"], "binding": ["", binding], "failure": ""}
    tables = {
        "tally/weeks": {"year": 2021, "species": ["grooved", "brown"], "boat_days": [23, 0]},
        "optimum/value": {"binding": [binding]},
        "thresholds/scenarios": cases | {"catch_t": 9.0, "npv": 1e6, "losses": 0.0},
        "thresholds/effort": {"scenario": cases["scenario"], "year": 2022, "boat_days": [80, 46]},
    }
    results = report(tables, cells=[(2021, 4)] * withheld)
    text = printed("threshold_scenarios", results)
    assert "| Free | 80 |" in text and f"| Steady | {'withheld' if withheld else 46} |" in text
    assert len(FIGURES["threshold_paths"](results).axes[0].lines) == 2 - withheld
    assert warned(results) == withheld
