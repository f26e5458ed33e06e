"""Read every input, and gather all that is wrong with them."""

import hashlib
from functools import partial
from pathlib import Path

import pandas as pd

from prawnstock.engine.fishery import Inputs
from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.layout import matching_files
from prawnstock.engine.settings.common import Species
from prawnstock.engine.settings.files import Described, Input, InputFile, RegionFile
from prawnstock.engine.tables import TABLES, Notes, Tables, stage_tables
from prawnstock.engine.wording import roughly
from prawnstock.errors import InputError
from prawnstock.inputs.fields import Spec
from prawnstock.inputs.ingest.account import Account
from prawnstock.inputs.ingest.area import Area, read_polygons, region_label
from prawnstock.inputs.ingest.boat_days import boat_days
from prawnstock.inputs.ingest.cache import FileCache
from prawnstock.inputs.ingest.file_spec import spec_of_file
from prawnstock.inputs.ingest.finish import as_text, finish_table
from prawnstock.inputs.ingest.formats import read_bytes
from prawnstock.inputs.ingest.gear import complete_gear
from prawnstock.inputs.ingest.misplaced import screen_positions
from prawnstock.inputs.ingest.monthly import read_monthly
from prawnstock.inputs.ingest.placement import check_placement
from prawnstock.inputs.ingest.private import labels_of, removed_records
from prawnstock.inputs.ingest.problems import Problems, RefusedInputs
from prawnstock.inputs.ingest.reader import Records, read_file
from prawnstock.inputs.ingest.screening.outside import OUTSIDE_TOTALS, outside_totals
from prawnstock.inputs.ingest.screening.screen import Screening
from prawnstock.inputs.ingest.single_records import as_single_records, check_selections
from prawnstock.inputs.ingest.specs import spec_of
from prawnstock.inputs.ingest.tolerance import excesses
from prawnstock.inputs.settings import IngestSettings

MOST_REPEATED = 0.01


def ingest_inputs(
    inputs: Inputs,
    periods_per_year: int,
    region: str | None = None,
    species: Species | None = None,
    settings: IngestSettings | None = None,
    study: Path = Path(),
    cache: FileCache | None = None,
    first_month: int = 1,
) -> Tables:
    """The `ingest/` tables. Raises RefusedInputs, with all that is wrong, if they are unusable."""
    area, settings = Area(region_label(region)), settings or IngestSettings()
    area.has_map, area.is_named = bool(inputs.grid or inputs.regions), region is not None
    every_file = (file for table in inputs.tables().values() for file in table.files)
    area.wants_codes = any(file.cell_codes == "grid" for file in every_file)
    run = _Ingestion(periods_per_year, first_month, area, settings, study, cache)
    if inputs.regions:
        run.read_regions(inputs.regions)
    # The grid places the others' positions, and the logbook is screened against other totals.
    listing = ["regions", "grid", *inputs.tables()]
    early = sorted(inputs.tables(), key=lambda name: (name != "grid", name not in OUTSIDE_TOTALS))
    for name in early:
        table = getattr(inputs, name)
        spec = spec_of(
            name, table, species or Species(), periods_per_year, run.settings, bool(inputs.regions)
        )
        run.read_table(spec, table)
    run.files.sort(key=lambda file: listing.index(file[0]))
    run.ledgers.sort(key=lambda ledger: listing.index(ledger["input"].iloc[0]))
    if inputs.logbook and not run.problems.fatal:
        paths = [path for name, path, *_ in run.files if name in ("regions", "grid")]
        paths += [path for name, path, *_ in run.files if name == "logbook"]
        run.problems.fatal += check_placement(
            run.tables["logbook"], area, paths[0], settings.cell_degrees, run.notes
        )
        _note_unlike_days(inputs, run.notes)
    if run.problems.fatal:
        raise RefusedInputs(run.problems.fatal, run.problems.table())

    tables = run.tables
    if inputs.species_samples and not inputs.grid:
        tables["grid"] = run.area.grid
    if inputs.records:
        _note_repeats(tables["records"], run.notes)
    if inputs.vessels:
        fished = tables["logbook"] if inputs.logbook else tables["records"].assign(in_region=True)
        tables["vessels"], tables["gear_coverage"] = complete_gear(
            tables["vessels"],
            fished.astype({"year": int}),
            run.settings.gear_gaps == "carry",
            run.notes,
        )
    labels = labels_of(tables, inputs)
    if inputs.logbook:
        tables["logbook"] = as_text(tables["logbook"])
    return stage_tables(
        "ingest",
        **tables,
        rejected=run.problems.table(),
        files=pd.DataFrame(run.files, columns=list(TABLES["ingest/files"].columns)),
        ledger=pd.concat(run.ledgers),
        removed=run.removed,
        labels=labels,
        **run.screening.tables(),
        notes=run.notes.table(),
    )


def _note_repeats(records: pd.DataFrame, notes: Notes) -> None:
    if repeats := records.duplicated().sum():
        (notes.caution if repeats > MOST_REPEATED * len(records) else notes.note)(
            f"In inputs.records, {roughly(repeats, 'row')} repeat another in every column. All "
            "are used, since two shots may be alike: check that no file is given twice."
        )


