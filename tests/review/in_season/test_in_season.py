"""The in-season trigger. From 1 August, weeks 12 and 13 are 17 to 30 October."""

import pandas as pd
import pytest
import yaml

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED, fishery_config, report_sources
from prawnstock.engine.settings.common import Calendar, ConfidentialitySettings, Species
from prawnstock.errors import InputError
from prawnstock.exhibits.results import Results
from prawnstock.report.document.fill import Filler
from prawnstock.report.document.settings import ReportSettings
from prawnstock.review.in_season.readings import read_trigger
from prawnstock.review.in_season.settings import InSeasonTriggerSettings
from support.studies import StudyFolder

RULE = {"kg_per_day": 350, "weeks": (12, 13), "opens": "08-01"}


def logbook_of(*days, ends="2021-11-15"):
    rows = pd.DataFrame([*days, (ends, 5000)], columns=["date", "catch_kg"])
    return rows.assign(
        date=pd.to_datetime(rows["date"]), vessel=[f"V{i}" for i in rows.index], in_region=True
    )


def read(logbook, **changes):
    return read_trigger(
        logbook, Calendar(first_year=2000), InSeasonTriggerSettings(**RULE | changes)
    )


def last(logbook, **changes):
    return read(logbook, **changes)["years"].iloc[-1]


@pytest.mark.parametrize(
    ("catches", "outcome"),
    [
        ([350, 350, 350], "not_fired"),
        ([350, 350, 349.99], "fired"),
        ([349.7, 350.2, 350.1], "not_fired"),
        ([0, 0, 0], "fired"),
        # Week 12 gives 200 a day and week 13 gives 600: 333 by the day, though 400 by the week.
        ([200, 200, 600], "fired"),
    ],
)
def test_it_fires_only_under_350_kg_over_all_days_of_both_weeks(catches, outcome):
    year = last(logbook_of(*zip(["2021-10-17", "2021-10-23", "2021-10-30"], catches, strict=True)))
    assert (year["outcome"], year["kg_per_day"]) == (outcome, pytest.approx(sum(catches) / 3))


@pytest.mark.parametrize("year", [2020, 2021])
def test_only_the_fourteen_days_in_the_region_count(year):
    days = {"10-16": 9000, "10-17": 100, "10-20": 9000, "10-30": 300, "10-31": 9000}
    logbook = logbook_of(*((f"{year}-{day}", kg) for day, kg in days.items()))
    logbook.loc[2, "in_region"] = False
    assert read(logbook)["years"].iloc[0][["boat_days", "kg_per_day"]].tolist() == [2, 200]


def test_a_year_may_open_on_its_own_day():
    logbook = logbook_of(("2021-10-17", 100), ("2021-10-31", 400))
    assert last(logbook, opened={2021: "08-02"})["kg_per_day"] == 400


def test_other_species_count_if_named_and_a_blank_is_said():
    logbook = logbook_of(("2021-10-17", 300), ("2021-10-18", 300)).assign(blue_kg=[100, None, 0])
    tables = read(logbook, also=["blue_kg"])
    assert tables["years"][["kg_per_day", "outcome"]].iloc[0].tolist() == [350, "not_fired"]
    assert "blank" in tables["notes"]["message"].item()


@pytest.mark.parametrize(
    ("given", "rate", "words"),
    [
        (
            {},
            360,
            "Without the catch of endeavour and king, it would have been under in 1 of the 1.",
        ),
        ({"also": ["king_kg"]}, 320, "the logged catch (tiger and king)"),
        ({"also": []}, 300, "the logged catch (tiger)"),
    ],
)
def test_every_logged_species_counts_unless_some_are_named(given, rate, words):
    covariates = {"endeavour_kg": "kg", "depth": "number", "king_kg": "kg"}
    fishery = Fishery(
        title="Tiger prawns",
        region="NPF",
        species={"group": "tiger"},
        calendar={"first_year": 2021},
        inputs={"logbook": {"path": "a.csv", "covariates": covariates}, "grid": "b.csv"},
        in_season_trigger=RULE | given,
        report={},
    )
    logbook = logbook_of(*[("2021-10-20", 300)] * 6).assign(endeavour_kg=40, depth=30, king_kg=20)
    stored = Fishery.model_validate(fishery.plain())
    tables = read_trigger(logbook, stored.calendar, stored.in_season_trigger)
    assert tables["years"]["kg_per_day"].item() == rate
    results = Results({f"in_season/{n}": t for n, t in tables.items()}, dict(stored), {}, None)
    assert words in " ".join(
        Filler(results, report_sources(BUNDLED)).fill("_in_season.qmd").split()
    )


@pytest.mark.parametrize(
    ("ends", "least", "outcome"),
    [
        ("2021-10-29", 1, "incomplete"),
        ("2021-10-30", 2, "not_fired"),
        ("2021-10-30", 3, "too_few_days"),
    ],
)
def test_it_is_not_read_from_part_of_the_weeks_or_too_few_days(ends, least, outcome):
    year = last(logbook_of(("2021-10-17", 100), ends=ends), min_boat_days=least)
    assert year["outcome"] == outcome
    assert pd.isna(year["kg_per_day"]) == (outcome != "not_fired")


def test_a_year_without_fishing_is_listed_and_no_year_at_all_is_refused():
    logbook = logbook_of(("2019-10-20", 100), ("2021-10-20", 400))
    assert list(read(logbook)["years"]["outcome"]) == ["fired", "too_few_days", "not_fired"]
    with pytest.raises(InputError, match="would start in 2030"):
        read(logbook, from_year=2030)


def test_the_report_withholds_few_vessels_and_never_rounds_onto_the_trigger():
    days = [("2020-10-20", 123)] * 5 + [("2021-10-20", 349.96)] * 6
    results = Results(
        {f"in_season/{name}": table for name, table in read(logbook_of(*days)).items()},
        {
            "in_season_trigger": InSeasonTriggerSettings(**RULE),
            "confidentiality": ConfidentialitySettings(min_vessels=6),
            "report": ReportSettings(),
            "species": Species(group="tiger"),
        },
        {},
        None,
    )
    text = " ".join(Filler(results, report_sources(BUNDLED)).fill("_in_season.qmd").split())
    assert "| 2020 | 17 October to 30 October | withheld | withheld |" in text
    assert "| 349.96 | Under the trigger |" in text
    assert "1 of the 1 year that can be shown.** That was in 2021." in text


@pytest.mark.slow
def test_a_study_of_the_trigger_alone_runs_to_its_report(tmp_path):
    study = StudyFolder.new(tmp_path, "jbg_redleg")
    file = study.path / fishery_config(study.name)
    values = yaml.safe_load(file.read_bytes())
    values = {key: values[key] for key in ("title", "region", "species", "calendar")} | {
        "inputs": {name: values["inputs"][name] for name in ("logbook", "grid")},
        "in_season_trigger": {"kg_per_day": 500, "weeks": [3, 4], "opens": "08-01"},
        "report": {},
    }
    file.write_text(yaml.safe_dump(values))
    study.run(cores=1)
    days = study.table("ingest/logbook").query("in_region and '2005-08-15' <= date <= '2005-08-28'")
    rates = study.table("in_season/years").set_index("year")["kg_per_day"]
    assert rates[2005] == pytest.approx(days["catch_kg"].mean())
    assert "The in-season trigger" in (study.results / "report/report.html").read_text("utf-8")
