"""The prawnstock command. Each command imports what it needs, so that start-up stays quick."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from prawnstock import __version__
from prawnstock.errors import PrawnstockError

if TYPE_CHECKING:
    from prawnstock.audit.remade import Remade
    from prawnstock.engine.tracking.basis import Basis


app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

# How many lines of faults `check` prints for one fishery. Many of a kind share one.
MOST_FAULTS_SHOWN = 50
StudyFolder = Annotated[Path, typer.Argument(help="The study folder.")]
StudyOption = Annotated[Path, typer.Option(help="The study folder.")]
Fisheries = Annotated[list[str] | None, typer.Option(help="Only this fishery; may be repeated.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Example = Annotated[str, typer.Option(help="The bundled example.")]


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except (PrawnstockError, OSError) as error:
        typer.echo(error, err=True)
        raise typer.Exit(1) from None


def _fisheries(study: Path, names: list[str] | None) -> list["Basis"]:
    from prawnstock.engine.study import load_fishery, load_study
    from prawnstock.engine.tracking.basis import Basis

    return [
        Basis(name, load_fishery(name, study), study)
        for name in names or load_study(study).fisheries
    ]


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"prawnstock {__version__}")
        raise typer.Exit


@app.callback()
def main(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Prawn stock assessment, from trawl logbooks to a Total Allowable Effort."""
    with _plain_errors():  # another package's declaration may be faulty
        import prawnstock.engine.fishery  # noqa: F401


def _reply(question: str) -> str:
    """A line from the terminal or a pipe. At the end of the input, it is empty."""
    typer.echo(question, nl=False)
    line = sys.stdin.readline()
    if not (sys.stdin.isatty() and line):
        typer.echo(line.strip() or "(no answer)")
    return line


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.")],
    example: Annotated[
        str | None, typer.Option(help="A bundled example. By default, jbg_redleg.")
    ] = None,
    reports: Annotated[
        bool, typer.Option("--reports", help="Also copy the report's sources, to edit.")
    ] = False,
    source: Annotated[
        Path | None, typer.Option("--from", help="Your own logbook, or catch by year.")
    ] = None,
    template: Annotated[
        str | None, typer.Option(help="A blank study: logbook, trips, catch_effort or catch_index.")
    ] = None,
    answer: Annotated[
        list[str] | None,
        typer.Option(
            help="With --from: KEY=VALUE, as mass_unit=lb or vessel=Boat; may be repeated."
        ),
    ] = None,
    no_input: Annotated[
        bool, typer.Option("--no-input", help="Ask nothing, and leave lines to fill in.")
    ] = False,
) -> None:
    """Make a study folder from your own file, a template or an example."""
    from prawnstock.commands.init import init_from, init_study, init_template
    from prawnstock.commands.starting.answers import Answers

    with _plain_errors():
        if sum(given is not None for given in (example, source, template)) > 1:
            raise PrawnstockError("Give only one of --from, --template and --example.")
        if source:
            asks = not no_input and sys.stdin is not None
            at_terminal = asks and sys.stdin.isatty()
            answers = Answers(answer or (), _reply if asks else None, typer.echo, at_terminal)
            made = init_from(folder, source, answers, reports)
        elif answer:
            raise PrawnstockError("--answer needs --from, the file that it is about.")
        elif template is not None:
            made = init_template(folder, template, reports)
        else:
            made = init_study(folder, "jbg_redleg" if example is None else example, reports)
    typer.echo(made.next_steps())


