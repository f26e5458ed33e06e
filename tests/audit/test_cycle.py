"""Two annual cycles: assess to 2020, release, add 2021."""

import json
import shutil

import pytest
from rocrate.rocrate import ROCrate

from prawnstock.audit.verify import verify_origin
from prawnstock.engine.frozen import Release
from prawnstock.engine.layout import file_digest
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.study import load_fishery
from prawnstock.review.bridge.steps import _latest
from support.examples import headline
from support.studies import prawnstock


@pytest.fixture(scope="module")
def cycles(built_redleg, tmp_path_factory):
    study = built_redleg.copy(tmp_path_factory.mktemp("cycles") / "study")
    prawnstock("release", "2020", "--study", study.path)
    prawnstock("release", "2020 public", "--public", "--study", study.path)
    study.after_release = study.run()
    shutil.move(study.resources / "next.csv", study.resources / "logbook 2021.csv")
    vessels = study.resources / "vessels.csv"
    study.set({"advice.mey_over_msy": 1.1})
    study.new_year = study.run()
    study.first_bridge = study.table("bridge/steps").set_index("step")
    # Then a past record is revised, too.
    rows = vessels.read_text().splitlines()
    at = next(i for i, row in enumerate(rows) if ",2020," in row)
    study.revised_vessel = rows[at].split(",")[0]
    rows[at] = f"{study.revised_vessel},2020,60,1,1"
    vessels.write_text("\n".join(rows))
    study.run()
    return study


def test_a_release_leaves_the_results_current_and_is_never_overwritten(cycles):
    assert cycles.after_release == {}
    assert "never overwritten" in prawnstock("release", "2020", "--study", cycles.path, fails=True)
    assert "cannot name a release" in prawnstock(
        "release", "../x", "--study", cycles.path, fails=True
    )
    assert prawnstock("verify", cycles.path).count("verified") == 3


def test_a_new_years_file_is_the_only_one_parsed(cycles):
    assert [
        remark for remark in cycles.new_year["ingest_inputs"] if remark.startswith("parsed")
    ] == ["parsed resources/jbg_redleg/logbook 2021.csv"]


def test_the_bridges_steps_sum_to_the_change_in_tae(cycles, built_redleg):
    steps = cycles.table("bridge/steps").set_index("step")
    assert list(steps["outcome"]) == ["released", "unchanged", "changed", "changed", "changed"]
    assert steps["tae_change"].sum() == pytest.approx(cycles.tae() - built_redleg.tae())
    assert cycles.first_bridge.loc["revised_data", "outcome"] == "unchanged"
    # BMSY is BMEY over 1.1 instead of 1.2, and nothing else has changed at that step.
    assert steps.loc["settings", "b_over_bmsy"] == pytest.approx(
        steps.loc["release", "b_over_bmsy"] * 1.1 / 1.2
    )
    assert "From the last release to now" in (cycles.results / "report/report.html").read_text()


def test_the_bridge_starts_from_the_full_form_though_the_public_one_is_later_and_rounded(cycles):
    full, public = (Release(cycles.path / "releases" / name) for name in ("2020", "2020 public"))
    summary = public.manifest.files["results/jbg_redleg/advice/summary.parquet"]
    summary.digest = "that of rounded figures"
    assert public.manifest.created >= full.manifest.created
    assert _latest([full, public], "jbg_redleg") is _latest([public, full], "jbg_redleg") is full


def test_a_step_of_the_bridge_equals_a_separate_assessment(cycles):
    fishery = load_fishery("jbg_redleg", cycles.path)
    to_2020 = fishery.model_copy(
        update={"calendar": fishery.calendar.model_copy(update={"assessment_year": 2020})}
    )
    step = cycles.table("bridge/steps").set_index("step").loc["revised_data"]
    assert step["tae"] == pytest.approx(headline(calculate(to_2020, cycles.path))["tae"])


