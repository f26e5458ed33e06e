"""npf_tiger, reduced to its last 18 years and one bycatch stock, from its logbook to its report."""

import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import yaml

from prawnstock.commands.simulate import with_further_inputs, write_simulated
from prawnstock.engine.layout import BUNDLED, fishery_config
from prawnstock.engine.study import load_fishery
from prawnstock.engine.tables import Notes
from prawnstock.harvest.economics.fleet import economy_of
from prawnstock.harvest.economics.results import optimise_effort
from prawnstock.harvest.economics.settings import EffortLimits
from prawnstock.inputs.ingest.problems import RefusedInputs
from prawnstock.simulate.settings import TwoSpeciesFishery
from prawnstock.simulate.true_optimum import true_figures
from prawnstock.simulate.two_species import simulate_two_species
from prawnstock.stocks.size_structured.subject import SizeSubject
from support.examples import changed, example
from support.files import clean_logbook, ingest
from support.studies import StudyFolder

TRUTH = TwoSpeciesFishery.model_validate(
    changed(
        yaml.safe_load((BUNDLED / "config/simulations/npf_tiger.yaml").read_bytes()),
        {
            "years.first": 2004,
            "base_year": 2005,
            "sampling.species_samples": 4000,
            "sampling.observer_weeks": [20, 37],
        },
    )
)
REDUCED = {
    "calendar.first_year": 2004,
    "power.base_year": 2005,
    "biomass_dynamics.species": ["blue_endeavour"],
    "biomass_dynamics.area": None,
    "bio_economics.years": 15,
    "bio_economics.free_years": 3,
    "bio_economics.draws": {"count": 40},
    "bio_economics.stop_below_limit": {},
    "thresholds.scenarios": {
        "even": {"break_even": {}},
        "impossible": {"min_total": 6000, "max_total": 5000},
    },
    "sensitivities": {"no_minimum": {"bio_economics.limits": {}}},
    "regional": None,
    "growth": None,
    "diagnostics": {"jitters": 0, "profiles": False, "peels": 1},
}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    study = StudyFolder.new(tmp_path_factory.mktemp("tiger"), "jbg_published")
    study.name = "npf_tiger"
    shutil.copy(BUNDLED / fishery_config(study.name), study.path / fishery_config(study.name))
    (study.path / "config/config.yaml").write_text("fisheries: [npf_tiger]\n")
    base = simulate_two_species(TRUTH, example("npf_tiger").size_structured)
    made = with_further_inputs(base, study.name)
    made.files["true_figures"] = true_figures(made, example("npf_tiger", REDUCED).bio_economics)
    write_simulated(made, study.resources)
    shutil.copy(BUNDLED / "resources/npf_tiger/published.csv", study.resources)
    study.set(REDUCED)
    study.run(cores=2)
    return study


def test_every_tonne_and_day_of_the_logbook_is_tallied(study):
    logbook, weeks = pd.read_csv(study.resources / "logbook.csv"), study.table("tally/weeks")
    assert weeks["boat_days"].sum() == len(logbook)
    assert weeks["catch_t"].sum() == pytest.approx(logbook["tiger_kg"].sum() / 1000)
    bycatch = study.table("split/bycatch").groupby("species")["catch_t"].sum()
    assert bycatch.sum() == pytest.approx(logbook["endeavour_kg"].sum() / 1000)
    assert study.table("tally/stocks")["catch_t"].sum() == pytest.approx(bycatch["blue_endeavour"])


@pytest.mark.parametrize("name", TRUTH.species)
def test_growth_selectivity_and_recruitment_are_recovered_from_a_poor_start(study, name):
    found, true = (
        study.table("assessment/parameters").set_index("name")["estimate"],
        TRUTH.species[name],
    )
    ours = found[found.index.str.startswith(name)][:12]
    curves = [*true.catch_selectivity, *true.recruitment_selectivity, *true.spawning_selectivity]
    np.testing.assert_allclose(
        ours, [*true.l_infinity, *true.kappa, *true.growth_sd, *curves], rtol=0.1
    )
    recruits = study.table("assessment/derived").query(f"quantity == '{name}_recruits_millions'")[
        "value"
    ]
    truth = pd.read_csv(study.resources / "truth/annual.csv")[f"{name}_recruits_millions"]
    assert np.corrcoef(recruits[:-1], truth)[0, 1] >= 0.9