@app.command()
def check(
    study: StudyFolder = Path(),
    fishery: Fisheries = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail if any row or value is set aside.")
    ] = False,
    export: Annotated[
        Path | None, typer.Option(help="Write every faulty row to this new CSV file.")
    ] = None,
) -> None:
    """Validate the settings, the inputs and each model's design. Fails if the run would stop."""
    import pandas as pd

    from prawnstock.commands.check import check_fishery
    from prawnstock.commands.spreadsheet import write_csv
    from prawnstock.engine.study import HOW_TO_PASTE, load_study
    from prawnstock.inputs.ingest import describe

    failed, rejected = False, []
    with _plain_errors():
        if export and export.exists():
            raise PrawnstockError(f"{export} already exists. Name a new file.")
        for name in fishery or load_study(study).fisheries:
            findings = check_fishery(name, study)
            faults = describe(findings.rejected, MOST_FAULTS_SHOWN)
            flaws = "faults" if faults else "cautions" if findings.cautions else ""
            verdict = "cannot run" if findings.errors else flaws and f"can run, with {flaws}"
            typer.echo(f"{name}: {verdict or 'ready'}")
            remarks = [remark for remark in findings.remarks if remark not in findings.cautions]
            remarks += [f"Caution: {caution}" for caution in findings.cautions]
            margin = "  "
            for line in "\n".join([*remarks, *faults, *findings.errors]).splitlines():
                typer.echo(margin + line)
                if line.endswith(HOW_TO_PASTE):  # in YAML, a margin has a meaning
                    margin = ""
            failed |= bool(findings.errors or (strict and faults))
            rejected.append(findings.rejected)
        if export:
            write_csv(pd.concat(rejected), export)
    raise typer.Exit(int(failed))


@app.command()
def season(study: StudyFolder = Path(), fishery: Fisheries = None) -> None:
    """Show this season's catch rates against the trigger, from a logbook that may be partial."""
    from prawnstock.commands.season import season_so_far

    with _plain_errors():
        for basis in _fisheries(study, fishery):
            typer.echo(f"{basis.name}:")
            for line in season_so_far(basis.fishery, study):
                typer.echo(f"  {line}")


@app.command()
def simulate(
    folder: Annotated[Path, typer.Argument(help="Where the files go.")],
    example: Example = "jbg_redleg",
    seed: Annotated[int | None, typer.Option(min=0, help="By default, the example's own.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace files that exist.")] = False,
) -> None:
    """Write a simulated example's input files, and the truth behind them."""
    from prawnstock.commands.simulate import simulate_example, write_simulated

    with _plain_errors():
        simulated = simulate_example(example, seed)
        write_simulated(simulated, folder, force)
    typer.echo(f"Wrote {len(simulated.files['logbook']):,} simulated boat days to {folder}.")


@app.command()
def verify(
    study: StudyFolder = Path(),
    fishery: Fisheries = None,
    release: Annotated[
        str | None, typer.Option(help="Only this release, by its name or path.")
    ] = None,
    recompute: Annotated[
        bool, typer.Option("--recompute", help="Also make the results again, and compare.")
    ] = False,
    cores: Annotated[int, typer.Option(min=1, help="For --recompute.")] = 2,
    trust: Annotated[
        bool,
        typer.Option(
            "--trust",
            help="With --recompute: run the study's own Python, and follow paths that leave it.",
        ),
    ] = False,
    against: Annotated[
        str | None, typer.Option(help="The full release that a public --release must come from.")
    ] = None,
) -> None:
    """Check every result, input and release against its record. Fails if any differs."""
    from prawnstock.audit.received import paths_outside, require_own_folders
    from prawnstock.audit.recompute import remake_results
    from prawnstock.audit.repeat import remake_release
    from prawnstock.audit.verdict import verdict
    from prawnstock.audit.verify import verify_origin, verify_release, verify_results
    from prawnstock.engine.frozen import Release
    from prawnstock.engine.tracking.releases import find_release, release_folders

    def tell(name: str, findings: list[str], remade: "Remade | None" = None) -> bool:
        typer.echo(verdict(name, findings, remade))
        return bool(findings or (remade and remade.findings))

    failed, wary = False, recompute and not trust
    with _plain_errors():
        if against and not release:
            raise PrawnstockError("--against needs --release, the public release to check.")
        if wary and not release:
            require_own_folders(study)
        for basis in [] if release else _fisheries(study, fishery):
            if wary and (outside := paths_outside(basis)):
                failed |= tell(basis.name, outside)
                continue
            findings = verify_results(basis)
            remade = remake_results(basis, cores, trust) if recompute else None
            failed |= tell(basis.name, findings, remade)
        for folder in [find_release(release, study)] if release else release_folders(study):
            findings = verify_release(folder)
            if full := against and find_release(against, study):
                findings = findings or verify_origin(folder, full)
            repeat = release and recompute and not findings
            remade = remake_release(Release(folder), trust) if repeat else None
            failed |= tell(f"release {folder.name}", findings, remade)
            if full and not findings:
                typer.echo(f"  It comes from {full.name}.")
    raise typer.Exit(int(failed))


