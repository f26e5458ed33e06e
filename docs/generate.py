"""Write settings.md and tables.md from the code: make docs."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic_core import to_jsonable_python

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.settings.base import Section
from prawnstock.engine.tables import SHAREABLE, TABLES

SETTINGS = """\
# Settings

`config/config.yaml` has one key, `fisheries`, a list of names. Each is described in
`config/fisheries/<name>.yaml` by the keys below. An unknown or repeated key is an error. A stage
exists if its section does, and a heading with nothing under it takes the defaults.

`make docs` writes this page from the methods' settings.
"""
ARTIFACTS = """\
# Tables

Each is `results/<fishery>/<table>.parquet`; [auditing](auditing.md#records) describes its footer.
A column marked `?` may be null. The table of an input that a fishery lacks is empty. A public
release or export has [a screened copy](confidentiality.md) of the tables marked †, even when an
input is confidential. The files in `results/` are not for sharing.

`make docs` writes this page from the methods' schemas.

| Table | Version | One row is | Columns |
|---|---|---|---|
"""


def _leaves(annotation: Any) -> Iterator[Any]:
    if get_origin(annotation) is Literal or not get_args(annotation):
        yield annotation
    else:
        yield from (leaf for part in get_args(annotation) for leaf in _leaves(part))


def _line(text: str | None) -> str:
    return " ".join((text or "").split())


def settings_page() -> str:
    lines, sections = [SETTINGS], [Fishery]
    for section in sections:
        lines += [f"## {section.__name__}\n\n{_line(section.__doc__)}\n"]
        lines += ["| Key | Default | Meaning |", "|---|---|---|"]
        for key, field in section.model_fields.items():
            meaning = _line(field.description)
            for leaf in _leaves(field.annotation):
                if get_origin(leaf) is Literal:
                    meaning += f" One of {', '.join(f'`{c}`' for c in get_args(leaf))}."
                elif isinstance(leaf, type) and issubclass(leaf, Section):
                    meaning += f" See [{leaf.__name__}](#{leaf.__name__.lower()})."
                    sections += [leaf] if leaf not in sections else []
            default = "required" if field.is_required() else ""
            if not (
                default
                or field.default_factory
                or field.default is None
                or isinstance(field.default, Section)
            ):
                default = f"`{json.dumps(to_jsonable_python(field.default))}`"
            lines.append(f"| `{key}` | {default} | {meaning} |")
        lines.append("")
    return "\n".join(lines)


def tables_page() -> str:
    rows = []
    for name, table in sorted(TABLES.items()):
        columns = ", ".join(f"`{n}`{'?' * column.nullable}" for n, column in table.columns.items())
        columns += ", and the covariates" * table.covariates
        rows.append(
            f"| `{name}`{' †' * (name in SHAREABLE)} | {table.version} | {table.holds} | "
            f"{columns} |\n"
        )
    return ARTIFACTS + "".join(rows)


PAGES = {"settings.md": settings_page, "tables.md": tables_page}

if __name__ == "__main__":
    for file, page in PAGES.items():
        Path(__file__).with_name(file).write_text(page(), "utf-8")
