"""Which sheet of a workbook to read."""

from collections.abc import Callable, Mapping

from prawnstock.engine.wording import listed, quoted
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.remarks import Remarks


def choose_sheet(
    hidden: Mapping[str, bool], score: Callable[[str], int | None], remarks: Remarks
) -> str:
    """`hidden` has every sheet. `score` counts one's wanted headers, and is None if it is empty."""
    file, names = remarks.file, list(hidden)
    if not names:
        raise InputError(f"{file.path}: the workbook has no sheet of cells. Export it again.")
    if file.sheet is None:
        scores = {name: score(name) if len(names) > 1 else 0 for name in names}
        chosen = [name for name in names if scores[name] is not None] or names[:1]
        # A hidden sheet is usually a list of codes. One with the table's header may be data.
        likely = [name for name in chosen if not hidden[name] or (scores[name] or 0) > 1]
        if likely and likely != chosen:
            remarks.note(f"{file.path} has hidden sheets, which are not read.")
        chosen, fault = likely or chosen, "the workbook has several sheets"
    else:
        chosen = [
            name for name in names if name.strip().casefold() == file.sheet.strip().casefold()
        ]
        fault = f"there is no sheet {quoted(file.sheet)}"
    if len(chosen) != 1:
        choices = listed(quoted(name) + " (hidden)" * hidden[name] for name in names)
        raise InputError(f"{file.path}: {fault}. Set sheet to one of {choices}.")
    return chosen[0]


def empty_sheet(path: str, name: str) -> InputError:
    return InputError(f"{path}: the sheet {quoted(name)} is empty. Export it again.")
