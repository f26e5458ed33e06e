"""Write settings.md, tables.md and combinations.md from the code: make docs."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.settings.base import Section
from prawnstock.engine.settings.counts import limits_of
from prawnstock.engine.tables import SHAREABLE, TABLES
from prawnstock.harvest.combinations import EXCLUDED, OF_THE_PUBLISHED, PUBLISHED, REVIEWS, RULES
from prawnstock.stocks.choice import MODELS

SETTINGS = """\
# Settings

`config/config.yaml` has one key, `fisheries`, a list of names. Each is described in
`config/fisheries/<name>.yaml` by the keys below. An unknown or repeated key is an error. A stage
exists if its section does, and a heading with nothing under it takes the defaults. Each count has a
limit, far above real use, so that a slip is refused before it fills the memory.

`make docs` writes this page from the methods' settings.
"""
COMBINATIONS = """\
# What combines

[Any data](any-fishery.md) reach each model in one form. The keys of `advice` go together freely,
and `triggers` needs the effort. Every study that advises has the bridge from its last release. The
closed loop runs the rules of `advice` alone, since a trigger calls for a review by people.

`make docs` writes this page from the table that the settings are checked against.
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


def _most(field: FieldInfo) -> str:
    """The limit of a count. A year or a month needs no word."""
    limits = {most for most in limits_of(field.rebuild_annotation()) if most}
    return "".join(f" At most {most:,}." for most in sorted(limits - {12, 52, 2200}))


def _line(text: str | None) -> str:
    return " ".join((text or "").split())


def settings_page() -> str:
    lines, sections = [SETTINGS], [Fishery]
    for section in sections:
        lines += [f"## {section.__name__}\n\n{_line(section.__doc__)}\n"]
        lines += ["| Key | Default | Meaning |", "|---|---|---|"]
        for key, field in section.model_fields.items():
            meaning = _line(field.description) + _most(field)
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


def combinations_page() -> str:
    reasons = list(dict.fromkeys(EXCLUDED.values()))
    lines = [
        COMBINATIONS,
        f"| | Set | {' | '.join(name.capitalize() for name in MODELS.values())} |",
        "|---" * (2 + len(MODELS)) + "|",
    ]
    for words, key in (*RULES, *REVIEWS):
        found = (EXCLUDED.get((model, key)) for model in MODELS)
        cells = (f"No ({reasons.index(reason) + 1})" if reason else "Yes" for reason in found)
        lines.append(f"| {words} | `{key}` | {' | '.join(cells)} |")
    notes = (f"{i}. {reason[0].upper()}{reason[1:]}." for i, reason in enumerate(reasons, 1))
    needing = " and ".join(f"`{key}`" for key in OF_THE_PUBLISHED)
    return "\n".join([*lines, "", *notes, "", f"{needing} need {PUBLISHED}.", ""])


PAGES = {
    "settings.md": settings_page,
    "tables.md": tables_page,
    "combinations.md": combinations_page,
}

if __name__ == "__main__":
    for file, page in PAGES.items():
        Path(__file__).with_name(file).write_text(page(), "utf-8")
