"""What a file says about a column that is read, beside its values."""

from dataclasses import dataclass

from prawnstock.engine.settings.files import InputFile
from prawnstock.engine.wording import quoted
from prawnstock.errors import InputError
from prawnstock.inputs.effort import EFFORT_DAYS
from prawnstock.inputs.fields import Field
from prawnstock.inputs.ingest.header import Wanted


class Remarks:
    """One file's cautions and notes. They reach reports, so they name no sheet, row or value."""

    def __init__(self, file: InputFile) -> None:
        self.file = file
        self.cautions: list[str] = []
        self.notes: list[str] = []

    def caution(self, message: str) -> None:
        if message not in self.cautions:
            self.cautions.append(message)

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)


@dataclass(frozen=True)
class Source:
    """A column of a file, and the field that it is read as."""

    remarks: Remarks
    header: str
    field: Field

    @property
    def file(self) -> InputFile:
        return self.remarks.file

    @property
    def is_label(self) -> bool:
        coded = self.field.kind in ("latitude", "longitude") and bool(self.file.cell_codes)
        return coded or self.field.kind in ("vessel", "text", "prose")

    @property
    def tells_time(self) -> bool:
        return self.field.kind == "date" or self.field.header in ("time", "shot")

    @property
    def counts_days(self) -> bool:
        if self.field.name == EFFORT_DAYS:
            return self.file.trip_unit == "days"
        return self.field.name.partition(":")[0] in ("days", "boat_days", "days_at_liberty")

    @property
    def counts_hours(self) -> bool:
        return self.field.name in ("hours", EFFORT_DAYS) and not self.counts_days

    def __str__(self) -> str:
        return f"the column {quoted(self.header)} of {self.file.path}"

    def refusal(self, message: str, cell: str = "") -> InputError:
        place = f"{self.file.path}, cell {cell}" if cell else self.file.path
        return InputError(f"{place}, column {quoted(self.header)}: {message}")


def fields_of(wanted: Wanted) -> dict[str, Field]:
    """The fields that are looked for, by name."""
    return {field.name: field for field in wanted.spec.fields}
