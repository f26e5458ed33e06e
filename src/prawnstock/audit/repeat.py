"""Repeat a release's calculation in this process, and compare it with the released tables."""

from contextlib import nullcontext
from pathlib import Path

from threadpoolctl import threadpool_limits

from prawnstock.audit.packing import place_of_rule
from prawnstock.audit.received import settings_outside
from prawnstock.audit.remade import Remade, gaps
from prawnstock.engine.artifacts.migrations import ADDED
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.frozen import Release, settings_file, table_file
from prawnstock.engine.layout import RELEASES, RESULTS, results_folder
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.process import ONE_THREAD, environment_with
from prawnstock.engine.stages import CALCULATION, STEPS, step_writing, steps_of, upstream
from prawnstock.engine.tables import Tables
from prawnstock.engine.tracking.receipts import read_receipt
from prawnstock.engine.trust import distrusting
from prawnstock.errors import ArtifactError, PrawnstockError, TrustError

# A release keeps some inputs under other paths, which these tables mention.
_NAME_FILES = ("ingest/files", "ingest/rejected", "ingest/notes")
# Tables that gain rows as releases add quantities, and the columns that name those.
_GROW = {
    "assessment/derived": ["quantity"],
    "assessment/state": ["quantity"],
    "assessment/covariance": ["row", "column"],
    "advice/summary": ["quantity"],
    "advice/series": ["quantity"],
}
_ADVICE = ("advice/decision", "advice/summary")


def remake_release(release: Release, trust: bool = False) -> Remade:
    """Repeat each calculation from the release's own inputs and settings, with today's code."""
    remade, covered = Remade(), set()
    for fishery in release.manifest.fisheries:
        if not release.has_inputs(fishery):
            raise PrawnstockError(
                f"Release {release.name} is intact, but it cannot be made again: it is public, "
                "and lacks its confidential inputs."
            )
        folder = release.folder / results_folder(fishery)
        try:
            # One thread, as a job has. More round differently, which sends MCMC another way.
            with (
                nullcontext() if trust else distrusting(_sent_with(release)),
                environment_with(ONE_THREAD),  # for the libraries that are not yet loaded
                threadpool_limits(1),
            ):
                tables, refusal = _calculate_again(release, fishery)
            remade.findings += _release_gaps(release, fishery, tables)
            covered |= {table_file(fishery, name) for name in tables}
            if refusal:
                stage, cause = refusal
                remade.findings.append(f"{folder / stage}: not run. {cause}")
                what = "fishing power" if stage == "power" else f"the {stage}"
                raise PrawnstockError(f"Only what does not rest on {what} was compared.")
        except PrawnstockError as error:
            remade.findings.append(f"{folder}: it could not be made again. {error}")
            own = results_folder(fishery)
            covered |= {name for name in release.manifest.files if own in Path(name).parents}
    reviews = {step.folder for step in STEPS.values() if step not in CALCULATION}
    for name in sorted(set(filter(release.has, release.manifest.files)) - covered):
        path = Path(name)
        if path.parts[0] == RESULTS.name and path.suffix == ".parquet":
            if path.parent.name in reviews and path.parts[1] in release.manifest.fisheries:
                remade.beyond.append(path.parent.name)
            else:
                remade.findings.append(f"{release.folder / name}: its settings do not make it.")
    remade.beyond = sorted(set(remade.beyond))
    return remade


def _sent_with(release: Release) -> Path:
    """The study that it is in, or else itself."""
    folder = release.folder.resolve()
    return folder.parents[1] if folder.parent.name == RELEASES.name else folder


def _calculate_again(
    release: Release, fishery: str
) -> tuple[Tables, tuple[str, TrustError] | None]:
    """The tables; and if a stage's Python was refused, that stage, and what does not need it."""
    settings, tables = _confined_settings(release, fishery), Tables()
    if settings.advises:
        tables["history/findings"] = release.table(fishery, "history/findings")
    try:
        return calculate(settings, release.folder, tables=tables), None
    except TrustError as refusal:
        done = {name.partition("/")[0] for name in tables}
        done.add("history")
        refused = next(s for s in steps_of(settings.plain()) if s.folder not in done)
        rest = {s.folder for s in CALCULATION if refused not in (s, *upstream(s))}
        return calculate(settings, release.folder, rest - done, tables), (refused.folder, refusal)


def _confined_settings(release: Release, fishery: str) -> Fishery:
    place = release.folder / settings_file(fishery)
    try:
        # The calculation does not read the files of the strategy evaluation's rules.
        settings = release.settings_on_own_inputs(fishery).model_copy(update={"mse": None})
    except KeyError as path:
        raise ArtifactError(f"{place}, inputs: the release has no copy of {path}.") from None
    if settings.advice and settings.advice.function:
        file, _, function = settings.advice.function.rpartition(":")
        receipt = read_receipt(release.folder / results_folder(fishery), step_writing("advice"))
        kept = place_of_rule(file, receipt.provenance.files.get(file, "") if receipt else "")
        release.path(kept)  # which checks it against the manifest
        advice = settings.advice.model_copy(update={"function": f"{kept}:{function}"})
        settings = settings.model_copy(update={"advice": advice})
    for fault in settings_outside(settings, release.folder):
        raise ArtifactError(f"{place}, {fault}")
    return settings


def _release_gaps(release: Release, fishery: str, tables: Tables) -> list[str]:
    findings = []
    for name in sorted(set(tables) - set(_NAME_FILES)):
        if not (release.has_table(fishery, name) or name in _ADVICE):
            continue  # a later prawnstock may make more tables
        stored, fresh = release.table(fishery, name), tables[name]
        # A later prawnstock may have more to say.
        for column in ["message"] if name.endswith("/notes") else _GROW.get(name, []):
            fresh = fresh[fresh[column].isin(stored[column])].reset_index(drop=True)
        unknown = [column for column in ADDED.get(name, ()) if stored[column].isna().all()]
        stored, fresh = stored.drop(columns=unknown), fresh.drop(columns=unknown)
        path = release.folder / table_file(fishery, name)
        findings += [f"{path}: {gap}" for gap in gaps(name, stored, fresh)]
    return findings
