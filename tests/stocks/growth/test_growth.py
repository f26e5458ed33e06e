"""Growth from length frequencies: the scores, the estimators, and the curve that feeds a stock."""

import math
from copy import deepcopy

import jax
import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.stages import stages_to_advice
from prawnstock.engine.tables import Notes
from prawnstock.errors import FitError, InputError, PrawnstockError, SettingsError
from prawnstock.review.sensitivities.cases import run_sensitivities
from prawnstock.stocks.growth.cohorts import CohortModel, log_gamma
from prawnstock.stocks.growth.curve import Curve
from prawnstock.stocks.growth.fitting import fit_growth
from prawnstock.stocks.growth.samples import samples_by_sex
from prawnstock.stocks.growth.scores import Peaks, restructure
from prawnstock.stocks.growth.settings import LengthGrowthSettings
from prawnstock.stocks.production.equilibrium import mass_g
from prawnstock.stocks.production.fitted_growth import with_fitted_growth
from support.examples import example, headline
from support.files import write
from support.growth import CLEAR, QUICK, fed, lengths


def prepared(rows, last_year=None, **settings):
    notes = Notes()
    found = samples_by_sex(rows, LengthGrowthSettings(**settings), last_year, notes)
    return found, " ".join(notes.table()["message"])


def rows_of(*rows):
    table = pd.DataFrame(rows, columns=["date", "sex", "length_mm", "count"])
    return table.astype({"date": "datetime64[ms]", "sex": "str"})


def estimates(tables, curve):
    return tables["curves"].query(f"curve == '{curve}'").set_index("parameter")


def test_the_seasonal_curve_grows_at_the_rate_that_defines_it():
    """dL/dt = K (L∞ − L) (1 + C cos 2π(t − fastest))."""
    length, step = 0.0, 1e-4
    for i in range(7000):
        season = 1 + 0.8 * math.cos(2 * math.pi * (0.3 + (i + 0.5) * step - 0.1))
        length += step * 2 * (40 - length) * season
    assert Curve(40, 2, 0.3, 0.8, 0.1).length(0.7) == pytest.approx(length, rel=1e-3)


def test_restructuring_matches_a_hand_calculation():
    """The quotients are of each count over the mean of three classes."""
    padded = restructure(np.array([0, 2, 8, 2, 4, 0]), 3)
    assert padded[[0, -1]].tolist() == [0, 0]
    assert padded[4] == pytest.approx((2 / np.mean([3 / 5, 2, 3 / 7, 2]) - 1) / 2)  # beside a gap
    quotients = np.array([3 / 5, 2, 3 / 8, 2, 3 / 7])
    low, peak, trough = quotients[:3] / quotients.mean() - 1
    scale = 2 * peak / -(low + trough)
    assert restructure(np.array([2, 8, 2, 6, 1]), 3) == pytest.approx(
        [low * scale, peak, trough * scale, peak, 0]
    )


def plain_rn(samples, window, curve, max_age):
    explained = available = 0
    for time, scores in zip(samples.times, restructure(samples.counts, window), strict=True):
        ages = (time - curve.anchor) % 1 + np.arange(
            min(max_age, math.ceil(math.log(20) / curve.k))
        )
        hit = {
            i
            for length in curve.length(ages)
            for i, middle in enumerate(samples.lengths)
            if abs(length - middle) < samples.width / 2
        }
        explained += sum(scores[i] for i in hit if scores[i] < 0)
        peak = []
        for i, score in enumerate([*scores, 0]):
            if score > 0:
                peak.append(i)
            elif peak:
                crossed = hit & set(peak)
                available += scores[peak].max()
                explained += scores[peak].max() if len(crossed) > 1 else scores[list(crossed)].sum()
                peak = []
    return 10 ** (explained / available) / 10


def test_the_score_matches_a_plain_loop():
    samples = prepared(lengths(samples=5), class_mm=2)[0]["female"]
    curves = np.random.default_rng(0).uniform([30, 0.2, 0, 0, 0], [70, 3, 1, 1, 1], (60, 5))
    assert Peaks.of(samples, 7).rn(curves, 8) == pytest.approx(
        [plain_rn(samples, 7, Curve(*curve), 8) for curve in curves]
    )


