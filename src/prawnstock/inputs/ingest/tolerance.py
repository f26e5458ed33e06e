"""How much may be set aside before the run stops."""

import re

import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import counted, few_or_roughly, listed, year_ranges
from prawnstock.inputs.ingest.account import Account
from prawnstock.inputs.settings import IngestSettings

# A year is judged on its own once this many of its rows are set aside.
ROWS_TO_JUDGE_A_YEAR = 20


def excesses(
    account: Account, rejected: pd.DataFrame, settings: IngestSettings, notes: Notes
) -> list[str]:
    """The reasons to stop, if any. Losses within the limits are noted for the report."""
    spec = account.spec
    paths = [file.file.path for file in account.files]
    where = listed(paths) if len(paths) < 4 else f"inputs.{spec.name}"
    rejected = rejected[rejected["file"].isin(paths)]
    if values := (rejected["set_aside"] == "value").sum():
        if spec.strict:
            return [f"{where}: every value of this table is needed. Correct the faults above."]
        notes.note(
            f"Left out of rows that are otherwise used, in {where}: "
            f"{few_or_roughly(values, 'faulty value')}."
        )
    if not account.set_aside:
        return []
    lost = pd.concat(account.set_aside)
    if spec.strict:
        return [f"{where}: every row of this table is needed. Correct the faults above."]

    reasons = []
    if (share := len(lost) / account.records) > settings.max_rejected_share:
        reasons.append(
            f"{where}: {len(lost):,} of {counted(account.records, 'row')} ({share:.1%}) are set "
            f"aside, and the limit is {settings.max_rejected_share:.1%}. Correct them, or raise "
            "ingest.max_rejected_share."
        )
    if spec.name != "logbook":
        (notes.caution if spec.name == "grid" else notes.note)(
            f"Set aside from {where} as faulty or conflicting: {counted(len(lost), 'row')}."
        )
        return reasons

    if (
        share := account.tonnes_of(lost) / (account.tonnes or 1)
    ) > settings.max_rejected_catch_share:
        reasons.append(
            f"{where}: the rows that are set aside hold {share:.1%} of the catch, and the limit "
            f"is {settings.max_rejected_catch_share:.1%}. Correct them, or raise "
            "ingest.max_rejected_catch_share."
        )
    lost_by_year = _years(account, lost, rejected).value_counts()
    kept = account.rows["date"].dt.year.value_counts().reindex(lost_by_year.index, fill_value=0)
    gutted = (lost_by_year >= ROWS_TO_JUDGE_A_YEAR) & (
        lost_by_year > settings.max_rejected_share_of_year * (lost_by_year + kept)
    )
    if gutted.any():
        reasons.append(
            f"{where}: over {settings.max_rejected_share_of_year:.0%} of the rows of "
            f"{year_ranges(gutted.index[gutted])} are set aside. If those years are written "
            "differently, give them a file of their own; or raise "
            "ingest.max_rejected_share_of_year."
        )
    last = account.rows["date"].max().year
    recent = lost_by_year[lost_by_year.index >= last].sum() if len(account.rows) else 0
    notes.caution(
        f"Set aside from the logbook as faulty or conflicting: {counted(len(lost), 'row')}, "
        f"{recent or 'none'} of them dated {last} or later. Their catch and effort are not counted."
    )
    return reasons


def _years(account: Account, lost: pd.DataFrame, rejected: pd.DataFrame) -> pd.Series:
    """The year of each lost row, guessed from the text where the date could not be read."""
    years = list(lost["date"].dropna().dt.year)
    for file in account.files:
        faults = rejected[
            (rejected["file"] == file.file.path) & (rejected["column"] == file.headers["date"])
        ]
        start = file.file.two_digit_years_from
        for text in faults["value"]:
            if match := re.search(r"(?<!\d)(?:19|20)\d\d(?!\d)", text):
                years.append(int(match[0]))
            elif re.fullmatch(r"\s*[2-6][0-9]{4}([.,][0-9]+)?\s*", text):
                years.append(1900 + int(int(text.strip()[:5]) / 365.25))
            elif match := re.search(r"[-/. ]([0-9]{2})(?: |$)", text):
                years.append(start + (int(match[1]) - start) % 100)
    return pd.Series(years, dtype=int)
