"""What page one says of the status, its interval, and how far to trust it."""

import math
import os
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED, report_sources
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.tables import TABLES
from prawnstock.errors import InputError
from prawnstock.exhibits.text import interval, stated_interval, straddles
from prawnstock.report.document.fill import Filler
from prawnstock.report.document.registry import FIGURES
from support import plain_cohorts as plain
from support.examples import changed
from support.files import write
from support.inspection import figure_faults
from support.reports import results_from, results_of

MORETON = Path(os.environ.get("PRAWNSTOCK_DATA", BUNDLED.parent / "shared/data"))
MORETON /= "moreton_tiger_monthly.csv"
UNCHECKED = "No checks were run on this fit"


def monthly_study(folder, months, changes=None):
    """Of `year`, `period`, `catch_t` and `boat_days`, with no change in fishing power."""
    first = int(months["year"].min())
    write(folder / "catch.csv", months.drop(columns="boat_days"))
    write(folder / "boat_days.csv", months.drop(columns="catch_t"))
    write(
        folder / "fishing_power.csv", months[["year"]].drop_duplicates().assign(fishing_power=1.0)
    )
    settings = {
        "title": "Tiger prawns",
        "calendar": {"first_year": first, "periods_per_year": 12},
        "inputs": {name: f"{name}.csv" for name in ("catch", "boat_days", "fishing_power")},
        "sufficiency": {"min_days_year": 100, "min_days_period": 10},
        "power": {"base_year": first},
        "cpue": {},
        "delay_difference": {"biology": plain.BIOLOGY},
        "triggers": {"max_tae": 9200},
        "report": {},
    }
    fishery = Fishery.model_validate(changed(settings, changes or {}))
    return fishery, calculate(fishery, folder, ["disclosure"], calculate(fishery, folder))


def words_of(results, source):
    return " ".join(Filler(results, report_sources(BUNDLED)).fill(source).replace("\\", "").split())


def page_one(results):
    return words_of(results, "report.qmd").partition("#pagebreak")[0]


def rerun(study, changes, stages, tables=None):
    fishery = Fishery.model_validate(changed(study[0].plain(), changes))
    return results_from(calculate(fishery, BUNDLED, stages, study[1] | (tables or {})), fishery)


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    series = plain.simulated_fishery(1)
    months = pd.MultiIndex.from_product([range(1980, 2019), range(1, 13)], names=["year", "period"])
    months = months.to_frame(index=False).assign(
        catch_t=np.ravel(series[0]), boat_days=np.ravel(series[1])
    )
    return monthly_study(tmp_path_factory.mktemp("sound"), months)


@pytest.mark.skipif(not MORETON.is_file(), reason="needs the public Moreton Bay series")
def test_moreton_bay_to_2000_is_not_passed_off_as_healthy(tmp_path):
    names = {
        "Biological.Year": "year",
        "Biological.Month": "period",
        "Total.Tiger.Catch": "catch_t",
        "Total.Tiger.Effort": "boat_days",
    }
    months = pd.read_csv(MORETON).rename(columns=names)[list(names.values())]
    months = months.query("year <= 2000").assign(catch_t=lambda t: t["catch_t"] / 1000)
    fishery, tables = monthly_study(tmp_path, months, {"delay_difference.start": "estimated"})
    page = page_one(results_from(tables, fishery))
    for words in (
        "Catch fell 46%",
        "on either side of BMSY",
        "barely determine the stock's status",
        "it may be overfished",
        "BMSY is implausibly low",
        "has no triggers",
        UNCHECKED,
    ):
        assert words in page


def test_a_sound_stock_has_its_status_with_an_interval_and_no_doubt_of_it(sound):
    results = rerun(sound, {}, [])
    status = results.headline("b_over_bmsy")
    assert (
        f"{status['value']:.2f} times BMSY, the level that gives MSY (95% interval "
        f"{status['lower']:.2f} to {status['upper']:.2f})"
    ) in page_one(results)
    assert [UNCHECKED in caution for caution in results.notes("caution")] == [True]


def test_a_held_tae_is_the_headline(sound):
    changes = {"triggers.tae_years": 3}
    page = page_one(rerun(sound, changes, ["advice"]))
    assert "may be held until the end of 2021." in page
    changes["triggers.standing_tae"] = {"boat_days": 3000, "first_year": 2018}
    page = page_one(rerun(sound, changes, ["advice"]))
    assert "for 2019 is held at 3,000 boat days.** Set afresh" in page