@pytest.mark.parametrize(("curve", "amplitude"), [("standard", 0), ("seasonal", 0.6)])
def test_elefan_recovers_the_curve_of_clear_cohorts(curve, amplitude):
    settings = LengthGrowthSettings(**QUICK | {"curves": [curve]})
    tables = fit_growth(lengths(**CLEAR, amplitude=amplitude), settings)
    found = estimates(tables, curve)["value"]
    assert found["linf"] == pytest.approx(48, rel=0.05)
    assert found["k"] == pytest.approx(2.2, rel=0.15)
    if amplitude:  # which the score fixes only loosely
        season = estimates(tables, curve).loc["amplitude"]
        assert 0 < season["lower"] < amplitude < season["upper"]
    assert tables["fits"]["rn"].item() >= tables["surface"]["rn"].max() - 0.02


def test_a_best_curve_at_the_edge_of_its_range_is_a_failure():
    settings = LengthGrowthSettings(**QUICK, linf_mm=(20, 44), k_per_year=(2, 2.4))
    tables = fit_growth(lengths(**CLEAR), settings)
    assert "at the edge of its range" in tables["fits"]["failure"].item()
    assert all(tables[name].empty for name in ("curves", "lengths", "draws"))


def test_too_few_samples_give_reasons_and_no_curve():
    tables = fit_growth(lengths(samples=2), LengthGrowthSettings())
    assert tables["fits"]["failure"].str.contains("at least 3 dates, and has 2").sum() == 4
    assert tables["curves"].empty
    seasonal = fit_growth(lengths(samples=4), LengthGrowthSettings(curves=["seasonal"]))
    assert seasonal["fits"]["failure"].str.contains("5 months of the year").all()


def test_the_cohort_model_matches_a_sum_over_birthdays_and_asymptotes():
    samples = prepared(lengths(samples=3), class_mm=2)[0]["female"]
    model = CohortModel.of(samples, samples.ranges(LengthGrowthSettings()), True)
    x = model.prior[0].copy()
    x[:12] = [
        *np.log([47, 2]),
        -0.3,
        0.5,
        -0.2,
        *np.log([0.03, 0.07, 2]),
        18,
        *np.log([2, 200]),
        -5,
    ]
    x[12:] = np.linspace(-1, 1, len(x) - 12)
    shares, objective = jax.jit(lambda x: (model.shares(x), model.objective(x)))(x)
    edges = np.append(samples.lengths - 1, samples.lengths[-1] + 1)
    birthdays = stats.norm.ppf((np.arange(100) + 0.5) / 100, -0.3, 0.03)
    curve, stray, total = model.curve(x)._replace(anchor=birthdays), special.expit(-5), 0
    for time, counts, found in zip(samples.times, samples.counts, np.array(shares), strict=True):
        caught = 0
        for year, strength in enumerate(x[12:], 2015):
            if (age := time - year + 0.3) > 0:
                means = curve.length(time - year - birthdays)
                below = stats.norm.cdf(edges[:, None], means, 0.07 * abs(means)).mean(axis=1)
                caught += (
                    np.diff(below) * math.exp(strength - 2 * age) * special.expit((3 - age) / 0.1)
                )
        caught *= special.expit((samples.lengths - 18) / 2)
        assert found == pytest.approx(
            (1 - stray) * caught / caught.sum() + stray / len(caught), abs=0.004
        )
        total += special.gammaln(counts.sum() + 1) - special.gammaln(counts + 1).sum()
        total -= stats.dirichlet_multinomial.logpmf(counts, 200 * found, counts.sum())
    assert float(objective["lengths"]) == pytest.approx(total, abs=1e-3)


@pytest.mark.slow
def test_the_cohort_model_recovers_both_curves_and_judges_its_chains():
    z = np.geomspace(1e-9, 1e6, 50)
    assert np.asarray(log_gamma(z)) == pytest.approx(special.gammaln(z), abs=1e-6)
    ends = lengths().head(2).assign(length_mm=[0.5, 63.5], count=0)
    for curve, amplitude in (("standard", 0), ("seasonal", 0.4)):
        rows = pd.concat([lengths(amplitude=amplitude), ends])
        tables = fit_growth(
            rows,
            LengthGrowthSettings(methods=["cohort"], class_mm=2, cohort={"mcmc": {"draws": 500}}),
        )
        found = estimates(tables, curve)["value"]
        assert found["linf"] == pytest.approx(48, rel=0.03)
        assert found["k"] == pytest.approx(2.2, rel=0.1)
        assert found["anchor"] == pytest.approx(0.8, abs=0.04)
        assert found.get("amplitude", 0) == pytest.approx(amplitude, abs=0.12)
        assert tables["fits"].set_index("curve")["log_evidence"].idxmax() == curve
    strict = {"mcmc": {"draws": 500, "min_effective_size": 1e5}}
    tables = fit_growth(
        rows, LengthGrowthSettings(methods=["cohort"], curves=[curve], class_mm=2, cohort=strict)
    )
    assert "cannot be trusted" in tables["fits"]["failure"].item()
    assert all(tables[name].empty for name in ("curves", "draws", "predicted"))


