"""Finding the labels of vessels and people, and leaving alone what only looks like one."""

import pandas as pd
import pytest

from prawnstock.engine.tables import TABLES
from prawnstock.report.sharing.labels import Labels
from prawnstock.report.sharing.rounding import rounded
from prawnstock.report.sharing.screen import DisclosureError, Screen

FLEET = ["SEAQUEEN", "KESTREL2", "V-17", "A12", "17", "ENDEAVOUR", "O'GANNET", "B1"]
LABELS = Labels(["vessel"], FLEET, [])


@pytest.mark.parametrize(
    ("text", "masked"),
    [
        ("The Sea Queen fished.", "The [withheld] fished."),
        ("logs/sea_queen-2019.csv", "logs/[withheld]-2019.csv"),
        ("kestrel 2, v-17 and A12", "[withheld], [withheld] and [withheld]"),
        ("O’Gannet", "[withheld]"),
        ("""The term "I(vessel == '17')" is""", """The term "I(vessel == '[withheld]')" is"""),
        ("I(vessel == 'ENDEAVOUR')", "I(vessel == '[withheld]')"),
    ],
)
def test_a_label_is_found_in_any_case_and_spacing(text, masked):
    assert LABELS.masked(text) == masked


@pytest.mark.parametrize(
    "text", ["a 12% rise in 17 days", "Endeavour prawns", "Table B1", "seaqueens", "kestrel 20"]
)
def test_numbers_and_ordinary_words_are_not_labels(text):
    assert (LABELS.fault(text), LABELS.masked(text)) == (None, text)


def screen(settings, access="confidential"):
    files = pd.DataFrame({"input": ["logbook"], "file": "logs/Karumba.csv", "access": access})
    labels = {
        "vessel": ["KARUMBA", "WEIPA", "17"],
        "region": ["WEIPA"],
        "skipper_id": ["SKP701"],
        "firm": ["FRM801"],
    }
    rows = [("logbook", column, label) for column, own in labels.items() for label in own]
    tables = {"ingest/labels": pd.DataFrame(rows, columns=["input", "column", "label"])}
    return Screen(tables | {"ingest/files": files}, settings)


@pytest.mark.parametrize(
    ("settings", "found"),
    [
        ({}, ["Karumba", "SKP701"]),
        ({"confidentiality": {"identifying": ["firm"]}}, ["Karumba", "SKP701", "FRM801"]),
        ({"confidentiality": {"harmless": ["Karumba"]}}, ["SKP701"]),
        ({"power_review": {"show_levels": ["skipper_id", "vessel"]}}, ["Karumba"]),
    ],
)
def test_the_settings_say_which_labels_are_secret(settings, found):
    words = ["Karumba", "Weipa", "SKP701", "FRM801"]
    assert list(filter(screen(settings).labels.fault, words)) == found
    assert not any(map(screen(settings, "public").labels.fault, words))


def test_a_term_that_picks_out_a_vessel_loses_its_formula_and_its_name():
    terms = [
        {"formula": "C(vessel)", "name": "Boats"},
        {"formula": "I(vessel == '17')", "name": "The big one"},
        {"formula": "I(gear == 'QUAD')", "name": None},
    ]
    case = {"power.terms.0.formula": "I(skipper_id != 'SKP701')"}
    settings = {"power": {"terms": terms}, "sensitivities": {"other": case}}
    assert screen(settings).settings(settings, "x.yaml") == {
        "power": {
            "terms": [
                terms[0],
                {"formula": "withheld formula 2", "name": "withheld term 1"},
                terms[2],
            ]
        },
        "sensitivities": {"other": {"power.terms.0.formula": "withheld formula 1"}},
    }


def test_the_labels_that_pick_a_confidential_files_rows_are_withheld():
    file = {"unless": {"vessel": ["17"]}, "vessel_codes": {"Old name": "Karumba"}}
    settings = {"inputs": {"logbook": {"files": [file]}}}
    assert screen(settings).settings(settings, "x.yaml")["inputs"]["logbook"]["files"] == [
        {
            "unless": {"vessel": ["withheld label 1"]},
            "vessel_codes": {"withheld label 3": "withheld label 2"},
        }
    ]
    assert screen(settings, "public").settings(settings, "x.yaml") == settings


def test_a_path_and_a_message_are_reworded_and_any_other_label_is_an_error():
    notes = TABLES["power/notes"].conform(
        pd.DataFrame({"level": ["note"], "message": "See logs/Karumba.csv, line 3: SKP701."})
    )
    (message,) = screen({}).tables({"power/notes": notes})["power/notes"]["message"]
    assert message == "See withheld file 1, line 3: [withheld]."
    with pytest.raises(DisclosureError, match=r'x.yaml, sensitivities.no_karumba: "karumba" is'):
        screen({}).settings({"sensitivities": {"no_karumba": {}}}, "x.yaml")
    with pytest.raises(DisclosureError, match='series, column "series": "skp701" is'):
        screen({}).tables({"power_review/series": pd.DataFrame({"series": ["skp701"]})})


def test_a_table_that_the_report_only_counts_may_list_vessels():
    landings = pd.DataFrame({"vessel": ["KARUMBA"], "outcome": ["agrees"]})
    (shown,) = screen({}).tables({"reconcile/landings": landings}).values()
    assert shown.to_numpy().tolist() == [["[withheld]", "agrees"]]


def test_a_public_copy_has_the_digits_that_the_report_prints():
    values = [0.0012345, 2.71828, 345.678, 12345.678, float("nan")]
    table = pd.DataFrame({"year": 2019, "catch_t": values, "boat_days": values})
    short = [0.00123, 2.72, 346, 12346]
    assert list(rounded("risk/decision", table)["catch_t"].dropna()) == short
    disclosed = rounded("disclosure/annual", table).dropna()
    assert list(disclosed["catch_t"]) == [0, 2.7, 345.7, 12345.7]
    assert list(disclosed["boat_days"]) == values[:4]
