"""The banana prawn stage, from its logbook to its report."""

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy import stats

from prawnstock.commands.simulate import write_simulated
from prawnstock.engine.fishery import Inputs
from prawnstock.engine.layout import BUNDLED, fishery_config, report_sources
from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.errors import InputError
from prawnstock.exhibits.results import Results
from prawnstock.harvest.economics.whole_fleet import banana_of
from prawnstock.inputs.ingest.ingestion import ingest_inputs
from prawnstock.inputs.ingest.problems import RefusedInputs
from prawnstock.report.document.fill import Filler
from prawnstock.report.document.registry import FIGURES
from prawnstock.simulate.logbook import Simulated
from prawnstock.stocks.depletion.tables import shown_weeks
from support.bananas import TRUTH, assess, simulated, true_settings
from support.studies import StudyFolder

TERMS = [*TRUTH.effort, "flexibility"]
TRUE = np.array([*TRUTH.effort.values(), TRUTH.flexibility])


@pytest.fixture(scope="module")
def files():
    return simulated()


@pytest.fixture(scope="module")
def tables(files):
    return assess(files)


def said(tables):
    return " ".join(tables["notes"]["message"])


def without(files, dropped):
    logbook = files["banana_logbook"]
    return files | {"banana_logbook": logbook[~dropped(logbook["date"])]}


def one_season(rates, year=2001):
    """Twenty vessels fish the first day of each week from week 14, at these kilograms a day."""
    dates = pd.date_range(f"{year}-04-02", periods=len(rates), freq="7D")
    rows = [(f"V{i}", d, kg) for d, kg in zip(dates, rates, strict=True) for i in range(20)]
    return {"banana_logbook": pd.DataFrame(rows, columns=["vessel", "date", "banana_kg"])}


def test_the_simulated_truth_is_recovered_and_the_year_without_depletion_flagged(files, tables):
    seasons, truth = tables["seasons"].set_index("year"), files["truth/banana"].set_index("year")
    assert dict(seasons["status"][seasons["status"] != "estimated"]) == {2012: "no_depletion"}
    assert seasons.loc[2012, "biomass_t":].isna().all()
    assert 2012 not in set(tables["outlook"]["year"])
    assert "no estimate for 2012" in said(tables)
    # Chance alone would put one of the 28 estimates further out than this once in 100 fisheries.
    furthest = stats.t.isf(0.01 / 28 / 2, 9)
    for name, error in (("biomass_t", "biomass_se"), ("catchability", "catchability_se")):
        assert (abs(seasons[name] - truth[name]) / seasons[error]).max() < furthest
    found = tables["regressions"].set_index("term").loc[TERMS]
    assert (abs(found["estimate"] - TRUE) < 3 * found["se"]).all()
    assert seasons["catch_t"].sum() == pytest.approx(
        files["banana_logbook"]["banana_kg"].sum() / 1e3
    )


def test_the_trigger_closes_each_simulated_season_when_its_fishing_stopped(tables):
    last = tables["weeks"].query("boat_days > 0").groupby("year")["week"].max()
    closed_from = tables["closures"].set_index("year")["closed_from"]
    assert closed_from.count()
    assert list(closed_from.fillna(25) - 1) == list(last)


def test_the_effort_regression_is_least_squares_on_the_fished_weeks(files, tables):
    weeks = tables["weeks"].query("boat_days > 0 and year != 2012").merge(files["banana_prices"])
    mean_t = tables["seasons"]["biomass_t"].mean()
    rows = [
        [
            1,
            w.biomass_t / mean_t,
            w.other_price_per_kg / w.price_per_kg * (w.week >= 18),
            w.week > 22,
        ]
        for w in weeks.itertuples()
    ]
    expected = np.linalg.lstsq(np.array(rows, float), weeks["boat_days"].to_numpy(float))[0]
    assert list(tables["regressions"]["estimate"][:4]) == pytest.approx(expected)


def test_the_bio_economic_model_rebuilds_the_outlook_from_the_tables(tables):
    banana = banana_of(lambda name: tables[name.removeprefix("banana/")], true_settings())
    assert list(banana.seasons.play().net_revenue) == list(tables["outlook"]["net_revenue"])
    assert banana.left_out == (2012,)