@pytest.mark.slow
def test_samples_that_never_change_give_no_cohort_curve():
    """Any season of birth suits them as well as another."""
    counts = (300 * stats.norm.pdf(np.arange(10, 50, 2), 30, 6)).round().astype(int)
    rows = rows_of(
        *(
            (day, "F", length, count)
            for day in pd.date_range("2020-01-01", periods=8, freq="QS")
            for length, count in zip(range(10, 50, 2), counts, strict=True)
        )
    )
    tables = fit_growth(rows, LengthGrowthSettings(methods=["cohort"], curves=["standard"]))
    assert "more than one curve" in tables["fits"]["failure"].item()
    assert tables["curves"].empty


def test_samples_are_pooled_regrouped_and_accounted_for():
    rows = rows_of(
        ("2020-01-01", "F", 10.5, 30),
        ("2020-01-05", "FEMALE", 11.5, 10),
        ("2020-01-05", "M", 12.5, 4),
        ("2020-03-01", "M", 15.5, 20),
        ("2020-03-01", None, 10.5, 7),
        ("2021-01-01", "F", 10.5, 50),
    )
    found, notes = prepared(rows, 2020, pool_days=5, class_mm=2)
    assert list(found["female"].dates.strftime("%m-%d")) == ["01-02", "03-01"]
    assert found["female"].lengths.tolist() == [11, 13, 15]
    assert found["female"].counts.tolist() == [[40, 0, 0], [0, 0, 0]]
    assert found["male"].counts.tolist() == [[0, 0, 0], [0, 0, 20]]
    for words in (
        "50 animals",
        "7 animals of unknown sex",
        "10 males, these samples are left out: 2020-01-02",
    ):
        assert words in notes
    assert prepared(rows, by_sex=False)[0]["all"].counts.sum() == 121


@pytest.mark.parametrize(
    ("row", "settings", "message"),
    [
        (("2020-02-01", "J", 10, 1), {}, '2020-02-01: the sex "J" is not known'),
        (("2020-02-01", "F", 12.25, 1), {}, "not the middles of equal classes.*12 to 12.25 mm"),
        (("2020-02-01", "F", 410, 1), {}, "10 to 410 mm make more than 200 classes"),
        (("2020-02-01", "F", 10, 1), {"class_mm": 1.5}, "multiple of 1 mm"),
    ],
)
def test_bad_lengths_say_where_and_why(row, settings, message):
    rows = rows_of(*(("2020-01-01", "F", length, 5) for length in range(10, 20)), row)
    with pytest.raises((InputError, SettingsError), match=message):
        prepared(rows, **settings)


def test_rows_that_conflict_are_named_though_they_have_no_sex(tmp_path):
    write(tmp_path / "l.csv", "date,mid_length,count\n2020-01-01,5,3\n2020-01-01,5,4\n")
    study = {"title": "", "calendar": {"first_year": 2020}, "growth": {}}
    with pytest.raises(PrawnstockError) as refusal:
        calculate(Fishery(**study, inputs={"length_frequencies": "l.csv"}), tmp_path)
    assert refusal.value.rejected["reason"].str.contains(r"conflicts with .*line \d").all()


@pytest.fixture(scope="module")
def feeding(tmp_path_factory):
    path = tmp_path_factory.mktemp("growth") / "lengths.csv"
    write(path, lengths(**CLEAR, amplitude=0))
    changes = fed(str(path))
    return changes, calculate(example("jbg_published", changes), BUNDLED)


