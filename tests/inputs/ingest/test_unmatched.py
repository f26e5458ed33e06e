"""The vessels that the gear file lacks, and their likely codes there."""

import pandas as pd
import pytest

from prawnstock.inputs.ingest.unmatched import unmatched_vessels


def said(fished, geared):
    days, gear = (
        pd.DataFrame(
            [(v, y) for v, years in own.items() for y in years], columns=["vessel", "year"]
        )
        for own in (fished, geared)
    )
    lines = unmatched_vessels(days.assign(in_region=True), gear.assign(hp=1, imputed=""), "logbook")
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("new", "old", "gear_years", "suggested"),
    [
        ("SEASTARR", "SEASTAR", [2000], True),
        ("FV-069", "V069", [2000], True),
        ("B700", "A123", [2000, 2001, 2002], True),  # its gear goes on after its fishing stops
        ("V069", "V009", [2000], False),  # just the next boat in a register
    ],
)
def test_a_match_needs_a_like_name_or_idle_gear(new, old, gear_years, suggested):
    text = said({new: [2001, 2002], old: [2000], "X": [2001, 2002]}, {old: gear_years, "X": [2001]})
    assert f'"{new}": 50% of the effort in 2001-2002.' in text
    assert (f'{{"{new}": "{old}"}}' in text) == suggested


def test_two_codes_that_fish_side_by_side_are_two_boats():
    years = [2001, 2002]
    assert "Is it" not in said({"SEASTAR": years, "SEASTARR": years}, {"SEASTAR": years})
