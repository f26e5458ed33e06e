"""What to do about a finding, in settings that can be pasted."""

import numpy as np
import pandas as pd

from prawnstock.engine.wording import as_yaml
from prawnstock.inputs.ingest.quantities import KG_PER
from prawnstock.inputs.ingest.screening.finding import Finding
from prawnstock.inputs.ingest.screening.sources import Sources

# A unit is named if it would bring the values within this factor of the usual.
NEAR_UNIT = {"lb": 1.7, "kg": 1.7, "t": 4}
MOST_IN_CARTON = 50
_TIMES: dict[str, dict[str, float]] = {
    "hours": {"minutes": 60, "days": 1 / 24},
    "effort.days": {"hours": 24, "weeks": 1 / 7},
    "effort": {"minutes for hours, or hours for days": 38},
}
_PLAIN = {
    "slip": "Look for a slipped decimal point or an extra digit, and correct it.",
    "zeros": "If nothing was recorded, leave those cells empty instead.",
    "repeats": "If one value was copied down or stands for unknown, correct or empty those cells.",
}


def remedy(finding: Finding, column: str, named: pd.DataFrame, sources: Sources) -> str:
    """`named` has the finding's records."""
    name = f"inputs.{sources.account.spec.name}"
    files = [sources.account.files[number].file for number in named["file"].unique()]
    if finding.kind == "code":
        codes = dict.fromkeys([*(c for file in files for c in file.missing), _short(finding.code)])
        return f"If it is a code, set missing: [{', '.join(map(as_yaml, codes))}] under {name}."
    if finding.kind in _PLAIN:
        return _PLAIN[finding.kind]
    if column != "catch_kg":
        units = _TIMES[column].items()
        unit = next((u for u, size in units if abs(np.log(finding.factor / size)) < 0.7), None)
        if unit == "minutes":
            return "If it is in minutes, convert it; or, for a whole file, set hours_unit: minutes."
        return f"If it is in {unit or 'another unit'}, convert it in the file."
    read_as = files[0].mass_unit or "kg"
    for unit, near in NEAR_UNIT.items():
        left = finding.factor * KG_PER[unit] / KG_PER[read_as]
        if unit != read_as and 1 / near < left < near:
            return f"If it is in {unit}, {_converting(finding, named, sources, unit)}."
    cartons = 1 / MOST_IN_CARTON < finding.factor < 1
    cause = "a count of cartons or baskets" if cartons else "in another unit, or scaled by mistake"
    return f"If it is {cause}, convert it in the file."


def _converting(finding: Finding, named: pd.DataFrame, sources: Sources, unit: str) -> str:
    """How to read these records, and no others, in another unit."""
    records, name = sources.records, f"inputs.{sources.account.spec.name}"
    first = sources.account.files[named["file"].iloc[0]]
    within, keys = records["file"].isin(named["file"].unique()), {}
    if finding.kind == "vessel_unit":
        own = within & (records["vessel"] == named["vessel"].iloc[0])
        if own.sum() < within.sum():
            keys[first.headers["vessel"]] = as_yaml(named["vessel"].iloc[0])
        within = own
    if within.sum() > len(named):
        if "date" not in records:
            keys[first.headers["year"]] = _listed(list(map(str, named["year"].unique())))
        elif not isinstance(first.file.columns.get("date"), list):
            keys[first.headers["date"]] = _listed(_spans(named))
        else:  # the parts of a date can be picked only by whole years
            years = named["date"].dt.year.unique()
            if records["date"][within].dt.year.isin(years).sum() > len(named):
                return f"move these rows to a file of their own, with mass_unit: {unit}"
            keys["year"] = _listed(list(map(str, years)))
    if not keys:
        return f"set mass_unit: {unit} on that file under {name}"
    chosen = "{" + ", ".join(f"{as_yaml(key)}: {value}" for key, value in keys.items()) + "}"
    return (
        f"list the file twice under {name}.files: once with unless: {chosen}, and once with "
        f"where: {chosen} and mass_unit: {unit}"
    )


def _spans(named: pd.DataFrame) -> list[str]:
    """The months from first to last, for each run of years."""
    runs = (named["year"].diff() > 1).cumsum()
    spans = named.groupby(runs)["date"].agg(["min", "max"]).itertuples(index=False)
    return [f"{first:%Y-%m}..{last:%Y-%m}" for first, last in spans]


def _listed(values: list[str]) -> str:
    return values[0] if len(values) == 1 else f"[{', '.join(values)}]"


def _short(number: float) -> float:
    return int(number) if number.is_integer() else number
