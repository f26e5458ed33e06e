"""The survey indices against a simulated truth, and their way into the size-structured model."""

import numpy as np
import pandas as pd
import pytest
import yaml

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.tables import Notes
from prawnstock.errors import InputError, SettingsError
from prawnstock.index.surveys.settings import SurveyIndexSettings
from prawnstock.index.surveys.stratified import stratified, stratum_means
from prawnstock.simulate.logbook import Simulated
from prawnstock.simulate.surveys import SurveyTruth, expected_indices, simulate_surveys
from prawnstock.stocks.size_structured.indices import indices_of
from support.examples import WITHOUT_REVIEWS, example
from support.monitoring import calculated

STRATA = pd.DataFrame(
    {"region": np.repeat(list("wxyz"), 3), "area_km2": np.tile([300.0, 500, 200], 4)}
)
USUAL = np.outer([2, 1, 0.4, 0.6], [1.8, 1, 0.3]).ravel()
SETTINGS, YEARS = SurveyIndexSettings(species=["tiger"]), 20
# Trawls in a stratum, the mean density, and the trawls of some strata in the scored years.
DESIGNS = {
    "22 trawls a stratum": (22, 5, {}),
    "4 trawls a stratum": (4, 5, {}),
    "a rare species": (22, 0.03, {}),
    "one trawl in the richest stratum": (22, 5, {0: 1}),
    "one trawl in every third stratum": (22, 5, dict.fromkeys([1, 4, 7, 10], 1)),
    "the richest stratum unsampled": (22, 5, {0: 0}),
    "the richest region unsampled": (22, 5, dict.fromkeys([0, 1, 2], 0)),
}


def scores(design, series):
    """In every fourth year of so many series: the bias, the true error over the stated one, and
    the coverage. Regions and strata vary from year to year, and trawls are negative binomial."""
    (trawls, level, short), rng, found = DESIGNS[design], np.random.default_rng(1), []
    for _ in range(series):
        true = level * USUAL * rng.lognormal(0, 0.4, (YEARS, 1))
        true *= rng.lognormal(0, 0.25, (YEARS, 4)).repeat(3, axis=1)
        true *= rng.lognormal(0, 0.15, true.shape)
        planned = np.full(true.shape, trawls)
        planned[::4, list(short)] = list(short.values())
        year, stratum = np.divmod(np.repeat(np.arange(true.size), planned.ravel()), len(STRATA))
        swept = rng.uniform(6, 10, year.size)
        count = rng.poisson(true[year, stratum] * swept * rng.gamma(1, 1, year.size))
        rows = pd.DataFrame({"year": year, "stratum": stratum, "density": count / swept})
        means = stratum_means(rows, SETTINGS.min_reference_years)
        whole, _ = stratified(means, STRATA, np.arange(YEARS), SETTINGS)
        found.append(whole.assign(true=np.average(true, 1, STRATA["area_km2"]))[::4])
    rows = pd.concat(found)
    error = rows["index"] / rows["true"] - 1
    stated = np.sqrt(((rows["se"] / rows["true"]) ** 2).mean())
    covered = rows["true"].between(rows["lower"], rows["upper"])
    return error.mean(), error.std() / stated, covered.mean()


def test_the_index_is_unbiased_and_its_cv_is_its_error():
    bias, spread, coverage = scores("22 trawls a stratum", 40)
    # Three standard errors of 200 replicates whose CV is 0.09.
    assert abs(bias) < 0.02
    assert spread == pytest.approx(1, abs=0.15)
    assert coverage > 0.9


@pytest.mark.slow
@pytest.mark.parametrize("design", DESIGNS)
def test_the_truth_is_recovered_from_thin_and_broken_surveys(design):
    bias, spread, coverage = scores(design, 200)
    print(f"\n{design}: bias {bias:+.1%}, error over stated {spread:.2f}, coverage {coverage:.1%}")
    assert abs(bias) < 0.03
    assert 0.8 < spread < 1.15
    assert coverage > 0.9


