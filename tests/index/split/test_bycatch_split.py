"""Groups of bycatch that the logbook records unsplit, from their files to the report."""

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.special import expit

from prawnstock.commands.simulate import write_simulated
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED, report_sources
from prawnstock.engine.pipeline import calculate
from prawnstock.errors import FitError
from prawnstock.exhibits.results import Results
from prawnstock.index.split.tables import bycatch_splits
from prawnstock.inputs.ingest.problems import RefusedInputs
from prawnstock.report.document.fill import Filler
from prawnstock.report.document.registry import FIGURES
from prawnstock.simulate.settings import TwoSpeciesFishery
from prawnstock.simulate.two_species import simulate_two_species
from support.examples import changed, example
from support.files import GRID, clean_logbook, write

PAIRS = {"endeavour": ["blue", "red"], "king": ["western", "redspot"]}
# Each first species' share. The model of king prawns must be their own to follow it.
SHARES = {
    "redleg": lambda rows: expit(rows["longitude"] - 128),
    "blue": lambda rows: expit(2 * (128.5 - rows["longitude"])),
    "western": lambda rows: expit(2 * (rows["latitude"] + 13)),
}
LOGBOOK = clean_logbook().assign(endeavour_kg=40.0, king_kg=[np.nan, *[10.0] * 119])


def samples_of(first, second, count=300):
    rows = GRID.sample(count, random_state=len(first)).drop(columns="region")
    share = SHARES[first](rows) + np.resize([0.01, -0.01], count)
    return rows.assign(
        date="1999-05-20", **{f"{first}_kg": 10 * share, f"{second}_kg": 10 * (1 - share)}
    )


def fishery_of(changes=None):
    models = {
        axis: {"terms": [{"variables": [axis], "splines": [4]}]}
        for axis in ("longitude", "latitude")
    }
    values = {
        "title": "Three groups",
        "region": "JBG",
        "species": {"group": "banana", "target": "redleg", "other": "white", "bycatch": {**PAIRS}},
        "calendar": {"first_year": 1998},
        "inputs": {
            "logbook": {
                "path": "logbook.csv",
                "covariates": {"endeavour_kg": "kg", "king_kg": "kg"},
            },
            "grid": "grid.csv",
            "species_samples": "samples.csv",
            "bycatch_samples": {"files": ["endeavour.csv", "king.csv"]},
        },
        "sufficiency": {"min_days_year": 1, "min_days_period": 1},
        "split": {
            "model": "longitude",
            "models": models,
            "bycatch": {"king": {"model": "latitude"}},
        },
        "split_review": {"models": ["longitude", "latitude"], "folds": 3},
    }
    return Fishery.model_validate(changed(values, changes or {}))


def run(folder, stages=("ingest", "sufficiency", "split"), **replaced):
    files = {"logbook": LOGBOOK, "grid": GRID, "samples": samples_of("redleg", "white")}
    files |= {group: samples_of(*pair) for group, pair in PAIRS.items()}
    for name, frame in (files | replaced).items():
        write(folder / f"{name}.csv", frame)
    return calculate(fishery_of(), folder, stages)


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    return run(
        tmp_path_factory.mktemp("groups"), ["ingest", "sufficiency", "split", "split_review"]
    )


@pytest.mark.parametrize("group", PAIRS)
def test_each_group_follows_its_own_samples_and_sums_to_the_logbook(tables, group):
    days, (first, second) = tables["split/catch"], PAIRS[group]
    logged = days[f"{group}_kg"]
    assert logged.sum() == LOGBOOK[f"{group}_kg"].sum()
    np.testing.assert_allclose(days[f"{first}_kg"] + days[f"{second}_kg"], logged)
    # A day takes the share at the centre of its cell.
    assert (days[f"{first}_kg"] / logged - SHARES[first](days)).abs().max() < 0.04
    assert tables["split/bycatch"].query("group == @group")["catch_t"].sum() == pytest.approx(
        logged[days["in_region"]].sum() / 1000
    )


def test_a_blank_catch_is_blank_for_both_species(tables):
    assert tables["split/catch"][["western_kg", "redspot_kg"]].isna().sum().tolist() == [1, 1]


def test_the_review_finds_each_groups_true_model_and_maps_it(tables):
    models = tables["split_review/bycatch_models"]
    best = models.loc[models.groupby("group")["held_out_deviance_explained"].idxmax()]
    assert best[["model", "in_use"]].to_numpy().tolist() == [
        ["longitude", True],
        ["latitude", True],
    ]
    filler = Filler(Results(tables, dict(fishery_of()), {}, None), report_sources(BUNDLED))
    assert "| King: latitude (in use) |" in filler.fill("_split_review.qmd")
    assert filler.figures == ["split_maps", "split_maps-1", "split_maps-2"]


