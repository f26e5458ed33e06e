"""The bridge gives each effect to the changes that caused it."""

from itertools import product
from pathlib import Path

import pandas as pd
import pytest

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.frozen import Release
from prawnstock.engine.layout import BUNDLED, report_sources
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.tables import TABLES
from prawnstock.errors import PrawnstockError
from prawnstock.exhibits.bridge_names import step_labels
from prawnstock.exhibits.results import Results
from prawnstock.report.document.fill import Filler
from prawnstock.review.bridge import steps as bridging
from prawnstock.review.bridge.figures import bridge_steps
from support.examples import changed, headline
from support.reports import MADE

NAME = "jbg_published"
STORED = Path(__file__).parents[2] / "releases/format-1"
NO_HISTORY = {"history/findings": TABLES["history/findings"].empty()}
# What each change adds to an invented TAE. No two sets of them have the same sum.
DAYS = {"code": 1, "settings": 2, "revised_data": 4, "new_years": 8}
WORDS = {"code": "software", "settings": "settings", "revised_data": "revised", "new_years": "new"}


def summary(tae):
    return pd.DataFrame({"quantity": ["b_over_bmsy", "tae"], "value": [tae / 400, float(tae)]})


def released(advice, year=2021, public=False):
    """The stored release with other advice and, if it is public, without its inputs."""
    release = Release(STORED)
    fishery, stored = release.manifest.fisheries[NAME], release.table
    fishery.year, release.manifest.public = year, public
    for copy in fishery.inputs.values():
        release.manifest.files[copy].included = not public
    release.table = lambda name, table: advice if table == "advice/summary" else stored(name, table)
    return release


def settings_of(release, changes):
    return Fishery.model_validate(changed(release.settings(NAME).plain(), changes))


def files_of(release):
    inputs = release.manifest.fisheries[NAME].inputs
    return {path: release.manifest.files[copy].sha256 for path, copy in inputs.items()}


@pytest.fixture
def invented(monkeypatch):
    """The bridge over some changes whose effects are `DAYS`, of which some cannot run alone."""

    def steps(changes, stuck=(), public=False, settings=None):
        def tae_after(step):
            order = list(DAYS)
            return 400 + sum(DAYS[s] for s in order[: order.index(step) + 1] if s in changes)

        def stand_in(fishery, folder, stages, tables, memo):
            if memo.name in stuck:
                raise PrawnstockError("It cannot run.")
            return {"advice/summary": summary(tae_after(memo.name))}

        monkeypatch.setattr(bridging, "calculate", stand_in)
        monkeypatch.setattr(bridging, "_code_changed", lambda *_: "code" in changes)
        release = released(summary(400), public=public)
        steeper = {"biology.steepness": 0.7} if "settings" in changes else {}
        now = settings_of(release, steeper | (settings or {}))
        files = files_of(release) | ({"more.csv": "0"} if "revised_data" in changes else {})
        year = 2021 + ("new_years" in changes)
        tables = NO_HISTORY | {
            "advice/decision": pd.DataFrame({"year": [year], "status": ["assessed"]}),
            "advice/summary": summary(tae_after("new_years")),
        }
        return bridging.bridge([release], NAME, now, files, tables, STORED, Path())["steps"]

    return steps


def test_each_effect_is_that_of_the_changes_that_its_row_names(invented):
    for states in product(["same", "changed", "stuck"], repeat=3):
        for new_year in ("same", "changed"):
            case = dict(zip(DAYS, [*states, new_year], strict=True))
            changes = [step for step in case if case[step] != "same"]
            steps = invented(changes, [step for step in case if case[step] == "stuck"])
            booked = []
            for label, row in list(zip(step_labels(steps), steps.itertuples(), strict=True))[1:]:
                if row.step not in changes:
                    assert (row.outcome, row.tae_change) == ("unchanged", 0), case
                elif row.outcome != "not_separable":
                    named = [step for step in DAYS if WORDS[step] in label.lower()]
                    assert row.tae_change == sum(DAYS[step] for step in named), case
                    assert ("(together)" in label) == bool(row.cause) == (len(named) > 1), case
                    booked += named
            assert booked == changes, case


def test_the_table_figure_and_text_all_say_that_an_effect_is_a_sum(invented):
    steps = invented(["settings", "new_years"], stuck=["settings"])
    results = Results({"bridge/steps": steps}, {}, {}, MADE)
    section = Filler(results, report_sources(BUNDLED)).fill("_bridge.qmd").replace("\\", "")
    joint = "Settings and new data, to 2022 (together)"
    assert "| Settings (counted below) | – | – | – | – |" in section
    assert "| Revised past data (no effect) | – | 0.00 | – | 0 |" in section
    assert f"| {joint} | 1.02 | +0.02 | 410 | +10 |" in section
    assert "The effects of settings and new data could not be calculated apart" in section
    ticks = bridge_steps(results).axes[0].get_yticklabels()
    assert ticks[-2].get_text().replace("\n", " ") == joint


def test_without_the_released_inputs_earlier_steps_are_counted_with_revised_data(invented):
    steps = invented(list(DAYS), public=True)
    assert step_labels(steps)[3] == "Software, settings and revised past data (together)"
    assert list(steps["tae_change"][3:]) == [7, 8]


def test_a_new_description_of_an_input_is_no_revision(invented):
    about = {"inputs.boat_days.originator": "AFMA", "inputs.boat_days.access": "restricted"}
    steps = invented(["code", "settings"], public=True, settings=about)
    assert list(steps["tae_change"][1:]) == [1, 2, 0, 0]


def test_with_only_a_public_release_and_the_same_files_a_setting_has_its_own_effect():
    def assessed(changes):
        fishery = settings_of(Release(STORED), {"replay": None} | changes)
        return fishery, calculate(fishery, STORED) | NO_HISTORY

    then, old = assessed({"calendar.assessment_year": 2020})
    release = released(old["advice/summary"], year=2020, public=True)
    release.settings = lambda _: then
    now, tables = assessed({"advice.mey_over_msy": 1.1})
    steps = bridging.bridge([release], NAME, now, files_of(release), tables, STORED)["steps"]
    assert list(steps["outcome"][1:]) == ["unchanged", "changed", "unchanged", "changed"]
    # BMSY is BMEY over 1.1 instead of 1.2.
    assert steps["b_over_bmsy"][2] == pytest.approx(headline(old)["b_over_bmsy"] * 1.1 / 1.2)
    assert steps["tae_change"].sum() == pytest.approx(
        headline(tables)["tae"] - headline(old)["tae"]
    )