def test_the_example_trawls_follow_the_indices_that_they_are_drawn_from(tmp_path):
    path = BUNDLED / "config/simulations/npf_tiger/surveys.yaml"
    truth, years = SurveyTruth(**yaml.safe_load(path.read_bytes())), np.arange(2005, 2012)
    grid = pd.MultiIndex.from_product(
        [["west", "north", "south", "east"], range(9)], names=["area", "depth"]
    ).to_frame(index=False)
    levels = pd.MultiIndex.from_product(
        [truth.regions, years, ["grooved", "brown"]], names=["survey", "year", "species"]
    ).to_frame(index=False)
    biomass = {f"{colour}_endeavour_biomass_t": years - 2000 for colour in ("blue", "red")}
    base = Simulated(
        {
            "grid": grid.assign(latitude=-15.05, longitude=137.05),
            "surveys": levels.assign(index=3 + levels["year"] % 4 * 4.0),
        },
        pd.DataFrame({"year": years, **biomass}),
    )
    section = {"species": list(truth.species)}
    found = calculated(tmp_path, "surveys", simulate_surveys(base, truth), survey_indices=section)
    rows = found["indices"].set_index(["survey", "year", "species"])
    z = (rows["index"] - expected_indices(base, truth).stack()) / rows["se"]
    assert z.count() == 56
    assert abs(z.mean()) < 3 / np.sqrt(56)
    assert 0.7 < z.std() < 1.4


GIVEN = pd.DataFrame(
    {"survey": ["spawning"], "year": 2001, "species": "grooved", "index": 9.0, "cv": 0.3}
)
TRAWLED = pd.DataFrame(
    [
        ("spawning", 2001, 4.0, 0.1, 1),
        ("spawning", 2002, 0.0, np.nan, 1),
        ("spawning", 2003, np.nan, np.nan, 0.2),
        ("spawning", 2004, 5.0, 0.2, 0.8),
        ("inshore", 2001, 7.0, 0.1, 1),
    ],
    columns=["survey", "year", "index", "cv", "sampled_share"],
).assign(species="grooved")
BOTH = {"ingest/surveys": GIVEN, "surveys/indices": TRAWLED}


@pytest.fixture(scope="module")
def fed():
    settings = example("npf_tiger").size_structured

    def indices(tables, source, notes=None):
        own = settings.model_copy(update={"surveys_from": source})
        return indices_of("grooved", tables.get, own, notes or Notes())["index"].tolist()

    return indices


def test_the_model_takes_the_only_indices_or_the_chosen_ones(fed):
    assert fed({}, None) == []
    assert fed({"ingest/surveys": GIVEN}, None) == fed(BOTH, "input") == [9]
    assert fed({"surveys/indices": TRAWLED}, None) == fed(BOTH, "trawls") == [4, 5]
    with pytest.raises(SettingsError, match="surveys_from to input or to trawls"):
        fed(BOTH, None)
    with pytest.raises(SettingsError, match="which the study lacks"):
        fed({"ingest/surveys": GIVEN}, "trawls")
    with pytest.raises(InputError, match="no grooved index above 0"):
        fed({"surveys/indices": TRAWLED[1:3]}, None)


def test_page_one_hears_of_each_index_that_is_zero_missing_or_filled_in(fed):
    fed(BOTH, "trawls", notes := Notes())
    zero, missing, filled = notes.table().query("level == 'caution'")["message"]
    assert "2002 is 0" in zero
    assert "2003 is not fitted" in missing
    assert "2004 is partly filled in" in filled


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"size_structured.surveys_from": None}, "set size_structured.surveys_from"),
        ({"size_structured.surveys_from": "input", "inputs.surveys": None}, "needs inputs.surveys"),
        ({"survey_indices": None}, 'needs the section "survey_indices"'),
        ({"size_structured.survey_unit": "mass"}, "are of numbers"),
        ({"survey_indices.species": ["grooved"]}, "needs brown in"),
        ({"survey_indices.surveys": ["february"]}, "only surveys called"),
        ({"inputs.survey_strata": None}, "needs inputs.survey_strata"),
    ],
)
def test_settings_that_leave_the_indices_in_doubt_are_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        example("npf_tiger", WITHOUT_REVIEWS | {"size_structured.surveys_from": "trawls"} | changes)