def test_the_report_leaves_out_a_withheld_period(tables):
    catch = {"species": ["blue", "red"] * 2, "period": [1, 1, 2, 2], "catch_t": [3, 1, 0, 96]}
    own = {
        "split/bycatch": pd.DataFrame(catch).assign(year=1999),
        "split/bycatch_fit": tables["split/bycatch_fit"],
        "disclosure/periods": pd.DataFrame(
            {"year": 1999, "period": [1, 2], "withheld": [False, True]}
        ),
    }
    results = Results(own, dict(fishery_of()), {}, None)
    assert "Blue 75%, Red 25%" in bycatch_splits(results)
    figure = FIGURES["bycatch_catches"](results)
    assert [list(line.get_ydata()) for line in figure.axes[0].lines] == [[3], [1]]


def test_a_sample_with_one_species_blank_is_placed_and_set_aside(tmp_path):
    king = samples_of(*PAIRS["king"])
    king.iloc[4, -1] = np.nan
    rejected = run(tmp_path, ["ingest"], king=king)["ingest/rejected"]
    assert rejected[["file", "line", "column"]].to_numpy().tolist() == [
        ["king.csv", 6, "western_kg"]
    ]


def test_a_group_without_samples_is_refused(tmp_path):
    with pytest.raises(RefusedInputs, match="no row gives both western_kg and redspot_kg"):
        run(
            tmp_path,
            king=samples_of("western", "redspot").rename(columns=lambda c: c.removesuffix("_kg")),
        )


def test_a_split_that_fails_names_its_group(tmp_path):
    with pytest.raises(FitError, match=r"^King prawns: .* only 4 usable samples"):
        run(tmp_path, king=samples_of(*PAIRS["king"], 4))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"inputs.bycatch_samples": None}, "go together"),
        ({"inputs.logbook.covariates.king_kg": "number"}, 'give "king_kg" the type kg'),
        ({"inputs.logbook.covariates.red_kg": "kg"}, '"red_kg" is already a covariate'),
        ({"species.bycatch.king": ["western", "red"]}, '"red" already names a species'),
        ({"split.bycatch.kings": {}}, '"kings" is not a group'),
        ({"split.bycatch.king.model": "stationary_1"}, 'king: "distance_from_coast" is not a'),
        ({"split.bycatch.king.samples": "in_season"}, "in_season samples need seasons"),
    ],
)
def test_settings_that_cannot_split_a_group_are_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        fishery_of(changes)


@pytest.fixture(scope="module")
def simulated():
    """The last 15 years of npf_tiger."""
    values = yaml.safe_load((BUNDLED / "config/simulations/npf_tiger.yaml").read_bytes())
    short = {"years.first": 2007, "base_year": 2007, "sampling.species_samples": 3000}
    few = {"sampling.observer_weeks": [20], "sampling.survey_trawls": 1, "sampling.tags": 1}
    truth = TwoSpeciesFishery.model_validate(changed(values, short | few))
    return simulate_two_species(truth, example("npf_tiger").size_structured)


def test_the_endeavour_catches_are_recovered_from_the_unsplit_logbook(simulated, tmp_path):
    write_simulated(simulated, tmp_path / "resources/npf_tiger")
    values = changed(example("npf_tiger").plain(), {"calendar.first_year": 2007})
    inputs = ("logbook", "grid", "species_samples", "bycatch_samples")
    kept = ("title", "region", "species", "calendar", "sufficiency", "split")
    fishery = Fishery(
        inputs={name: values["inputs"][name] for name in inputs}, **{k: values[k] for k in kept}
    )
    found = calculate(fishery, tmp_path)["split/bycatch"].groupby("species")["catch_t"].sum()
    for name, catch_t in found.items():
        assert catch_t == pytest.approx(simulated.truth[f"{name}_catch_t"].sum(), rel=0.05)
    assert found.sum() == pytest.approx(simulated.files["logbook"]["endeavour_kg"].sum() / 1000)


@pytest.mark.parametrize("name", ["blue_endeavour", "red_endeavour"])
def test_a_simulated_bycatch_gives_the_catch_that_its_catchability_implies(simulated, name):
    stock, days = simulated.stocks[name], simulated.files["logbook"]
    truth = simulated.truth.set_index("year")
    # The four areas are 1.2° wide, and the first strategy fishes north of the middle.
    year, area = days["date"].dt.year, ((days["longitude"] - 136) // 1.2).astype(int)
    catchability = stock.catchability[area, (days["latitude"] < -15.6).astype(int)]
    expected = catchability * year.map(truth["fishing_power"]) * stock.biomass_t[year - 2007, area]
    assert expected.sum() == pytest.approx(truth[f"{name}_catch_t"].sum(), rel=0.07)
    assert stock.biomass_t.shape == (16, 4)
