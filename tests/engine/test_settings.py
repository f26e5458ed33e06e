import pytest

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED, fishery_config
from prawnstock.engine.stages import steps_of
from prawnstock.engine.study import load_settings, validate
from prawnstock.errors import SettingsError
from support.examples import WITHOUT_REVIEWS, changed, example

TEXT = (BUNDLED / fishery_config("jbg_redleg")).read_text("utf-8")


def load(tmp_path, old, new):
    assert old in TEXT
    (tmp_path / "f.yaml").write_text(TEXT.replace(old, new, 1), "utf-8")
    return load_settings(tmp_path / "f.yaml", Fishery)


@pytest.mark.parametrize(
    ("key", "typo"),
    [
        ("steepness", "stepness"),
        ("sufficiency", "suficiency"),
        ("min_days_year", "min_day_year"),
        ("path", "paht"),
        ("role", "rol"),
    ],
)
def test_an_unknown_key_names_its_line_and_the_nearest_known_one(key, typo, tmp_path):
    line = TEXT[: TEXT.index(f"{key}:")].count("\n") + 1
    with pytest.raises(
        SettingsError,
        match=rf'f\.yaml, line {line}\b.*"{typo}" is not a setting\. Did you mean "{key}"\?',
    ):
        load(tmp_path, f"{key}:", f"{typo}:")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("steepness: 0.36", "steepness: 6", r"line \d+, biology\.steepness: .*less than 1, not 6"),
        ("steepness: 0.36", "steepness: .nan", "finite"),
        ("  steepness: 0.36", "", "biology.steepness: this setting is required"),
        (
            "steepness: 0.36",
            "steepness: 0.36\n  steepness: 0.7",
            '"steepness" is already set on line',
        ),
        ("steepness: 0.36", "steepness: [0.6", "not valid YAML"),
        ("[0.5, 0.0833, 0.0833, 1]", "[0.3, 0.05, 0.6]", "3 values for 4 periods"),
        ("open_periods: [3, 4]", "open_periods: [3, 5]", "period 5"),
        ("from_year: 1989", "from_year: 1979", "oldest first"),
        (
            "model: stationary_1",
            "terms: [{ variables: [mudd], splines: [5] }]",
            'Did you mean "mud"',
        ),
        ("region: JBG", "region: null", 'a logbook needs "region"'),
    ],
)
def test_a_bad_setting_says_where_and_why(old, new, message, tmp_path):
    with pytest.raises(SettingsError, match=message):
        load(tmp_path, old, new)


def test_a_bare_heading_takes_the_defaults(tmp_path):
    assert load(tmp_path, "cpue: {}", "cpue:") == example("jbg_redleg")


def test_samples_without_a_split_cannot_be_assessed_as_one_species():
    with pytest.raises(SettingsError, match="both species"):
        validate(changed(example("jbg_redleg").plain(), {"split": None}), Fishery, "settings")


def test_the_sections_decide_the_stages():
    later = dict.fromkeys(["cpue", "assessment", "advice", "report"]) | WITHOUT_REVIEWS
    assert [step.folder for step in steps_of(example("jbg_redleg", later).plain())] == [
        "ingest",
        "sufficiency",
        "split",
        "power",
    ]
    assert "split" not in [step.folder for step in steps_of(example("jbg_published").plain())]
