"""What a fishery's results should now be made from, and how a receipt differs from that."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from prawnstock.engine.catalogue import is_outside
from prawnstock.engine.declaring import Stage
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import file_digest, matching_files, report_sources, results_folder
from prawnstock.engine.provenance import Provenance
from prawnstock.engine.settings.base import Section
from prawnstock.engine.settings.overrides import setting_at
from prawnstock.engine.stages import (
    CALCULATION,
    CALCULATION_KEYS,
    OUTSIDE_SECTIONS,
    outside_methods,
    step_writing,
    steps_of,
    tables_read,
    upstream,
)
from prawnstock.engine.tracking.fingerprint import fingerprint
from prawnstock.engine.tracking.keys import key_of, stands_for
from prawnstock.engine.tracking.receipts import Output, Receipt, read_receipt
from prawnstock.engine.tracking.releases import MANIFEST, read_manifest, release_folders
from prawnstock.errors import ArtifactError, InputError


class Basis:
    """A fishery's files, settings and code as they are now."""

    def __init__(self, name: str, fishery: Fishery, study: Path = Path()) -> None:
        self.name, self.fishery, self.study = name, fishery, study
        self.settings = fishery.plain()
        self.folder = study / results_folder(name)

    @cached_property
    def steps(self) -> list[Stage]:
        """One that runs on request is among them only while its last results hold."""
        steps = steps_of(self.settings)

        def holds(step: Stage) -> bool:
            return all(self.is_current(own) for own in (step, *upstream(step)) if own in steps)

        return [step for step in steps if not step.on_request or holds(step)]

    def is_current(self, step: Stage) -> bool:
        """Whether a step's results are whole, and made from what there is now."""
        receipt = read_receipt(self.folder, step)
        return bool(
            receipt and not self.outdated(step, receipt) and not receipt.damaged(self.folder)
        )

    def dropped_inputs(self, receipt: Receipt) -> list[str]:
        """The tables that a step read, and that no step now makes: a closed loop's, once stale."""
        return [name for name in receipt.provenance.inputs if step_writing(name) not in self.steps]

    def fresh_steps(self) -> list[Stage]:
        """The steps that are current, and that rest only on steps that are."""
        fresh: list[Stage] = []
        for step in self.steps:
            receipt = read_receipt(self.folder, step)
            read = receipt.provenance.inputs if receipt else ()
            if all(step_writing(table) in fresh for table in read) and self.is_current(step):
                fresh.append(step)
        return fresh

    @cached_property
    def code_files(self) -> dict[str, str]:
        """The SHA-256 of each of the study's own Python files that the settings name."""
        return {name: _digest(self.study / name) for name in self.fishery.code_files()}

    @cached_property
    def report_files(self) -> dict[str, str]:
        """The SHA-256 of each of the report's sources."""
        sources = report_sources_of(self.settings, self.study)
        return {f"reports/{name}": _digest(path) for name, path in sources.items()}

    @cached_property
    def raw_files(self) -> dict[str, str]:
        """The SHA-256 of each input file that exists; ingestion reports those that do not."""
        found: list[str] = []
        for pattern, _ in self.fishery.inputs.paths():
            try:
                found += matching_files(pattern, self.study)
            except InputError:
                continue
        limit = self.fishery.ingest.limits.file_mb * 2**20
        return {name: _digest(self.study / name, limit) for name in found}

    @cached_property
    def cycle(self) -> str:
        """One digest of everything that the advice is calculated from."""
        settings = {key: self.settings[key] for key in CALCULATION_KEYS}
        sections = (getattr(self.fishery, key) for key in settings)
        rules = [n for own in sections if isinstance(own, Section) for n in own.code_files()]
        files = self.raw_files | {name: self.code_files[name] for name in rules}
        parts = [files, settings, fingerprint(*CALCULATION)]
        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()

    @cached_property
    def earlier_releases(self) -> dict[str, str]:
        """The digest of the manifest and results of each release of another cycle.

        A release of this very cycle is left out, so that making one leaves the results current.
        """
        files = {}
        for folder in release_folders(self.study):
            try:
                released = read_manifest(folder).fisheries.get(self.name)
                key = key_of(folder, self.study)
                relevant = released is not None and not stands_for(released.cycle, self.cycle, key)
                # An example's releases are no history for the real data that replace it.
                relevant = relevant and released.simulated == self.fishery.simulated  # type: ignore[union-attr]
            except ArtifactError:
                relevant = True  # the rule that reads it reports the damage
            if relevant:
                advice = folder / results_folder(self.name) / "advice"
                for path in (folder / MANIFEST, *sorted(advice.glob("*.parquet"))):
                    files[path.relative_to(self.study).as_posix()] = _digest(path)
        return files

    def files_of(self, step: Stage) -> dict[str, str]:
        """The files outside the results that a step reads."""
        return dict(step.files(self)) if step.files else {}

    def keys_of(self, step: Stage) -> list[str]:
        """The settings that a step uses, but for the sections of other packages that are absent."""
        absent = set(OUTSIDE_SECTIONS) - set(self.settings)
        return [key for key in step.settings if key not in absent or is_outside(step.package)]

    def tables_for(self, step: Stage) -> set[str]:
        """The tables that a step reads."""
        return tables_read(step.reads, self.settings, self.steps)

    def provenance(self, step: Stage, keys: Iterable[str]) -> Provenance:
        """For a step that uses these settings. The job adds its input tables."""
        code, libraries = fingerprint(step, beside=outside_methods(self.settings))
        return Provenance(
            rule=step.rule,
            fishery=self.name,
            simulated=self.fishery.simulated,
            inputs={},
            files=self.files_of(step),
            settings={key: setting_at(self.settings, key) for key in keys},
            code=code,
            libraries=libraries,
        )

    def outdated(self, step: Stage, receipt: Receipt) -> list[str]:
        """Each way in which a step's results are not made from what there is now."""
        then = receipt.provenance
        now = self.provenance(step, then.settings)
        reasons = [f"{name} {how}" for name, how in differences(then.files, now.files).items()]
        changed = differences(flatten(then.settings), flatten(now.settings))
        reasons += [f"the setting {key} {how}" for key, how in changed.items()]
        if then.fishery != now.fishery or then.simulated != now.simulated:
            reasons.append("it was made for another fishery, or before simulated was changed")
        if then.code != now.code:
            reasons.append("the code has changed")
        for name in differences(then.libraries, now.libraries):
            old, new = (made.libraries.get(name, "unused") for made in (then, now))
            reasons.append(f"{name} has changed from {old} to {new}")
        for table, digest in then.inputs.items():
            current = recorded_output(self.folder, table)
            footer = receipt.input_sha256.get(table)
            if not current or current.digest != digest or footer not in (None, current.sha256):
                reasons.append(f"{self.folder / table}.parquet is not the table it was made from")
        return reasons


