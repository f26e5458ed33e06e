"""Screens each input that has vessels' catches, and gathers the findings."""

import hashlib
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from prawnstock.engine.tables import TABLES, Notes
from prawnstock.engine.wording import listed, roughly
from prawnstock.inputs.effort import EFFORT_DAYS
from prawnstock.inputs.ingest.account import Account
from prawnstock.inputs.ingest.screening import messages
from prawnstock.inputs.ingest.screening.checks import check
from prawnstock.inputs.ingest.screening.effects import Totals
from prawnstock.inputs.ingest.screening.finding import Finding
from prawnstock.inputs.ingest.screening.fleet import Fleet, Measure
from prawnstock.inputs.ingest.screening.records import suspects_of, without
from prawnstock.inputs.ingest.screening.remedies import remedy
from prawnstock.inputs.ingest.screening.sources import Sources
from prawnstock.inputs.settings import ScreeningSettings

_TABLES = ("findings", "suspects", "screening")


class Screening:
    """The findings of one ingestion."""

    def __init__(self, settings: ScreeningSettings, notes: Notes) -> None:
        self._settings, self._notes = settings, notes
        self._parts: dict[str, list[pd.DataFrame]] = {name: [] for name in _TABLES}
        self._verdicts = dict.fromkeys(settings.leave_out, "left_out")
        self._verdicts |= dict.fromkeys(settings.accept, "accepted")
        self._idle = dict.fromkeys(self._verdicts)

    def screen(
        self, account: Account, table: pd.DataFrame, outside: Mapping[str, pd.Series] | None = None
    ) -> pd.DataFrame:
        """An input's finished table, less any records that the settings ask to leave out."""
        has_catches = "vessel" in table and account.spec.mass == "catch_kg"
        if not (self._settings.enabled and has_catches and len(table)):
            return table
        rows = table if "line" in table else _in_time_order(account.rows)
        fleet = Fleet(rows)
        sources = Sources(account, rows, fleet.years.key)
        doubted, unwanted = np.zeros(len(fleet), bool), {}
        for measure in _measures(account, rows):
            if not (found := check(fleet, measure, sources, doubted, outside or {})):
                continue
            named = self._enter(found, fleet, measure, sources)
            unwanted[measure.column] = named["row"][named["status"] == "left_out"].to_numpy()
            # The others are judged for each unit of it, and so would be out of line too.
            doubted[named["row"]] |= measure.column in (EFFORT_DAYS, "effort")
        return without(table, unwanted, sources)

    def tables(self) -> dict[str, pd.DataFrame | None]:
        """`findings`, `suspects` and `screening`. It makes the notes, so call it once."""
        if not self._settings.enabled:
            self._notes.note(
                "Catch and effort are not screened: ingest.screening.enabled is false."
            )
        elif self._idle:
            self._notes.note(
                f"Under ingest.screening, nothing that was found matches {listed(self._idle)}."
            )
        if not self._parts["findings"]:
            return dict.fromkeys(_TABLES)
        tables = {name: pd.concat(parts, ignore_index=True) for name, parts in self._parts.items()}
        years = tables["screening"]
        for material, message in messages.shared(years):
            (self._notes.caution if material else self._notes.note)(message)
        tables["screening"] = years.assign(
            rows=[roughly(rows, "row") for rows in years["rows"]],
            effect=[
                float(f"{share:.1g}") if abs(share) >= 0.005 else 0 for share in years["effect"]
            ],
        )
        return {name: own[list(TABLES[f"ingest/{name}"].columns)] for name, own in tables.items()}

    def _enter(
        self, found: list[Finding], fleet: Fleet, measure: Measure, sources: Sources
    ) -> pd.DataFrame:
        """Add a column's findings to the tables, and return their rows."""
        found = sorted(found, key=lambda finding: finding.rows.min())
        about = {"input": sources.account.spec.name, "column": measure.column}
        first = sum(map(len, self._parts["findings"])) + 1
        keys = [_key(finding, fleet, measure) for finding in found]
        findings = pd.DataFrame(
            {
                "finding": range(first, first + len(found)),
                "kind": [finding.kind for finding in found],
                "status": list(map(self._status, keys)),
            }
        )
        named = findings.take(np.repeat(findings.index, [own.rows.size for own in found])).assign(
            row=np.concatenate([finding.rows for finding in found]),
            expected=np.concatenate([finding.expected for finding in found]),
            code=np.concatenate([np.full(own.rows.size, own.code) for own in found]),
        )
        named = named.assign(expected=named["expected"].fillna(0)).reset_index(drop=True)
        suspects = suspects_of(named, fleet, measure, sources)

        totals = Totals(fleet, measure.values)
        gross = totals.effects(named, ["status"]).set_index(["status", "year"])["gross"]
        material = (gross >= self._settings.material_share).rename("material")
        counts = suspects.groupby(["kind", "status", "year"]).size().rename("rows")
        years = totals.effects(named, ["kind", "status"]).join(material, on=["status", "year"])
        self._parts["screening"].append(years.join(counts, on=counts.index.names).assign(**about))

        effects = totals.effects(named, ["finding", "status"]).join(material, on=["status", "year"])
        entries = []
        for finding, key, (_, records), (_, own) in zip(
            found, keys, suspects.groupby("finding"), effects.groupby("finding"), strict=True
        ):
            advice = {
                "open": f"{remedy(finding, measure.column, records, sources)} Or list {key} under "
                "ingest.screening.accept if it is real, or under leave_out.",
                "accepted": "It is accepted as real.",
                "left_out": "It is left out, as the settings ask.",
            }
            vessels = records["vessel"].unique()
            entries.append(
                {
                    "vessel": vessels[0] if len(vessels) == 1 else None,
                    "first_year": own["year"].min(),
                    "last_year": own["year"].max(),
                    "rows": len(records),
                    "material": own["material"].any(),
                    "message": f"{messages.place(records, measure.column, sources)}: the "
                    f"{messages.noun(measure.column)} {finding.evidence}. "
                    f"{messages.effect(own, measure.column)} {advice[own['status'].iloc[0]]}",
                }
            )
        self._parts["findings"].append(findings.join(pd.DataFrame(entries)).assign(**about))
        paths = sources.account.paths_of(suspects)
        self._parts["suspects"].append(suspects.assign(file=paths, **about))
        return named

    def _status(self, key: str) -> str:
        """By the entry of the settings that matches it most closely."""
        parts = key.split("-")
        entries = ["-".join(parts[:count]) for count in (3, 2, 1)]
        for entry in entries:
            self._idle.pop(entry, None)
        return next((self._verdicts[entry] for entry in entries if entry in self._verdicts), "open")