def test_a_fitted_curve_gives_the_advice_that_its_values_would(feeding, published):
    tables = feeding[1]
    linf, k = tables["growth/curves"].set_index("parameter").loc[["linf", "k"], "value"]
    typed = {"biology.growth.l_infinity_mm": linf, "biology.growth.kappa_per_day": k / 365.25}
    by_hand = calculate(
        example("jbg_published", typed), BUNDLED, ["assessment", "advice"], dict(published)
    )
    pd.testing.assert_series_equal(headline(tables), headline(by_hand))
    assert headline(tables)["tae"] != pytest.approx(headline(published)["tae"], rel=1e-3)
    assert "takes that curve as exact" in tables["growth/notes"]["message"].item()
    biology = example("jbg_published", feeding[0]).biology
    with pytest.raises(ValueError, match="not filled in"):
        mass_g(biology)


def test_a_repeat_of_the_calculation_fits_growth_only_if_it_feeds_the_advice(feeding):
    settings = example("jbg_published", feeding[0]).plain()
    assert "growth" in stages_to_advice(settings)
    settings["biology"]["growth"]["from_lengths"] = None
    assert stages_to_advice(settings) == stages_to_advice(example("jbg_published").plain())


def test_a_case_of_growth_that_feeds_nothing_is_not_passed_off_as_insensitive(feeding):
    changes = {key: value for key, value in feeding[0].items() if not key.startswith("biology")}
    study = example("jbg_published", changes | {"sensitivities": {"x": {"growth.min_animals": 9}}})
    failure = run_sensitivities(study, feeding[1])["summary"]["failure"][1]
    assert 'does not use the section "growth"' in failure


def test_a_failed_or_vague_curve_stops_the_advice(feeding):
    changes, tables = deepcopy(feeding[0]), feeding[1]
    cases = {
        "failed": {"growth.min_animals": 10_000},
        "vague": {"biology.growth.from_lengths.max_interval_ratio": 1.0001},
        "absent": {"biology.growth.from_lengths.sex": "male"},
    }
    study = example("jbg_published", changes | {"sensitivities": cases})
    failures = run_sensitivities(study, tables)["summary"].set_index("case")["failure"]
    assert "so there is no advice. It needs animals from at least 3 dates" in failures["failed"]
    assert "wider than max_interval_ratio allows" in failures["vague"]
    assert "are for female" in failures["absent"]
    cut_short = tables["growth/fits"].assign(edge_share=0.2)
    with pytest.raises(FitError, match="cut short"):
        with_fitted_growth(study.biology, cut_short, tables["growth/curves"])
    made = {}
    with pytest.raises(FitError):
        calculate(example("jbg_published", changes | cases["failed"]), BUNDLED, tables=made)
    assert "advice/summary" not in made


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"growth": None}, 'needs the section "growth"'),
        ({"inputs.length_frequencies": None}, "needs inputs.length_frequencies"),
        ({"biology.growth.l_infinity_mm": 50}, "give either"),
        ({"biology.growth.from_lengths": None}, "give either"),
        ({"growth.methods": ["cohort"]}, '"elefan" among growth.methods'),
        ({"growth.curves": ["seasonal"]}, '"standard" among growth.curves'),
        ({"growth.by_sex": False}, "needs growth.by_sex"),
        ({"growth.elefan.moving_average": 6}, "must be odd"),
    ],
)
def test_settings_that_cannot_feed_are_refused(change, message):
    with pytest.raises(ValueError, match=message):
        example("jbg_published", fed("lengths.csv") | change)


def test_a_row_for_each_animal_is_refused_and_a_copied_file_is_counted_once(tmp_path):
    study = {"title": "", "calendar": {"first_year": 2020}, "growth": {}}
    fishery = Fishery(**study, inputs={"length_frequencies": "*.csv"})
    write(tmp_path / "a.csv", "date,length_mm,count\n" + "2020-01-01,5,1\n" * 3)
    with pytest.raises(PrawnstockError, match="sum them in one row"):
        calculate(fishery, tmp_path, ["ingest"])
    write(tmp_path / "a.csv", "date,length_mm,count\n2020-01-01,5,3\n")
    write(tmp_path / "b.csv", "date,length_mm,count\n2020-01-01,5,3\n2020-01-01,6,2\n")
    rows = calculate(fishery, tmp_path, ["ingest"])["ingest/length_frequencies"]
    assert rows["count"].tolist() == [3, 2]