@app.command()
def validate(
    data: Annotated[Path, typer.Argument(help="The folder of public reference data.")],
    case: Annotated[list[str] | None, typer.Option(help="Only this case; may be repeated.")] = None,
    output: Annotated[Path, typer.Option(help="Where the results go.")] = Path(
        "results/validation"
    ),
    cores: Annotated[int, typer.Option(min=1, help="For the workflow.")] = 2,
    skip: Annotated[list[str] | None, typer.Option(help="Not this case; may be repeated.")] = None,
) -> None:
    """Run the studies of the public reference data. Fails if a figure misses its reference."""
    from prawnstock.review.validation import validate as validate_studies

    with _plain_errors():
        summary = validate_studies(data, output, cores, case or (), skip or ())
    for name, checks in summary.groupby("case", sort=False):
        typer.echo(f"{name}: {checks['passed'].sum()} of {len(checks)} figures agree")
        for c in (checks if len(checks) < 12 else checks[~checks["passed"]]).itertuples():
            missed = "" if c.passed else f"  FAILED (tolerance {c.tolerance:g})"
            typer.echo(f"  {c.quantity}: {c.ours:.7g}, against {c.reference:.7g}{missed}")
    typer.echo(f"Wrote {output / 'summary.parquet'}.")
    raise typer.Exit(int(not summary["passed"].all()))


@app.command()
def trace(
    target: Annotated[
        str, typer.Argument(help="An artifact, a report, or a quantity such as tae.")
    ],
    study: StudyOption = Path(),
    fishery: Fisheries = None,
    as_json: AsJson = False,
) -> None:
    """Show a result's lineage, back to the raw files."""
    from prawnstock.audit import trace as tracing

    with _plain_errors():
        lineages = tracing.trace(target, study, fishery)
    typer.echo(
        json.dumps(lineages, indent=1) if as_json else "\n\n".join(map(tracing.as_tree, lineages))
    )


@app.command()
def release(
    name: Annotated[str, typer.Argument(help="The new release's name.")],
    study: StudyOption = Path(),
    fishery: Fisheries = None,
    public: Annotated[
        bool, typer.Option("--public", help="Make the form to share, without confidential files.")
    ] = False,
) -> None:
    """Freeze the current results under releases/NAME, as an RO-Crate."""
    from prawnstock.audit.release import make_release

    with _plain_errors():
        folder = make_release(name, _fisheries(study, fishery), study, public)
    typer.echo(
        f"Released to {folder}."
        + ("" if public else " It holds the raw inputs; --public makes one to share.")
    )


class Format(StrEnum):
    CSV = "csv"
    XLSX = "xlsx"


@app.command()
def export(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.")] = Path("export"),
    kind: Annotated[
        Format, typer.Option("--format", help="A file for each table, or a workbook a fishery.")
    ] = Format.CSV,
    table: Annotated[
        list[str] | None,
        typer.Option(help="Only this table or stage, as cpue/index or advice; may be repeated."),
    ] = None,
    public: Annotated[
        bool, typer.Option("--public", help="Only the tables of a public release, as it has them.")
    ] = False,
    study: StudyOption = Path(),
    fishery: Fisheries = None,
) -> None:
    """Write the tables that are up to date as CSV or xlsx."""
    from prawnstock.commands.export import export_tables

    with _plain_errors():
        lines = export_tables(
            _fisheries(study, fishery), folder, kind is Format.XLSX, table or (), public
        )
    typer.echo("\n".join([*lines, f"They are in {folder}."]))


@app.command()
def diff(
    a: Annotated[str, typer.Argument(help="A release, by its name or path.")],
    b: Annotated[
        str, typer.Argument(help="Another, or current for the present results.")
    ] = "current",
    study: StudyOption = Path(),
    rows: Annotated[
        int, typer.Option(min=0, help="How many rows to show of each kind of change.")
    ] = 5,
    as_json: AsJson = False,
) -> None:
    """Show the input rows, settings, code and advice that differ from A to B."""
    from prawnstock.audit import diff as comparing

    with _plain_errors():
        found = comparing.diff(a, b, study, rows)
    typer.echo(json.dumps(found, indent=1) if as_json else comparing.as_text(found))