@pytest.mark.slow
def test_the_regressions_are_unbiased_over_many_fisheries():
    found, covered = [], []
    for seed in range(60):
        files = simulated(seed=seed, rising_years={})
        tables = assess(files)
        found.append(tables["regressions"].set_index("term").loc[TERMS].to_numpy().T)
        both = tables["seasons"].dropna().merge(files["truth/banana"], on="year")
        covered += list(both["biomass_t_y"].between(both["lower"], both["upper"]))
    estimate, se = np.array(found).swapaxes(0, 1)
    within = (abs(estimate - TRUE) < 2.145 * se).mean(axis=0)
    print(estimate.mean(axis=0), within, len(covered), np.mean(covered))
    assert estimate.mean(axis=0) == pytest.approx(TRUE, rel=0.05)
    assert within.min() >= 0.85
    assert np.mean(covered) == pytest.approx(0.95, abs=0.03)


@pytest.mark.parametrize(
    ("rates", "under", "closed_from"),
    [
        ([900, 700, 500, 500, 500], None, None),
        ([900, 700, 499.9, 600, 600], 16, 18),
        ([900] * 8 + [499, 400, 300], 22, 24),
        ([900] * 9 + [499, 400], 23, None),
    ],
)
def test_a_past_season_closes_two_weeks_after_a_rate_under_the_trigger(rates, under, closed_from):
    tables = assess(one_season(rates), {"economics": None, "trigger.kg_per_day": 500})
    row = tables["closures"].astype(object).iloc[0].replace({pd.NA: None})
    assert (row["week_under"], row["closed_from"]) == (under, closed_from)


def test_one_poor_day_does_not_close_a_past_season():
    logbook = one_season([0, 900, 800, 700, 600])["banana_logbook"].iloc[19:]
    tables = assess({"banana_logbook": logbook}, {"economics": None, "trigger.kg_per_day": 500})
    assert tables["closures"]["week_under"].isna().all()


def test_gaps_and_stray_days_are_said(files):
    gapped = without(
        files,
        lambda d: d.between("2009-04-16", "2009-04-22") | (d.dt.year == 2010) | (d > "2021-05-06"),
    )
    dates = pd.to_datetime(["2011-09-01 00:00", "2011-09-01 06:00", "1999-04-20 00:00"])
    stray = pd.DataFrame({"vessel": "V1", "date": dates, "banana_kg": 9})
    gapped["banana_logbook"] = pd.concat([gapped["banana_logbook"], stray])
    gapped["banana_prices"] = files["banana_prices"].query("year != 2015")
    tables = assess(gapped)
    for words in (
        "In 2009, a week between fished weeks has no record",
        "no season in 2010",
        "Outside weeks 14 to 24",
        "further shots",
        "of 1999 lies outside",
        "lacks 2015",
        "of 2021 stops before",
    ):
        assert words in said(tables)
    assert tables["basis"]["reference_year"].item() == 2020


@pytest.mark.parametrize("lost", [("2016-04-08", "2016-12-31"), ("2016-01-01", "2016-06-03")])
def test_a_season_with_only_its_first_or_last_weeks_sets_no_price(files, lost):
    def flexibility(dropped):
        return assess(without(files, dropped))["basis"]["flexibility"].item()

    cut = flexibility(lambda d: d.between(*lost))
    assert cut == pytest.approx(flexibility(lambda d: d.dt.year == 2016))


def test_a_late_start_and_an_early_end_are_said(files):
    tables = assess(
        without(
            files,
            lambda d: d.between("2021-01-01", "2021-04-15") | d.between("2017-05-14", "2017-12-31"),
        )
    )
    assert "In 2021, the records start after week 14" in said(tables)
    assert "stopped early in 2017" in said(tables)


def test_a_term_that_no_week_bears_on_is_left_out(files):
    tables = assess(files, {"economics.late_from_week": 30})
    assert "late" not in set(tables["regressions"]["term"])
    assert "term for late" in said(tables)
    assert len(tables["outlook"]) == 14