def test_the_release_supplies_the_history_of_breaches(cycles):
    history = cycles.table("advice/history").set_index("year")["source"]
    assert (history[2019], history[2020]) == ("current_fit", "recorded")
    assert "release 2020" in " ".join((cycles.results / "report/report.html").read_text().split())


def test_diff_shows_rows_settings_and_advice(cycles, built_redleg):
    found = json.loads(prawnstock("diff", "2020", "--json", "--study", cycles.path))["jbg_redleg"]
    added = len((cycles.resources / "logbook 2021.csv").read_text().splitlines()) - 1
    logbook, (vessel,) = found["rows"]["logbook"], found["rows"]["vessels"]["changed"]["rows"]
    assert (logbook["added"]["count"], logbook["added"]["years"]) == (added, [2021])
    assert logbook["removed"]["count"] == logbook["changed"]["count"] == 0
    assert (vessel["vessel"], vessel["swept_area"][1]) == (cycles.revised_vessel, 60)
    assert found["settings"] == {"advice.mey_over_msy": [1.2, 1.1]}
    assert found["code"] == []
    assert found["advice"]["tae"] == [built_redleg.tae(), cycles.tae()]
    assert "advice.mey_over_msy: 1.2 → 1.1" in prawnstock(
        "diff", "2020", "current", "--study", cycles.path
    )
    assert "no difference" in prawnstock("diff", "2020", "2020 public", "--study", cycles.path)
    assert "does not have its rows" in prawnstock("diff", "2020 public", "--study", cycles.path)


def test_the_public_form_has_no_confidential_table_and_lists_them_all(cycles):
    full, public = (Release(cycles.path / "releases" / name) for name in ("2020", "2020 public"))
    assert set(full.manifest.files) - set(public.manifest.files) == {"secret.key"}
    assert verify_origin(public.folder, full.folder) == []
    present = {path.name for path in public.folder.rglob("*")}
    assert (
        not {
            "logbook.csv",
            "logbook.parquet",
            "catch.parquet",
            "index.parquet",
            "parameters.parquet",
            "resources",
        }
        & present
    )
    assert {"report.pdf", "summary.parquet", "requirements.lock", "jbg_redleg.yaml"} <= present
    lineage = prawnstock("trace", public.folder / "results/jbg_redleg/advice/summary.parquet")
    assert "ABSENT" in lineage
    assert "resources/jbg_redleg/logbook.csv" in lineage


def test_a_release_is_an_ro_crate(cycles):
    folder = cycles.path / "releases/2020"
    crate = ROCrate(folder)
    logbook = crate.get("resources/jbg_redleg/logbook.csv")
    assert logbook["sha256"] == file_digest(folder / logbook.id)
    assert (logbook["temporalCoverage"], logbook["conditionsOfAccess"]) == (
        "1980/2020",
        "confidential",
    )
    assert logbook in crate.get("#jbg_redleg-ingest_inputs")["object"]
    assert len(crate.data_entities) == sum(path.is_file() for path in folder.rglob("*")) - 1


def test_trace_leads_from_the_tae_to_the_raw_files(cycles):
    (lineage,) = json.loads(prawnstock("trace", "tae", "--json", "--study", cycles.path))
    assert lineage["quantity"]["value"] == cycles.tae()
    assert {"assessment/state", "cpue/index", "split/catch", "ingest/logbook"} < set(
        lineage["artifacts"]
    )
    new = "resources/jbg_redleg/logbook 2021.csv"
    about = {
        "input": "logbook",
        "originator": "Simulated",
        "period": "2021",
        "access": "confidential",
    }
    assert lineage["files"][new] == about | {"sha256": file_digest(cycles.path / new)}
    tree = prawnstock("trace", cycles.results / "sufficiency/periods.parquet")
    assert "grid.csv" in tree
    assert "vessels.csv" not in tree
    assert "vessels.csv" in prawnstock("trace", cycles.results / "report/report.pdf")
    assert 'Did you mean "tae"?' in prawnstock("trace", "tea", "--study", cycles.path, fails=True)