def report_sources_of(settings: Mapping[str, Any], study: Path) -> dict[str, Path]:
    """By name, with the chapters of the fishery's stages from other packages."""
    outside = [step for method in outside_methods(settings) for step in method.stages]
    chapters = {
        s.chapter.source: s.script.with_name(s.chapter.source) for s in outside if s.chapter
    }
    return chapters | report_sources(study)


def recorded_output(folder: Path, table: str) -> Output | None:
    """What the receipt of the rule that writes a table says of it."""
    receipt = read_receipt(folder, step_writing(table))
    return receipt.outputs.get(f"{table}.parquet") if receipt else None


def flatten(settings: Any, prefix: str = "") -> dict[str, Any]:
    """Nested settings by dotted key. A list of plain values stays whole."""
    nested = isinstance(settings, list) and any(isinstance(item, dict) for item in settings)
    if not (nested or (isinstance(settings, dict) and settings)):
        return {prefix: settings} if prefix else {}
    items = enumerate(settings) if nested else settings.items()
    return {
        k: v
        for name, value in items
        for k, v in flatten(value, f"{prefix}.{name}".lstrip(".")).items()
    }


def differences(then: Mapping[str, Any], now: Mapping[str, Any]) -> dict[str, str]:
    """How each key that differs does."""
    return {
        key: "is new" if key not in then else "is gone" if key not in now else "has changed"
        for key in sorted({*then, *now})
        if key not in then or key not in now or then[key] != now[key]
    }


def _digest(path: Path, largest: float = float("inf")) -> str:
    try:
        return file_digest(path) if path.stat().st_size <= largest else "too large to read"
    except OSError:
        return "unreadable"
