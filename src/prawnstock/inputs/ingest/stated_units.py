"""A unit that a file states outside its header: in a number format, or in a column's metadata."""

import re
from collections.abc import Iterable

from prawnstock.engine.wording import listed, quoted
from prawnstock.inputs.ingest.quantities import KG_PER, unit_in
from prawnstock.inputs.ingest.remarks import Source

_SPELLINGS = {
    "g": r"g|gr|grams?",
    "kg": r"kilogram(?:me)?s?|kilo|кг|公斤",
    "t": r"mt|metric[ _]ton(?:ne)?s?",
    "hours": r"h|hrs?|hours?|horas?|heures?|std|uur|timer|h(?:ours?|rs?)? ?m(?:in)?",
    "days": r"d|days?|nights?|boat[ _-]?days?|d[ií]as?|jours?|tage?",
    "degrees": r"deg(?:rees?)?(?:[ _]?(?:n|e|north|east))?|decimal[ _]degrees?",
    "mm": r"mm|millimet(?:re|er)s?",
    "ha": r"ha|hectares?",
    "km2": r"km\^?[2²]|sq\.? ?km|square[ _]kilomet(?:re|er)s?",
    "%": r"%|per ?cent",
}
_SHARES = ("cv", "coverage", "subsample")


def check_units(source: Source, stated: Iterable[str]) -> None:
    """Stop or caution if a stated unit is not the one that the column is read in."""
    units = sorted({_unit(words) for words in stated if words.strip()})
    field, caution = source.field, source.remarks.caution
    if field.kind in KG_PER:
        _check_mass(source, units)
    elif (wanted := _unit_of(source)) and (others := [unit for unit in units if unit != wanted]):
        caution(
            f"Values in {source} are marked as {_named(others)}, but are read as {wanted}. "
            "Convert them, or remove the mark if it is wrong."
        )
    elif field.name in _SHARES and "%" in units:
        caution(f"Values in {source} are percentages, but are read as shares. Divide them by 100.")
    elif len(units) > 1:  # not named, since they may be parts of vessels' names
        caution(
            f"Values in {source} are marked with different units or prefixes, but only their "
            "numbers are read. Write them all in one way."
        )


def _check_mass(source: Source, units: list[str]) -> None:
    setting, standard = source.file.mass_unit, source.field.kind
    others = [unit for unit in units if unit != (setting or standard)]
    if not others:
        return
    marked, settable = _named(units), len(units) == 1 and units[0] in KG_PER
    if setting is None and set(others) & {*KG_PER, "g"}:
        raise source.refusal(
            f"the file marks its values as {marked}, but they would be read as {standard}. "
            + (
                f"Set mass_unit to {units[0]}, or to {standard} if the mark is wrong."
                if settable
                else f"Convert them all to {standard}, and remove the other marks."
            )
        )
    chosen = settable and setting == standard  # as the refusal offers
    (source.remarks.note if chosen else source.remarks.caution)(
        f"Values in {source} are marked as {marked}, but are read as {setting or standard}."
        + ("" if chosen else " Correct the values or mass_unit, or remove a mark that is wrong.")
    )


def _unit(words: str) -> str:
    words = words.strip(" .()[]").lower()
    known = (unit for unit, spelt in _SPELLINGS.items() if re.fullmatch(spelt, words))
    return next(known, None) or unit_in(words) or words


def _unit_of(source: Source) -> str | None:
    if source.is_label:
        return None
    if source.field.kind in ("latitude", "longitude"):
        return "degrees"
    if source.counts_days or source.counts_hours:
        return "days" if source.counts_days else "hours"
    ending = source.field.name.rpartition("_")[2]
    return ending if ending in ("hours", "mm", "ha", "km2") else None


def _named(units: list[str]) -> str:
    return listed(quoted(unit, 20) for unit in units[:5])
