"""Small invented studies, each of which differs from `clean` in one way that real logbooks do.

Each gives its right figure, or a message whose remedy gives it.
"""

import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import yaml

from prawnstock.commands.check import check_fishery
from prawnstock.engine.layout import fishery_config
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.settings.overrides import overridden
from prawnstock.engine.study import load_fishery
from prawnstock.inputs.ingest import describe

CASES = Path(__file__).parent / "cases"
FIGURES = {
    "kg": lambda t: t["ingest/logbook"]["catch_kg"].sum(),
    "hours": lambda t: t["ingest/logbook"]["hours"].sum(),
    "rows": lambda t: len(t["ingest/logbook"]),
    "days": lambda t: t["sufficiency/periods"]["boat_days"].sum(),
    "power": lambda t: t["power/series"]["fishing_power"].iloc[-1].round(3),
}


def logbook(**settings):
    return changed({f"inputs.logbook.{key}": value for key, value in settings.items()})


def changed(changes):
    def follow(study):
        path = study / fishery_config("bay")
        path.write_text(yaml.safe_dump(overridden(yaml.safe_load(path.read_text()), changes)))

    return follow


def calculated(study):
    """What a spreadsheet stores once it has worked out the formulas."""
    book = openpyxl.load_workbook(study / "log.xlsx")
    catches = pd.read_csv(CASES / "clean/log.csv")["catch_kg"]
    for (cell,), kg in zip(book.active.iter_rows(2, None, 6, 6), catches, strict=True):
        cell.value = kg if cell.data_type == "f" else cell.value
    book.save(study / "log.xlsx")


def gear_corrected(study):
    pd.read_csv(CASES / "clean/gear.csv").to_excel(study / "gear.xlsx", index=False)


def said(study):
    found = check_fishery("bay", study)
    return "\n".join([*found.cautions, *describe(found.rejected, 10), *found.errors])


def figure(name, study):
    stages = ["ingest", "sufficiency", *["split", "power"] * (name == "power")]
    return FIGURES[name](calculate(load_fishery("bay", study), study, stages))


@pytest.mark.parametrize(
    ("case", "name", "right"),
    [
        ("clean", "power", 1.163),
        ("time-in-its-own-column", "days", 324),
        ("square-in-a-formula", "power", 1.256),
        ("region-across-180", "days", 216),
        ("both-sides-of-greenwich", "rows", 324),
    ],
)
def test_a_study_gives_its_right_figure_without_a_word(case, name, right):
    assert figure(name, CASES / case) == right
    assert not said(CASES / case)


NEW_CODES = {"NQ2": "Q2", "NQ5": "Q5", "NQ8": "Q8"}


@pytest.mark.parametrize(
    ("case", "remedy", "follow", "name", "right"),
    [
        ("code-for-unknown-weight", "missing", logbook(missing=[99999]), "kg", 135_490),
        ("formulas-not-calculated", "formula", calculated, "kg", 136_910),
        ("error-cells", '"#REF!" is not a number', gear_corrected, "power", 1.163),
        ("nights-across-midnight", "day_starts_at: 12", logbook(day_starts_at=12), "days", 324),
        ("pooled-vessel-code", "pooled_vessels", logbook(pooled_vessels=["UNKNOWN"]), "days", 324),
        ("a-row-for-each-net", "split_by: net", logbook(split_by="net"), "hours", 3118),
        (
            "a-row-for-each-species",
            "where: {species: TIGER}",
            logbook(where={"species": "TIGER"}),
            "kg",
            136_910,
        ),
        ("a-row-for-each-trip", "rows: trips", logbook(rows="trips"), "days", 972),
        (
            "vessels-given-new-codes",
            '{"NQ2": "Q2", "NQ5": "Q5", "NQ8": "Q8"}',
            logbook(vessel_codes=NEW_CODES),
            "power",
            1.163,
        ),
    ],
)
def test_a_study_names_the_remedy_that_gives_its_right_figure(
    case, remedy, follow, name, right, tmp_path
):
    study = shutil.copytree(CASES / case, tmp_path / "study")
    assert remedy in said(study)
    follow(study)
    assert figure(name, study) == right
    assert not check_fishery("bay", study).errors


def test_the_run_names_the_year_cause_and_share_of_the_boats_that_are_left_out():
    study = CASES / "vessels-given-new-codes"
    tables = calculate(
        load_fishery("bay", study), study, ["ingest", "sufficiency", "split", "power"]
    )
    # Three boats of nine.
    assert "leaves out about 35% of the effort in 2021, for want of swept_area" in " ".join(
        tables["power/notes"].query("level == 'caution'")["message"]
    )


def test_a_day_that_crosses_the_boundary_is_one_boat_day(tmp_path):
    study = shutil.copytree(CASES / "clean", tmp_path / "study")
    log = pd.read_csv(study / "log.csv").assign(shot=1)
    outside = log.head(5).assign(shot=2, hours=2, longitude=129.1)
    pd.concat([log, outside]).to_csv(study / "log.csv", index=False)
    assert "329 rows read; 324 boat days kept" in " ".join(check_fishery("bay", study).remarks)
