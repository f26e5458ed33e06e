"""One fishery's tables and settings with no vessel or person named in them."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import pandas as pd

from prawnstock.engine.settings.texts import texts_of, with_texts
from prawnstock.engine.tables import Tables, is_confidential
from prawnstock.errors import PrawnstockError
from prawnstock.report.sharing.labels import Labels
from prawnstock.report.sharing.rounding import rounded

Settings = TypeVar("Settings")
WITHHELD = "withheld"
# What it is made from.
NEEDS = ("ingest/files", "ingest/labels")
_IDENTIFYING = re.compile(
    r"(vessel|boat|skipper|master|captain|owner|operator|licen[cs]e)_?(name|id|no|number|code)?",
    re.IGNORECASE,
)
# The columns in which prawnstock repeats a user's words. A label elsewhere in a table that is
# shared is a fault. The other tables, which a report only summarises, may list vessels.
_PROSE = ("message", "reason", "failure", "detail", "cause", "changes", "term", "file")


class DisclosureError(PrawnstockError):
    """Something that was about to be made public names a vessel or a person."""


class Screen:
    """A term that picks out a vessel, and a path that names one, are replaced by an alias."""

    def __init__(self, tables: Tables, settings: Mapping[str, Any]) -> None:
        """`settings` are sections by name, as models or as plain values."""
        files, found = (tables[name] for name in NEEDS)
        texts = list(texts_of(settings))

        def listed(prefix: str) -> set[str]:
            return {text for key, text in texts if key.startswith(prefix)}

        closed = files[files["access"] != "public"]
        self.closed_files = set(closed["file"])
        """Of two inputs that share a file, the stricter decides."""
        columns = {name for name in found["column"] if _IDENTIFYING.fullmatch(name)}
        columns = (columns - listed("power_review.show_levels") | {"vessel"}) | listed(
            "confidentiality.identifying"
        )
        secret = found[found["column"].isin(columns) & found["input"].isin(closed["input"])]
        harmless = listed("confidentiality.harmless")
        others = {*found.loc[found["column"] == "region", "label"], *listed("species.")}
        self.labels = Labels(secret["column"], secret["label"], harmless | others)

        formulas = {
            key: text
            for key, text in texts
            if _last(key) in ("formula", "catch") and self.labels.singles_out(text)
        }
        beside = {key.removesuffix("formula") + "name" for key in formulas}
        self._terms = _numbered("formula", sorted(formulas.values())) | _numbered(
            "term", sorted(text for key, text in texts if key in beside)
        )
        paths = [*files["file"], *(text for key, text in texts if _last(key) == "path")]
        self._paths = _numbered("file", filter(self.labels.fault, paths))
        self._harmless = _numbered("word", sorted(harmless))
        # Any of these may be a vessel's code, even one that is a number or is in no table.
        picking = (text for key, text in texts if _picks_rows(key) in set(closed["input"]))
        self._chosen = _numbered("label", sorted(picking))

    @property
    def aliases(self) -> dict[str, str]:
        """What each text is replaced by."""
        return self._terms | self._paths | self._harmless | self._chosen

    def path(self, path: str) -> str:
        return self._paths.get(path, path)

    def settings(self, settings: Settings, place: str) -> Settings:
        """With the aliases in. A label that is left is an error, since only its user can say it."""

        def alias(key: str, text: str) -> str:
            if key.startswith("confidentiality.harmless"):
                return self._harmless[text]
            if _picks_rows(key):
                return self._chosen.get(text, text)
            named = _last(key) in ("formula", "catch", "name")
            return self._terms.get(text, text) if named else self.path(text)

        screened = with_texts(settings, alias)
        for key, text in texts_of(screened, keys=True):
            self.check(text, f"{place}, {key}")
        return screened

    def tables(self, tables: Tables) -> Tables:
        """Without labels, the digests of confidential files, or the effect of a withheld term."""
        tables = dict(tables)
        if (files := tables.get("ingest/files")) is not None:
            closed = files["file"].isin(self.closed_files)
            tables["ingest/files"] = files.assign(sha256=files["sha256"].mask(closed, WITHHELD))
        if (effects := tables.get("power/coefficients")) is not None:
            own = effects["term"].map(self.labels.singles_out).astype(bool)
            tables["power/coefficients"] = effects[~own]
        if (terms := tables.get("power_review/terms")) is not None:
            steps = terms.loc[terms["term"].isin(self._terms), "step"]
            for name in {"power_review/levels", "power_review/distribution"} & set(tables):
                tables[name] = tables[name][~tables[name]["step"].isin(steps)]
        return {name: self._reworded(name, table) for name, table in tables.items()}

    def copies(self, tables: Tables) -> Tables:
        """The same, rounded: what a public release or export has of these tables."""
        return {name: rounded(name, table) for name, table in self.tables(tables).items()}

    def check(self, text: str, place: str) -> None:
        """Stop if this text, which is about to be made public, has a label."""
        if fault := self.labels.fault(text):
            raise DisclosureError(
                f"{place}: {fault}, so nothing was written for sharing. Remove it or, if it means "
                "something else there, list it in confidentiality.harmless."
            )

    def check_lines(self, text: str, place: str) -> None:
        """The same for a file, with the line."""
        if self.labels.fault(text):
            for number, line in enumerate(text.splitlines(), 1):
                self.check(line, f"{place}, line {number}")

    def check_values(self, values: Any, place: str) -> None:
        """The same for nested values, and their keys."""
        for text, key in {text: key for key, text in texts_of(values, keys=True)}.items():
            self.check(text, f"{place}, {key}")

    def check_table(self, table: pd.DataFrame, place: str) -> None:
        for column, values in table.select_dtypes("str").items():
            for text in values.dropna().unique():
                self.check(text, f'{place}, column "{column}"')

    def _reworded(self, name: str, table: pd.DataFrame) -> pd.DataFrame:
        changed, texts = {}, table.select_dtypes("str").columns
        for column in texts if is_confidential(name, False) else texts.intersection(_PROSE):
            words = {text: self._masked(text) for text in table[column].dropna().unique()}
            if any(old != new for old, new in words.items()):
                changed[column] = table[column].map(words).astype("str")
        table = table.assign(**changed) if changed else table
        self.check_table(table, f"The table {name}")
        return table

    def _masked(self, text: str) -> str:
        whole = self._terms | self._paths
        for own in sorted(whole, key=len, reverse=True):
            text = re.sub(rf"(?<!\w){re.escape(own)}(?!\w)", whole[own], text)
        return self.labels.masked(text)


def _picks_rows(key: str) -> str | None:
    """The input whose rows this setting picks by their labels, if it does."""
    found = re.search(r"\binputs\.(\w+)\.files\.\d+\.(?:where|unless|vessel_codes)\.", key)
    return found[1] if found else None


def _last(key: str) -> str:
    return key.rpartition(".")[2]


def _numbered(kind: str, texts: Iterable[str]) -> dict[str, str]:
    return {text: f"{WITHHELD} {kind} {i}" for i, text in enumerate(dict.fromkeys(texts), 1)}