@pytest.mark.parametrize(
    ("changes", "calendar", "words"),
    [
        ({}, {"assessment_year": 2008}, "needs 3 recent years"),
        ({"economics.reference_year": 2003}, {}, "reference_year is 2003"),
    ],
)
def test_without_a_basis_no_season_is_projected(files, changes, calendar, words):
    tables = assess(files, changes, **calendar)
    assert words in tables["basis"]["failure"].item()
    assert tables["outlook"].empty
    assert "No season can be projected" in section(tables)


def test_a_price_that_rises_with_the_catch_is_not_used(files):
    prices = files["banana_prices"].assign(price_per_kg=lambda t: 170 / t["price_per_kg"])
    assert "outside -1 to 0" in assess(files | {"banana_prices": prices})["basis"]["failure"].item()


def test_a_logbook_without_a_day_of_the_season_is_refused(files):
    with pytest.raises(InputError, match="no day in weeks 40 to 50"):
        assess(files, {"first_week": 40, "last_week": 50, "economics": None})


def test_a_faulty_price_is_placed(tmp_path):
    (tmp_path / "p.csv").write_text("year,price_per_kg,other_price_per_kg\n2001,12,20\n2002,0,20\n")
    with pytest.raises(RefusedInputs) as refusal:
        ingest_inputs(Inputs(banana_prices="p.csv"), 4, study=tmp_path)
    assert refusal.value.rejected.iloc[0][["line", "column"]].tolist() == [3, "price_per_kg"]


def results_of(tables, **secret):
    values = {"banana": true_settings(), "confidentiality": ConfidentialitySettings(**secret)}
    return Results({f"banana/{name}": table for name, table in tables.items()}, values, {}, None)


def section(tables, **secret):
    results = results_of(tables, **secret)
    filler = Filler(results, report_sources(BUNDLED))
    text = " ".join(filler.fill("_banana.qmd").split())
    for name in filler.figures if secret else ():
        FIGURES[name](results)
    return text


def test_a_week_of_too_few_vessels_is_in_no_total_and_no_figure(files):
    logbook = files["banana_logbook"]
    week_16 = logbook["date"].between("2009-04-16", "2009-04-22")
    logbook = logbook[~week_16 | logbook["vessel"].isin(["V1", "V2"])]
    tables = assess(files | {"banana_logbook": logbook})
    rest = logbook[(logbook["date"].dt.year == 2009) & ~week_16[logbook.index]]
    assert f"| 2009 | {rest['banana_kg'].sum() / 1000:,.0f}† | {len(rest):,}† |" in section(
        tables, min_vessels=3
    )
    shown = shown_weeks(results_of(tables, min_vessels=3)).query("year == 2009").set_index("week")
    assert shown.loc[16, ["catch_t", "boat_days"]].isna().all()
    assert list(shown["fitted_kg_per_day"].dropna().index) == [14, 15]
    thin = logbook.drop(logbook.index[week_16[logbook.index]][2:])
    assert "| Up to " in section(assess(files | {"banana_logbook": thin}))


def test_a_fleet_of_too_few_vessels_shows_nothing(tables):
    text = section(tables, min_vessels=53)
    assert text.count("| withheld | withheld | withheld |") == 15
    assert "net revenue" not in text
    assert "figures/" not in text


@pytest.mark.slow
def test_a_study_of_the_season_alone_runs_to_its_report(files, tmp_path):
    study = StudyFolder.new(tmp_path, "jbg_published")
    write_simulated(Simulated(files, pd.DataFrame()), study.resources)
    inputs = {n: f"resources/{study.name}/{n}.csv" for n in ("banana_logbook", "banana_prices")}
    values = {
        "title": "Banana prawns",
        "simulated": True,
        "calendar": {"first_year": 2007},
        "inputs": inputs,
        "banana": true_settings().model_dump(mode="json"),
        "confidentiality": {"min_vessels": 5},
        "report": {},
    }
    (study.path / fishery_config(study.name)).write_text(yaml.safe_dump(values))
    study.run(cores=1)
    page = " ".join((study.results / "report/report.html").read_text("utf-8").split())
    mean = study.table("banana/outlook")["net_revenue"].mean()
    assert f"mean net revenue is {mean / 1e6:.1f} million" in page
    assert "No depletion" in page