def test_the_report_gives_the_tae_and_says_which_limits_cannot_be_met(study):
    effort = study.table("optimum/effort")
    assert study.tae() == pytest.approx(effort.query("year == 2022")["boat_days"].sum())
    assert effort["boat_days"].min() > 2776.9
    assert study.table("sensitivities/summary")["tae"].iloc[1] < study.tae()
    page = " ".join((study.results / "report/report.html").read_text("utf-8").split())
    for words in (
        f"is {study.tae():,.0f} boat days for 2022",
        "cannot all be met: minimum total and maximum total",
        "The split of the bycatch",
        "Priors and posteriors",
        "Chance under the limit",
        "is capped at the catch of 9,828 boat days, as many as the fleet can fish",
        "The truth is that of the simulation",
        "The acceptance table",
    ):
        assert words in page


def test_every_headline_has_an_interval_and_msy_is_within_the_fleet(study):
    summary = study.table("advice/summary").set_index("quantity")
    assert summary["value"].between(summary["lower"], summary["upper"]).all()
    assert (summary["level"] == 0.9).all()
    assert summary.loc["e_msy", "upper"] <= 52 * 7 * 27


def test_next_years_catch_and_its_price_are_near_the_truth(study):
    truth = study.table("comparison/truth").set_index("quantity")
    assert truth.loc[["predicted_catch", "price_per_kg"], "verdict"].tolist() == ["agrees"] * 2


@pytest.mark.parametrize("name", TRUTH.species)
@pytest.mark.parametrize("what", ["recruits", "spawners"])
def test_the_intervals_of_recruits_and_spawners_cover_most_years(study, name, what):
    quantity = f"{name}_{what}_millions"
    truth = pd.read_csv(study.resources / "truth/annual.csv", index_col="year")[quantity]
    ours = study.table("assessment/derived").set_index("year").query("quantity == @quantity")
    assert truth.between(*ours.loc[truth.index, ["lower", "upper"]].T.to_numpy()).mean() > 0.5


@pytest.fixture(scope="module")
def economy(study):
    fishery, fitted = (
        load_fishery(study.name, study.path),
        study.table("assessment/state")["value"].to_numpy(),
    )
    subject = SizeSubject.of(study.table, fishery.species, fishery.size_structured, Notes())
    economy = economy_of(replace(subject, fitted=fitted), study.table, fishery.bio_economics)
    return economy.tabulated(9828)


def test_different_starts_agree_and_a_tighter_limit_never_gains(economy):
    starts = [economy.constant(days) for days in ([200, 200], [8000, 500], [500, 8000])]
    first, *others = (economy.optimum(EffortLimits(), start)[0] for start in starts)
    for other in others:
        np.testing.assert_allclose(other.effort, first.effort, atol=2)
    values = [economy.optimum(EffortLimits(min_total=days))[0].value for days in (4000, 6000, 7000)]
    assert (np.diff([first.value, *values]) <= 1e-7 * abs(first.value)).all()
    assert values[-1] < first.value


def test_a_species_below_its_limit_gets_no_days_and_no_minimum_applies(economy):
    optimum = optimise_effort(replace(economy, past=economy.past * [1, 0.1, 1]))
    brown = optimum["effort"].query("strategy == 'brown'")["boat_days"]
    assert list(brown > 0) == [False, False, True]
    assert "minimum" not in optimum["value"]["binding"].item()


def test_labels_are_read_in_any_case_and_an_unknown_one_is_placed(tmp_path):
    header = "survey,year,species,index,cv\n"
    tags = "tag,species,sex,release_mm,recapture_mm,days_at_liberty\nA1, REDLEG ,F,20,25,30\n"
    tables = ingest(
        tmp_path,
        clean_logbook(),
        inputs={"tags": tags, "surveys": f"{header}Spawning,2001,White,3,0.1\n"},
    )
    assert tables["tags"].iloc[0][["species", "sex"]].tolist() == ["redleg", "female"]
    with pytest.raises(RefusedInputs) as refusal:
        ingest(
            tmp_path, clean_logbook(), inputs={"surveys": f"{header}spawning,2001,tiger,3,0.1\n"}
        )
    assert refusal.value.rejected.iloc[0][["file", "line", "column", "value"]].tolist() == [
        "surveys.csv",
        2,
        "species",
        "TIGER",
    ]