def _note_unlike_days(inputs: Inputs, notes: Notes) -> None:
    if inputs.positions:
        files = [*inputs.logbook.files, *inputs.positions.files]
        if len({file.day_starts_at or 0 for file in files}) > 1:
            notes.caution(
                "The logbook and inputs.positions differ in day_starts_at, so their days do not "
                "match. Give both the same."
            )


class _Ingestion:
    """Reads on after a fault, so that one run finds them all."""

    def __init__(
        self,
        periods_per_year: int,
        first_month: int,
        area: Area,
        settings: IngestSettings,
        study: Path,
        cache: FileCache | None,
    ) -> None:
        self.periods_per_year, self.area, self.settings = periods_per_year, area, settings
        self.first_month = first_month
        self.study, self.read = study, cache.read if cache else read_file
        self.problems, self.notes = Problems(), Notes()
        self.screening = Screening(settings.screening, self.notes)
        self.tables: Tables = {}
        self.files: list[tuple[str, ...]] = []
        self.ledgers: list[pd.DataFrame] = []
        self.removed: pd.DataFrame | None = None

    def read_regions(self, file: RegionFile) -> None:
        try:
            data = read_bytes(file.path, self.study, self.settings.limits)
            self.area.polygons = read_polygons(data, file, self.area.region)
            self.area.across_180 = any(own.bounds[2] > 180 for own in self.area.polygons.values())
            self._list("regions", file, file.path, data, "GeoJSON", "")
        except InputError as fault:
            self.problems.fatal.append(str(fault))

    def read_table(self, spec: Spec, table: Input) -> None:
        files = self._read_files(spec, table)
        if not files:
            return
        if unmatched := check_selections(spec, files, self.notes):
            self.problems.fatal.append(unmatched)
            return
        account = Account(spec, files, self.problems)
        try:
            if "vessel" in account.rows and len(account.rows):
                account.unify_vessels(self.settings.vessel_leading_zeros)
            if spec.name == "logbook":
                as_single_records(account, self.notes)
            if len(account.rows):
                self.tables[spec.name] = self._finish(account)
        except InputError as fault:
            self.problems.fatal.append(str(fault))
        reasons = excesses(account, self.problems.table(), self.settings, self.notes)
        if not reasons and account.rows.empty:
            reasons = [f"{files[0].file.path}: no usable row is left. Correct the faults above."]
        if reasons:  # what was noticed of the files may well be the cause
            reasons = [*(caution for file in files for caution in file.cautions), *reasons]
        self.problems.fatal += reasons
        self.ledgers.append(account.ledger.table())

    def _read_files(self, spec: Spec, table: Input) -> list[Records]:
        files = []
        for entry in table.files:
            try:
                paths = matching_files(entry.path, self.study)
            except InputError as fault:
                self.problems.fatal.append(str(fault))
                continue
            for path in paths:
                try:
                    files.append(
                        self._read_file(spec, table, entry.model_copy(update={"path": path}))
                    )
                except RefusedInputs as refusal:
                    self.problems.fatal += refusal.causes
                    self.problems.extend(refusal.rejected)
                except InputError as fault:
                    self.problems.fatal.append(str(fault))
        return files

    def _read_file(self, spec: Spec, table: Input, file: InputFile) -> Records:
        data = read_bytes(file.path, self.study, self.settings.limits)
        read = partial(read_monthly, self.read) if spec.name in ("soi", "rainfall") else self.read
        records = read(data, spec_of_file(spec, file, self.area), file, self.settings.limits)
        self._list(spec.name, table, file.path, data, records.read_as, records.period())
        self.problems.extend(records.faults)
        for caution in records.cautions:
            self.notes.caution(caution)
        for note in records.notes:
            self.notes.note(note)
        if records.open_ended:
            self.notes.note(
                f"The last line of {file.path} has no line ending: check that it is whole."
            )
        if "latitude" in records.headers and len(records.rows):
            screen_positions(records, self.area, self.problems, self.notes, spec)
        return records

    def _list(
        self, name: str, about: Described, path: str, data: bytes, read_as: str, years: str
    ) -> None:
        digest = hashlib.sha256(data).hexdigest()
        self.files.append(
            (name, path, digest, read_as, about.originator, about.period or years, about.access)
        )

    def _finish(self, account: Account) -> pd.DataFrame:
        if account.spec.name == "logbook":
            table = boat_days(
                account,
                self.area,
                self.periods_per_year,
                self.settings,
                self.notes,
                self.first_month,
            )
            outside = outside_totals(self.tables, FishingYear(self.first_month))
            table = self.screening.screen(account, table, outside).drop(columns=["file", "line"])
            account.close(table, "Boat days in the logbook")
            self.removed = removed_records(account)
        else:
            table = self.screening.screen(account, finish_table(account, self.area, self.settings))
            account.close(table)
        if account.spec.name == "grid" and len(table):
            self.area.grid = table
        return table
