"""Which of a file's columns is which, and how they are written."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from prawnstock.commands.starting.answers import Answers, Question
from prawnstock.commands.starting.plan import Line
from prawnstock.commands.starting.roles import ROLES, mass_unit_of, role_of
from prawnstock.engine.settings.files import DATE_ORDERS, InputFile
from prawnstock.engine.study import validate
from prawnstock.engine.wording import counted, quoted
from prawnstock.errors import InputError, PrawnstockError
from prawnstock.inputs.fields import Field, Kind
from prawnstock.inputs.ingest import Preview

NONE = "none"
MASS_UNITS = ("kg", "t", "lb", "kt")
# No other column may take the place of one that is named for these, and cannot be read.
_VITAL = ("vessel", "year", "catch", "days", "hours", "effort", "index", "species")
_JOINED = ("date", "latitude", "longitude", "index", "effort", "catch")


class Columns:
    """A user's file, and what has been settled about it."""

    def __init__(self, source: Path, answers: Answers) -> None:
        self.source, self.answers = source, answers
        self.settings: list[Line] = []
        """Those of the file that every input from it needs."""
        self.used: set[str] = set()
        self._reading: dict[str, Any] = {}
        self.preview = self._open()
        self._suggested = {h: role_of(column) for h, column in self.preview.columns.items()}
        self._show()
        for header, reason in self.preview.unreadable.items():
            if any(ROLES[role].named_in(header) and not self.said(role) for role in _VITAL):
                raise InputError(reason)
            answers.tell(f"Left out: {reason}")
        while answers.at_terminal and (
            pair := answers.reply("Enter to go on, or correct one, as vessel=HEADER: ")
        ):
            self._correct(pair)

    def _open(self) -> Preview:
        def opened(**settings: str) -> Preview:
            self.settings = [Line(key, value) for key, value in settings.items()]
            return Preview(validate({"path": str(self.source), **settings}, InputFile, "--answer"))

        given = {
            key: answer
            for key in ("sheet", "encoding")
            if (answer := self.answers.one(Question(key, ""), unclear=False))
        }
        try:
            return opened(**given)
        except InputError as error:
            # The reader's own message names the setting that it needs, and the choices.
            needed = re.search(r"[Ss]et (?:its )?(sheet|encoding)\b", str(error))
            if not needed or needed[1] in given:
                raise
            if answer := self.answers.one(Question(needed[1], str(error))):
                return opened(**given, **{needed[1]: answer})
            raise InputError(f"{error} Here, that is --answer {needed[1]}=NAME.") from None

    def _correct(self, pair: str) -> None:
        role, _, header = (part.strip() for part in pair.partition("="))
        try:
            Question("a column's role", "", list(ROLES)).understood(role)
            self._question(role.lower(), list(self.preview.columns)).understood(header)
        except PrawnstockError as error:
            self.answers.tell(str(error))
        else:
            self.answers.add(f"{role.lower()}={header}")
            self._show()

    def _question(self, role: str, headers: Sequence[str], text: str = "") -> Question:
        text = (
            text
            or f"Which column is {ROLES[role].about}?"
            + " Join several with +, to sum them." * (role == "catch")
        )
        return Question(role, text, headers, [*self.preview.columns, NONE], role in _JOINED)

    def said(self, role: str) -> list[str]:
        """The user's own word on a role."""
        return self.answers.given(self._question(role, list(self.preview.columns)))

    def candidates(self, role: str) -> list[str]:
        """The columns that the user named for it, or else those that suggest it."""
        if said := self.said(role):
            return [header for header in said if header != NONE]
        return [header for header in self._unclaimed() if self._suggested[header] == role]

    def _unclaimed(self) -> list[str]:
        claimed = {header for role in ROLES for header in self.said(role)}
        return [header for header in self.preview.columns if header not in claimed]

    def possible(self, role: str) -> list[str]:
        """The columns that suggest nothing, and whose values would do."""
        return [
            header
            for header in self._unclaimed()
            if not self._suggested[header]
            and header not in self.used
            and ROLES[role].fits(self.preview.columns[header])
        ]

    def _show(self) -> None:
        taken = {}
        for name, role in ROLES.items():
            headers = self.candidates(name)
            doubt = "perhaps " * (len(headers) > 1 and not self.said(name))
            for header in headers:
                unit = mass_unit_of(header) if name == "catch" else None
                taken[header] = f"{doubt}{role.about}" + (f", in {unit}" if unit else "")
        rows = [("Column", "Example", "Taken as")] + [
            (quoted(header, 30)[1:-1], quoted(column.example, 24)[1:-1], taken.get(header, "-"))
            for header, column in self.preview.columns.items()
        ]
        wide = [max(len(row[i]) for row in rows) for i in (0, 1)]
        self.answers.tell(
            f"{self.source}: {counted(self.preview.rows, 'row')} of {self.preview.read_as}.\n"
            + "\n".join(f"  {a:{wide[0]}}  {b:{wide[1]}}  {c}" for a, b, c in rows)
        )

    def choose(
        self, role: str, needed: bool = False, among: Sequence[str] | None = None, text: str = ""
    ) -> Line | None:
        """A role's column. Its value is a blank, with a note, if that is left open."""
        headers = list(self.candidates(role) if among is None else among)
        if self.said(role) or (len(headers) == 1 and not text):
            chosen = self.candidates(role) if self.said(role) else headers
        elif headers := headers or (self.possible(role) if needed else []):
            question = self._question(role, headers, text)
            if not (chosen := self.answers.ask(question)):
                self.used |= set(headers) if self.candidates(role) else set()
                return Line(role, question.blank, re.split(r"(?<=\?) ", question.text)[0])
            chosen = [header for header in chosen if header != NONE]
        else:
            chosen = []
        return self.take(role, chosen) if chosen else None

    def take(self, role: str, headers: Sequence[str]) -> Line:
        self.used |= set(headers)
        return Line(role, headers[0] if len(headers) == 1 else list(headers))

    def headers_of(self, line: Line | None) -> list[str]:
        """Those that a line names: none, if it is a blank."""
        named = [] if not line else line.value if isinstance(line.value, list) else [line.value]
        return [header for header in named if header in self.preview.columns]

    def read(self, **wanted: tuple[Kind, Line | None]) -> pd.DataFrame:
        """Those that are settled, typed. It asks for any setting that the reader needs for them."""
        fields = {
            Field(name, kind): headers
            for name, (kind, line) in wanted.items()
            if (headers := self.headers_of(line))
        }
        dates = {field: headers for field, headers in fields.items() if field.kind == "date"}
        others = {field: headers for field, headers in fields.items() if field not in dates}
        orders = Question(
            "date_format", "Which comes first in a date?", DATE_ORDERS[:2], DATE_ORDERS
        )
        marks = Question("decimal", "Which is the decimal mark?", ['"."', '","'], [".", ","])
        parts = [self._settled(dates, orders), self._settled(others, marks)]
        return pd.concat(parts, axis=1)

    def _settled(self, fields: dict[Field, list[str]], question: Question) -> pd.DataFrame:
        if not fields:
            return pd.DataFrame()
        reading = self.preview.read(fields, **self._reading)
        if question.key in self._reading:
            return reading.rows
        if reading.doubts:
            self.answers.tell(reading.doubts[0])
        answer = self.answers.one(question, unclear=bool(reading.doubts))
        if not (answer or reading.doubts):
            return reading.rows
        self._reading[question.key] = (answer or question.choices[0]).strip('"')
        settled = Line(question.key, self._reading[question.key])
        self.settings.append(
            settled if answer else Line(question.key, question.blank, question.text)
        )
        return self.preview.read(fields, **self._reading).rows

    def mass_unit(self, catch: Line) -> Line:
        headers = self.headers_of(catch)
        name = quoted(headers[0]) if headers else "the catch"
        question = Question("mass_unit", f"What is the unit of {name}? kt is 1,000 t.", MASS_UNITS)
        units = set(map(mass_unit_of, headers))
        stated = units.pop() if len(units) == 1 else None
        if answer := self.answers.one(question, unclear=not stated):
            return Line("mass_unit", answer)
        if stated:
            return Line("mass_unit", stated, "as its header says")
        return Line("mass_unit", question.blank, question.text)

    def species(self) -> tuple[Line | None, pd.Series]:
        """The setting that keeps one stock's rows, if there are others; and which rows it keeps."""
        every = pd.Series(True, pd.RangeIndex(self.preview.rows))
        if not (column := self.choose("species")):
            return None, every
        if not self.headers_of(column):
            return Line("where", Line(column.value, Question("", "", ["its value"]).blank)), every
        labels = self.read(species=("prose", column))["species"].astype("str")
        folded = labels.str.casefold()
        names = list(labels.groupby(folded).transform("first").value_counts().index)
        if len(names) < 2:
            return None, every
        text = "Which species is the study about? Join several with +."
        question = Question("keep", text, names, several=True)
        if not (kept := self.answers.ask(question)):
            return Line("where", Line(column.value, question.blank, "Which species?")), every
        line = Line(
            column.value, kept if kept[1:] else kept[0], "rows of other species are not its catch"
        )
        return Line("where", line), folded.isin([name.casefold() for name in kept])

    def missing(self) -> list[Line]:
        """The setting for the words that the columns in use have for "not recorded"."""
        found = {code for header in self.used for code in self.preview.columns[header].missing}
        codes = sorted(found | {"NA"})
        unusual = {code.upper() for code in codes} != {"NA"}
        return [Line("missing", codes, "taken as not recorded, and never as 0")] * unusual

    def unused(self) -> list[str]:
        return [header for header in self.preview.columns if header not in self.used]

    def refusal(self, cause: str) -> InputError:
        return InputError(f"{self.source}: {cause} Nothing was written.")