def _in_time_order(rows: pd.DataFrame) -> pd.DataFrame:
    keys = ["date", "vessel"] if "date" in rows else ["year", "month"]
    return rows.sort_values(keys, kind="stable", na_position="first")


def _measures(account: Account, rows: pd.DataFrame) -> Iterator[Measure]:
    per = None
    for column in rows.columns.intersection([EFFORT_DAYS, "effort"]):
        per = rows[column].to_numpy(float)
        # A file of single days has no such column, and says nothing of how long trips are.
        given = np.array([column in file.headers for file in account.files])
        yield Measure(column, np.where(given[rows["file"]], per, np.nan))
    for column in ("hours", "catch_kg"):
        if column in rows and rows[column].notna().any():
            yield Measure(column, rows[column].to_numpy(float), per)


def _key(finding: Finding, fleet: Fleet, measure: Measure) -> str:
    """A name for the settings, as slip-2021-3fa, that tells no vessel and outlasts a new export."""
    row = finding.rows.min()
    year = fleet.first_year + fleet.years.key[row]
    vessel = fleet.rows["vessel"].iloc[row]
    first = f"{measure.column} {vessel} {fleet.time[row]} {measure.values[row]:.6g}"
    return f"{finding.kind}-{year}-{hashlib.sha256(first.encode()).hexdigest()[:3]}"
