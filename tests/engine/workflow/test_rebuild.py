"""Each kind of change recomputes exactly the stages that depend on it."""

import os
import shutil

import pytest

from support.packages import checkout_in, edit, on_path
from support.studies import StudyFolder, prawnstock

TO_THE_REPORT = {
    "ingest_inputs",
    "apply_data_rules",
    "split_species",
    "estimate_fishing_power",
    "standardise_cpue",
    "balance_ledger",
    "fit_assessment",
    "collect_series",
    "give_advice",
    "bridge_from_release",
    "withhold_small_cells",
    "render_report",
}


@pytest.fixture
def study(built_redleg, tmp_path):
    return built_redleg.copy(tmp_path / "it's a {moved} study; $HOME")


def test_touching_or_moving_the_study_recomputes_nothing(built_redleg, study):
    assert built_redleg.run() == {}
    assert "Nothing to be done" in built_redleg.output
    for file in sorted(study.path.rglob("*"), reverse=True):
        if ".snakemake" not in file.parts:
            file.touch()
    assert study.run() == {}
    assert "verified" in prawnstock("verify", study.path)


def test_a_control_rule_setting_refits_nothing_even_without_snakemakes_notes(study):
    before = study.tae()
    shutil.rmtree(study.path / ".snakemake")
    study.set({"advice.mey_over_msy": 1.05})
    assert set(study.run()) == {"give_advice", "bridge_from_release", "render_report"}
    assert study.tae() != before


def test_a_report_edit_only_renders(study):
    (study.path / "reports").mkdir()
    (study.path / "reports/_provenance.qmd").write_text("Signed off for {{ year }}.\n")
    assert set(study.run()) == {"render_report"}
    assert "Signed off for 2020." in (study.results / "report/report.html").read_text()


def test_new_bytes_with_the_same_rows_stop_at_ingestion(study):
    file = study.resources / "logbook.csv"
    header, *rows = file.read_text().splitlines()
    file.write_text("\r\n".join([header, *reversed(rows), ""]))
    assert study.run() == {
        "ingest_inputs": ["parsed resources/jbg_redleg/logbook.csv"],
        "render_report": [],
    }
    assert "verified" in prawnstock("verify", study.path)
    assert not (study.results / "outdated").exists()


def test_a_corrected_catch_with_an_older_time_stamp_changes_the_advice(study):
    before, file = study.tae(), study.resources / "logbook.csv"
    rows = file.read_text().splitlines()
    file.write_text("\n".join(row + "0" if ",2020-08-1" in row else row for row in rows))
    os.utime(file, (0, 0))
    assert "resources/jbg_redleg/logbook.csv has changed" in prawnstock(
        "verify", study.path, fails=True
    )
    assert set(study.run()) == TO_THE_REPORT
    assert study.tae() > 1.05 * before


@pytest.mark.slow
def test_a_librarys_version_recomputes_its_stage_and_no_more(study, tmp_path):
    (info := tmp_path / "site/statsmodels-99.0.dist-info").mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: statsmodels\nVersion: 99.0\n")
    study.environment = {"PYTHONPATH": str(info.parent)}
    assert set(study.run()) == {"estimate_fishing_power", "bridge_from_release", "render_report"}


@pytest.mark.slow
def test_an_edited_module_recomputes_the_stages_that_import_it(study, tmp_path):
    source = checkout_in(tmp_path / "checkout")
    edit(
        source / "harvest/hockey_stick/quantities.py", "return effort_of(", "return 2 * effort_of("
    )
    before, study.environment = study.tae(), on_path(source.parent)
    assert set(study.run()) == {"give_advice", "bridge_from_release", "render_report"}
    assert study.tae() == pytest.approx(2 * before)


@pytest.mark.slow
def test_a_methods_settings_schema_and_figure_recompute_only_what_rests_on_them(study, tmp_path):
    source = checkout_in(tmp_path / "checkout")
    before, study.environment = study.tae(), on_path(source.parent)
    assert study.run() == {}

    # The bridge runs every stage that feeds the advice, so it has all of their code.
    edit(
        source / "index/split/settings.py", "class SplitSettings", "# Edited.\nclass SplitSettings"
    )
    assert set(study.run()) == {"split_species", "bridge_from_release", "render_report"}

    edit(source / "index/ledger/schemas.py", "A line of", "One line of")
    readers = {"fit_assessment", "withhold_small_cells", "bridge_from_release", "render_report"}
    assert set(study.run()) == {"balance_ledger", *readers}

    drawn = (picture := study.results / "report/figures/fishing_power.png").read_bytes()
    edit(
        source / "index/power/figures.py",
        "def fishing_power(",
        "BLUE = ORANGE\n\ndef fishing_power(",
    )
    assert set(study.run()) == {"render_report"}
    assert picture.read_bytes() != drawn
    assert study.tae() == before


def test_a_replaced_or_deleted_result_is_put_right(built_redleg, study):
    (study.results / "power/series.parquet").write_bytes(b"PAR1")
    os.utime(study.results / "power/series.parquet", (0, 0))
    (study.results / "cpue/monthly.parquet").unlink()
    shutil.rmtree(study.results / ".store/outputs/cpue")
    assert set(study.run()) == {"standardise_cpue"}
    assert study.digests() == built_redleg.digests()


@pytest.mark.slow
def test_cold_runs_on_one_core_and_on_eight_give_the_same_bytes(built_redleg, tmp_path):
    study = StudyFolder(
        shutil.copytree(
            built_redleg.path,
            tmp_path / "cold",
            ignore=shutil.ignore_patterns("results", ".snakemake"),
        ),
        "jbg_redleg",
    )
    assert set(study.run(cores=1)) == TO_THE_REPORT | {"collect_history"}
    assert study.digests() == built_redleg.digests()
    for file in study.results.glob("receipts/*"):
        assert file.read_text() == (built_redleg.results / "receipts" / file.name).read_text()


@pytest.mark.parametrize("hash_seed", ["0", "1"])
def test_a_new_study_takes_several_tables_as_its_targets(tmp_path, hash_seed):
    study = StudyFolder.new(tmp_path / "s", "jbg_redleg")
    study.environment["PYTHONHASHSEED"] = hash_seed  # which decides the order of the targets
    targets = [f"results/jbg_redleg/{name}.parquet" for name in ("ingest/files", "cpue/index")]
    done = study.snakemake("--dry-run", *targets)
    assert done.returncode == 0, done.stderr
    assert "standardise_cpue" in done.stdout