def test_a_boundless_msy_is_said_and_drawn_as_such(sound):
    points = sound[1]["yields/points"].assign(upper=np.nan)
    results = rerun(sound, {}, ["advice"], {"yields/points": points})
    page = words_of(results, "report.qmd")
    assert re.search(r"\(MSY\) is \d+ t \(95% interval \d+ or more\)", page)
    assert not re.search(r"to –|– to|\bnan\b", page)
    figure = FIGURES["msy_by_curve"](results)
    assert "No upper limit" in figure.axes[0].get_legend_handles_labels()[1]
    assert not figure_faults(figure)


def test_a_study_with_no_strategy_gives_the_status_by_each_curve(sound):
    fishery, tables = sound
    tables = {name: table for name, table in tables.items() if not name.startswith("advice/")}
    tables["yields/notes"] = pd.DataFrame({"level": ["note"], "message": "It is in doubt."})
    page = words_of(results_from(tables, fishery), "_no_advice.qmd")
    assert len(re.findall(r"times BMSY \(95% interval \d\.\d\d to \d\.\d\d\)", page)) == 2
    assert "- It is in doubt." in page


def test_the_production_models_status_has_its_interval(redleg):
    results = results_of(redleg, "jbg_redleg", {}, [])
    status = results.headline("b_over_bmsy")
    limits = f"times BMSY (90% interval {status['lower']:.2f} to {status['upper']:.2f})"
    assert limits in page_one(results)


@pytest.mark.parametrize(
    ("status", "outcomes", "unchecked"),
    [
        ("converged", None, True),
        ("converged", ["not_run"], True),
        ("converged", ["pass", "not_run"], False),
        ("replayed", None, False),
        ("not_run", None, False),
    ],
)
def test_a_fit_of_any_model_that_was_not_checked_says_so(status, outcomes, unchecked, sound):
    tables = {"assessment/fit": pd.DataFrame({"status": [status]})}
    if outcomes:
        tables["diagnostics/checks"] = pd.DataFrame({"outcome": outcomes})
    assert (UNCHECKED in " ".join(results_from(tables, sound[0]).notes("caution"))) == unchecked


@pytest.mark.parametrize(
    ("lower", "upper", "shown", "has_100"),
    [
        (70, 1658, "70 to 1,658", True),
        (70, math.nan, "70 or more", True),
        (170, math.inf, "170 or more", False),
        (math.nan, 658, "658 or less", True),
        (math.nan, math.nan, "–", False),
    ],
)
def test_an_interval_never_has_a_blank_end(lower, upper, shown, has_100):
    row = pd.Series({"lower": lower, "upper": upper, "level": 0.9})
    assert (interval(row), straddles(row, 100)) == (shown, has_100)
    assert "–" not in stated_interval(row)


def compared(study, *rows):
    published = pd.DataFrame(rows, columns=["quantity", "year", "value", "source"])
    published = TABLES["ingest/published"].conform(published.assign(lower=None, upper=None))
    changes = {"inputs.published": "published.csv", "comparison": {}}
    return rerun(study, changes, ["comparison"], {"ingest/published": published})


def test_each_sources_curve_is_replayed_for_its_own_figures(sound):
    """The first is the simulated stock's. Halving β doubles the recruits, and so B0."""
    results = compared(
        sound,
        *(
            (f"{name}.beverton_holt", None, value, source)
            for source, beta in (("true", 0.02), ("doubled", 0.01))
            for name, value in (("alpha", 0.06), ("beta", beta), ("b_0", 609))
        ),
        ("b_over_bmsy.ricker", 2018, 2, "true"),
        ("tae", None, 4000, "true"),
    )
    replayed = results["comparison/beside"].query("quantity == 'b_0.beverton_holt'")["ours"]
    unfished_t = plain.long_run(
        plain.beverton_holt, plain.shares(0.15, 1.5, 12), plain.MONTHLY_EFFORT, 0, True
    )[1]
    assert list(replayed) == pytest.approx([unfished_t, 2 * unfished_t], rel=0.005)
    assert results["comparison/figures"]["ours"].notna().all()
    assert "| B0 (t), Beverton-Holt | true | 609 |" in words_of(results, "_comparison.qmd")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([("msy.riker", 600)], 'Did you mean "msy.ricker"'),
        ([("alpha.ricker", 12), ("beta.ricker", 0)], "above 0"),
        ([("alpha.ricker", 12), ("alpha.ricker", 13), ("beta.ricker", 0.1)], "its own source"),
    ],
)
def test_a_published_figure_that_cannot_be_used_is_named(rows, words, sound):
    with pytest.raises(InputError, match=words):
        compared(sound, *((name, None, value, "a report") for name, value in rows))
