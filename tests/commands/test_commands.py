import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED
from support.studies import StudyFolder, prawnstock


@pytest.fixture
def study(tmp_path):
    return StudyFolder.new(tmp_path / "my study", "jbg_redleg")


def append(study, text):
    with (study.resources / "logbook.csv").open("a") as file:
        file.write(text)


def test_init_makes_a_study_of_one_fishery_that_checks_clean(study):
    assert sorted(path.name for path in study.resources.iterdir()) == [
        "grid.csv",
        "logbook.csv",
        "prices.csv",
        "rainfall.csv",
        "size_grades.csv",
        "soi.csv",
        "species_samples.csv",
        "vessels.csv",
    ]
    output = prawnstock("check", study.path, "--strict")
    assert output.startswith("jbg_redleg: ready")
    assert "The assessment year is 2021, with 414 boat days: enough" in output
    assert "jbg_published" not in output
    assert not (study.path / "results").exists()


def test_check_names_a_review_that_has_nothing_to_review(study):
    assert "has no effect" not in prawnstock("check", study.path)
    study.set({"thresholds": {"scenarios": {"none": {}}}})
    assert '"thresholds" has no effect without bio_economics' in prawnstock("check", study.path)


def test_init_overwrites_nothing(study):
    (study.resources / "logbook.csv").write_text("mine")
    (study.path / "Snakefile").unlink()
    assert "already exists" in prawnstock("init", study.path, fails=True)
    assert (study.resources / "logbook.csv").read_text() == "mine"
    assert not (study.path / "Snakefile").exists()


def test_init_suggests_the_nearest_example(tmp_path):
    assert 'Did you mean "jbg_redleg"?' in prawnstock(
        "init", tmp_path, "--example", "redleg", fails=True
    )


def test_check_outside_a_study_says_so(tmp_path):
    assert "not a study folder" in prawnstock("check", tmp_path, fails=True)


def test_check_lists_every_fault_with_its_remedy_and_fails_only_if_strict(study):
    append(study, "V1,2019-02-31,-13,128,10,5\nV1,2019-08-01,-13,128,99,\x1b[2Jlots\n")
    output = prawnstock("check", study.path)
    assert 'logbook.csv, line 39929, column "date": "2019-02-31" is not a date' in output
    assert 'line 39930, column "hours": "99" is out of range (0 to 24). Correct it' in output
    assert r'"\x1b[2Jlots" is not a number' in output
    prawnstock("check", study.path, "--strict", fails=True)


def test_check_reports_settings_and_files_together(study):
    study.set({"power.terms.4.formula": "log(swept_aera)"})
    (study.resources / "vessels.csv").write_text("")
    output = prawnstock("check", study.path, fails=True)
    assert 'Did you mean "swept_area"?' in output
    assert "vessels.csv: the file is empty" in output


def test_exported_faults_hold_no_formula(study, tmp_path):
    append(
        study,
        "".join(
            f"V1,2019-08-01,-13,128,10,{text}\n"
            for text in ["=1+1", "@SUM(A1)", "+A1", "-A1", " =2", "plain"]
        ),
    )
    prawnstock("check", study.path, "--export", tmp_path / "faults.csv")
    assert list(pd.read_csv(tmp_path / "faults.csv")["value"]) == [
        "'=1+1",
        "'@SUM(A1)",
        "'+A1",
        "'-A1",
        "' =2",
        "plain",
    ]
    assert "already exists" in prawnstock(
        "check", study.path, "--export", tmp_path / "faults.csv", fails=True
    )


def test_the_bundled_inputs_are_what_the_simulator_makes(tmp_path):
    prawnstock("simulate", tmp_path)
    for path in tmp_path.rglob("*.csv"):
        bundled = BUNDLED / "resources/jbg_redleg" / path.relative_to(tmp_path)
        pd.testing.assert_frame_equal(pd.read_csv(path), pd.read_csv(bundled))
    assert "--force" in prawnstock("simulate", tmp_path, fails=True)
