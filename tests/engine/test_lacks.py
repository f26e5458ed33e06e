"""All that some settings lack is told at once, with lines that mend it."""

import re
from dataclasses import replace

import pytest
import yaml

from prawnstock.engine import fishery as engine
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.settings.overrides import overridden
from prawnstock.engine.settings.pasting import lines_to_paste
from prawnstock.engine.stages import HEADINGS
from prawnstock.engine.study import load_fishery
from prawnstock.errors import SettingsError
from support.examples import example
from support.small_studies import BY_YEAR, write_study

SAMPLES = {
    "path": "s.csv",
    "covariates": dict.fromkeys(
        ["depth", "mud", "distance_from_coast", "distance_along_coast"], "number"
    ),
}
FILLED = {
    "first_year": 2000,
    "base_year": 2000,
    "from_year": 2000,
    "steepness": 0.5,
    "natural_mortality_per_week": 0.05,
    "t0_days": 0,
    "model": "stationary_1",
    "rho": 0.9,
}


def told(folder, settings):
    """The faults without their file, and the lines to paste."""
    write_study(folder, settings)
    with pytest.raises(SettingsError) as error:
        load_fishery("own", folder)
    faults, *lines = re.split(r"\nAdd these lines.*\n", str(error.value))
    return [line.partition(".yaml")[2][2:] for line in faults.splitlines()], "".join(lines)


def pasted(settings, lines, key=""):
    if isinstance(lines, dict):
        own = settings if isinstance(settings, dict) else {}
        return own | {name: pasted(own.get(name), value, name) for name, value in lines.items()}
    if isinstance(lines, list):
        return [pasted(None, value, key) for value in lines] * (2 if key == "weights" else 1)
    if not str(lines).startswith("<"):
        return lines
    if " or " in lines:
        return lines[1:].partition(" or ")[0]
    return FILLED.get(key, 1 if "number" in lines else "text")


def test_annual_catch_and_effort_are_told_everything_at_once(tmp_path):
    settings = {"inputs": BY_YEAR["inputs"], "assessment": {}}
    faults, lines = told(tmp_path, settings)
    assert [fault.partition(": ")[0].split(", ")[-1] for fault in faults[:4]] == [
        "title",
        "calendar",
        "assessment.recruitment",
        "assessment.availability",
    ]
    assert '"assessment" needs the section "biology"' in faults
    assert not re.search("sufficiency|power|fit_to", " ".join(faults) + lines)
    assert "  periods_per_year: 1" in lines
    assert "  steepness: <number>  # Annual recruitment at a fifth" in lines


@pytest.mark.parametrize(
    "settings",
    [
        {"inputs": BY_YEAR["inputs"], "assessment": {}},
        {"advice": {}},
        BY_YEAR | {"calendar": {"first_year": 2000, "periods_per_year": 2}},
        {"title": "Tigers", "delay_difference": {}},
        {"inputs": {"logbook": {"originator": "Us"}}, "triggers": {}},
        {"inputs": {"fleets": "f.csv"}, "biomass_dynamics": {}},
        {"inputs": {"logbook": "l.csv", "landings": "l.csv"}, "cpue": {}},
        {"inputs": {"survey_trawls": "t.csv"}, "survey_indices": {}, "environment": {}},
        {"inputs": {"species_samples": SAMPLES}, "split": {}},
        {"inputs": {"catch": "c.csv"}, "comparison": {}, "growth": {}},
    ],
)
def test_the_lines_to_paste_give_valid_settings(settings, tmp_path):
    lines = yaml.safe_load(told(tmp_path, settings)[1].replace("<name>", "own"))
    write_study(tmp_path, pasted(settings, lines))
    assert all(getattr(load_fishery("own", tmp_path), name) for name in [*settings, *lines])


def test_every_section_has_lines_to_paste():
    names = [name for name in HEADINGS if name != "sensitivities"]
    lines = lines_to_paste(Fishery, {(name,): None for name in names})
    assert list(yaml.safe_load("\n".join(lines))) == names


def test_no_fault_hides_another_or_is_told_twice(tmp_path):
    values = example("jbg_redleg").plain()
    values["biology"]["stepness"] = values["biology"].pop("steepness")
    values["suficiency"] = values.pop("sufficiency")
    changes = {
        "biology.natural_mortality_per_week": 7,
        "region": None,
        "inputs.boat_days": "days.csv",
        "advice.open_periods": [5],
    }
    faults, lines = told(tmp_path, overridden(values, changes))
    causes = ["suficiency", "stepness", "less than 1", '"region"', "no use", "period 5"]
    assert sorted(sum(cause in fault for fault in faults) for cause in causes) == [1] * 6
    assert len(faults) == 6
    assert list(yaml.safe_load(lines)) == ["region"]


def test_a_sensitivity_does_not_repeat_the_faults_of_its_study(tmp_path):
    faults, _ = told(tmp_path, overridden(example("jbg_redleg").plain(), {"region": None}))
    assert len(faults) == 1


def test_a_faulty_value_is_not_taken_for_a_lack(tmp_path):
    settings = overridden(
        BY_YEAR, {"calendar.periods_per_year": 5, "inputs.boat_days": {"paht": "d"}}
    )
    faults, lines = told(tmp_path, settings)
    assert (len(faults), lines) == (2, "")


def test_ties_that_raise_at_their_first_fault_are_listed_with_the_rest(tmp_path, monkeypatch):
    def own(fishery):
        raise ValueError(f"no creep in {fishery.title}")

    outside = replace(engine.METHODS[0], headings=(), ties=own)
    monkeypatch.setattr(engine, "METHODS", [*engine.METHODS, outside])
    faults, _ = told(tmp_path, BY_YEAR | {"growth": {}})
    assert faults == ["no creep in Hake", '"growth" needs inputs.length_frequencies']
