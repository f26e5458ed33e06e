"""The survey indices that the model is fitted to: those supplied, or those of the trawls."""

from collections.abc import Callable

import pandas as pd

from prawnstock.engine.tables import TABLES, Notes
from prawnstock.engine.wording import listed, year_ranges
from prawnstock.errors import InputError, SettingsError
from prawnstock.stocks.size_structured.model import SURVEYS
from prawnstock.stocks.size_structured.settings import TWO_SOURCES, SizeStructuredSettings

_SOURCES = {"input": "ingest/surveys", "trawls": "surveys/indices"}


def indices_of(
    name: str,
    read: Callable[[str], pd.DataFrame | None],
    settings: SizeStructuredSettings,
    notes: Notes,
) -> pd.DataFrame:
    """A species' rows, with the columns of `ingest/surveys`."""
    chosen = settings.surveys_from
    found = {
        source: rows
        for source, table in _SOURCES.items()
        if chosen in (None, source) and (rows := read(table)) is not None and len(rows)
    }
    if len(found) > 1:
        raise SettingsError(f"In this study, {TWO_SOURCES}.")
    if chosen and not found:
        raise SettingsError(f"size_structured.surveys_from is {chosen}, which the study lacks.")
    empty = TABLES["ingest/surveys"].empty()
    rows = next(iter(found.values()), empty)
    rows = rows[rows["species"] == name]
    return (_usable(name, rows, notes) if "trawls" in found else rows)[list(empty)]


def _usable(name: str, rows: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    if others := sorted(set(rows["survey"]) - set(SURVEYS)):
        notes.note(f"The model has no place for the {name} indices of {listed(others)} surveys.")
    rows = rows[rows["survey"].isin(SURVEYS)]
    usable = (rows["index"] > 0) & rows["cv"].notna()
    if not usable.any():
        raise InputError(
            f"inputs.survey_trawls gives no {name} index above 0 with a CV, from the "
            f"{' or '.join(SURVEYS)} survey. The model has none to fit."
        )
    zero = rows["index"] == 0
    for chosen, what in [
        (zero, "is 0, which the model cannot fit. So it does not see how few prawns there were"),
        (~usable & ~zero, "is not fitted, since the trawls give no index with a CV"),
        (usable & (rows["sampled_share"] < 1), "is partly filled in, for strata with no trawl"),
    ]:
        for survey, years in rows[chosen].groupby("survey")["year"]:
            notes.caution(f"The {name} {survey} index of {year_ranges(years)} {what}.")
    return rows[usable]
