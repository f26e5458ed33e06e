"""Write the rules of each subject from the stages' declarations: make docs."""

import textwrap
from collections.abc import Iterator
from pathlib import Path

from prawnstock.engine.catalogue import SUBJECTS
from prawnstock.engine.declaring import Read, Stage
from prawnstock.engine.stages import (
    INGEST,
    INPUTS,
    OUTSIDE_INPUTS,
    OUTSIDE_SECTIONS,
    STEPS,
    step_writing,
)

_HEAD = """\
# `make docs` writes this from src/prawnstock/{subject}/*/declaration.py.
# A rule reads a table only if the fishery has the stage, input or setting that is named with it.
"""
_WIDTH = 100
_FORMATS = {".html": "HTML", ".pdf": "PDF", ".docx": "Word"}


def _calls(form: str, names: list[str], between: str = " ") -> Iterator[str]:
    """As many lines as it takes to name them all, each `form` with some of them at its {}."""
    room = _WIDTH - len(f"        {form},") + len("{}")
    some: list[str] = []
    for name in names:
        if len(between.join([*some, name])) > room:
            yield form.replace("{}", between.join(some))
            some = []
        some.append(name)
    yield from [form.replace("{}", between.join(some))] if some else ()


def _is_own(table: str) -> bool:
    """The rules are the same whichever other packages are installed."""
    outside = [f"{INGEST.folder}/{name}" for name in OUTSIDE_INPUTS]
    return step_writing(table).package.startswith("prawnstock.") and table not in outside


def _reads(read: Read) -> Iterator[str]:
    tables = list(filter(_is_own, read.tables))
    if read.when:
        yield from _calls(f'study.tables_if("{read.when}", "{{}}")', tables, '", "')
        return
    names = [table.partition("/")[2] for table in tables]
    given = [name for name in names if read.folder == INGEST.folder and name in INPUTS]
    yield from _calls('study.given("{}")', given, '", "')
    rest = [name for name in names if name not in given]
    yield from _calls(f'study.tables_of("{read.folder}", "{{}}")', rest)


def _writes(step: Stage) -> Iterator[str]:
    names = [table.name.partition("/")[2] for table in step.writes if _is_own(table.name)]
    yield from _calls(f'stage("{step.folder}", "{{}}")', names)
    if step == INGEST:
        yield "study.outside_inputs()"
    for name in step.documents:
        yield f"""report(
            "results/{{fishery}}/{name}",
            caption="../captions/report.rst",
            category="{{fishery}}",
            labels={{"result": "Assessment report ({_FORMATS[Path(name).suffix]})"}},
        )"""


def _block(name: str, lines: list[str]) -> str:
    return f"    {name}:\n" + "".join(f"        {line},\n" for line in lines)


def _rule(step: Stage) -> Iterator[str]:
    rule, trigger = step.rule, f'study.trigger("{step.rule}")'
    reads = [line for read in step.reads for line in _reads(read)]
    reads += [f'study.outside_tables("{rule}")'] * bool(step.documents)
    parts = [f'study.parts("{rule}")'] * bool(step.parts)
    keys = ", ".join(key for key in step.settings if key not in OUTSIDE_SECTIONS) or "none"
    yield (
        textwrap.fill(f"Settings: {keys}.", _WIDTH, initial_indent="# ", subsequent_indent="# ")
        + f'\nrule {rule}:\n    """{step.about}"""\n'
        + _block("input", [*reads, *parts, trigger])
        + _block("output", list(_writes(step)))
        + _block("log", [f'log_of("{rule}")'])
        + "    threads: 2\n" * bool(step.documents)
        + _block("params", [f'provenance=study.provenance("{rule}")'])
        + '    script:\n        "../../scripts/launch.py"\n'
    )
    if step.parts:
        yield (
            f"use rule {rule} as {rule}_part with:\n"
            + _block("input", [*reads, trigger])
            + _block("output", [f'temp(directory(part_of("{rule}")))'])
            + _block("log", [f'log_of("{rule}.{{part}}-of-{{parts}}")'])
        )


def rules_of(subject: str) -> str:
    steps = [step for step in STEPS.values() if step.package.startswith(f"prawnstock.{subject}.")]
    rules = [text for step in steps for text in _rule(step)]
    return "\n\n".join([_HEAD.format(subject=subject), *rules])


if __name__ == "__main__":
    for subject in SUBJECTS:
        (Path(__file__).parent / "rules" / f"{subject}.smk").write_text(rules_of(subject), "utf-8")
