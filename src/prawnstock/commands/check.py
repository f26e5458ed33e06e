"""Validate a fishery's settings, its inputs and the designs of its models."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import pandas as pd

from prawnstock.commands.designs import check_designs, fits_before_series
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.remarks import remarks_on
from prawnstock.engine.stages import INGEST, steps_of
from prawnstock.engine.study import load_fishery
from prawnstock.engine.tables import TABLES, Notes, Tables
from prawnstock.engine.tracking.releases import read_manifest, release_folders
from prawnstock.engine.wording import counted
from prawnstock.errors import PrawnstockError, SettingsError
from prawnstock.index.power import (
    CATCHES,
    COMPUTED,
    OF_RECORDS,
    OF_THE_LOGBOOK,
    labels_not_in_data,
    require_known,
    require_sound_models,
    too_many,
    variables_of,
)
from prawnstock.inputs.effort import EFFORT_DAYS
from prawnstock.inputs.ingest import RefusedInputs, unmatched_vessels
from prawnstock.stocks.choice import models_of
from prawnstock.stocks.depletion import weekly_totals
from prawnstock.stocks.series import from_fleets

_MOST_FINDINGS = 20


@dataclass
class Findings:
    """What a check found."""

    errors: list[str] = field(default_factory=list)
    """Faults that would stop the run."""
    rejected: pd.DataFrame = field(default_factory=TABLES["ingest/rejected"].empty)
    remarks: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    """Those of the remarks that may bear on the advice."""

    def caution(self, message: str) -> None:
        self.remarks.append(message)
        self.cautions.append(message)

    @contextmanager
    def recording(self) -> Iterator[None]:
        """A fault within is listed, and the check goes on."""
        try:
            yield
        except PrawnstockError as error:
            self.errors.append(str(error))


def unfitted_stages(fishery: Fishery) -> list[str]:
    """The stages that this fishery can run without fitting a model."""
    aggregated = (
        [] if fishery.inputs.logbook or fishery.inputs.records else ["power", "cpue", "ledger"]
    )
    return ["ingest", "reconcile", "sufficiency", *aggregated, "surveys", "environment"]


def _check_formulas(fishery: Fishery) -> None:
    if not fishery.power:
        return
    if fishery.power.terms and fishery.power.base_year < fishery.calendar.first_year:
        raise SettingsError("power.base_year is before calendar.first_year.")
    others = fishery.power_review.series.values() if fishery.power_review else ()
    models = [fishery.power, *(other.applied_to(fishery.power) for other in others)]
    terms = [term for model in (*models, fishery.indices) if model for term in model.terms]
    standard = OF_RECORDS if fishery.inputs.records else (*OF_THE_LOGBOOK, *COMPUTED)
    covariates = [*fishery.inputs.covariates(), *fishery.species.split_columns]
    variables_of(terms, covariates, standard)
    for model in models:
        require_known(f"I({model.catch})", [*CATCHES, *covariates])
    require_sound_models(fishery)


def check_fishery(name: str, study: Path) -> Findings:
    """Everything that can be found wrong with a fishery without fitting."""
    findings, tables = Findings(), Tables()
    try:
        fishery = load_fishery(name, study)
    except PrawnstockError as error:
        return Findings([str(error)])
    with findings.recording():
        _check_formulas(fishery)
    findings.remarks += remarks_on(name, fishery, study)
    for folder in release_folders(study) if fishery.advises else ():
        with findings.recording():
            read_manifest(folder)
    try:
        calculate(fishery, study, [INGEST.folder], tables)
    except RefusedInputs as refusal:
        findings.errors += refusal.causes
        findings.rejected = refusal.rejected
    except PrawnstockError as error:
        findings.errors.append(str(error))
    else:
        _check_data(fishery, study, tables, findings)
        findings.remarks += labels_not_in_data(fishery, tables)

    if "ingest/ledger" in tables:
        _describe_inputs(fishery, tables, findings)
    for notes in (table for name, table in tables.items() if name.endswith("/notes")):
        findings.remarks += list(notes["message"])
        findings.cautions += list(notes.loc[notes["level"] == "caution", "message"])
    if (periods := tables.get("sufficiency/periods")) is not None:
        last = periods[periods["year"] == periods["year"].max()]
        days, enough = last["boat_days"].sum(min_count=1), last["year_sufficient"].all()
        effort = "whose effort is not known"
        if pd.notna(days):
            verdict = "enough" if enough else "too few"
            effort = f"with {counted(days, 'boat day')}: {verdict} for an assessment"
        findings.remarks.append(f"The assessment year is {last['year'].iloc[0]}, {effort}.")
    elif (annual := tables.get("series/annual")) is not None:
        findings.remarks.append(f"The assessment year is {annual['year'].max()}.")
    return findings


def _describe_inputs(fishery: Fishery, tables: Tables, findings: Findings) -> None:
    """With what no report may show: the implausible records, and the vessels that lack gear."""
    findings.rejected = tables["ingest/rejected"]
    for table, entries in tables["ingest/ledger"].groupby("input", sort=False):
        first, last = entries.iloc[0], entries.iloc[-1]
        tonnes = f", {last['tonnes']:,.3f} t" if pd.notna(last["tonnes"]) else ""
        kept = counted(last["rows"], "row")
        if table == "logbook":
            kept = _boat_days(tables["ingest/logbook"])
        findings.remarks.append(
            f"{table}: {counted(first['rows'], 'row')} read; {kept} kept{tonnes}."
        )
    screened = tables["ingest/findings"].query("status == 'open'")
    screened = screened.sort_values("material", ascending=False, kind="stable")
    for finding in screened.head(_MOST_FINDINGS).itertuples():
        (findings.caution if finding.material else findings.remarks.append)(finding.message)
    if (more := len(screened) - _MOST_FINDINGS) > 0:
        findings.remarks.append(f"The table ingest/findings has {counted(more, 'more finding')}.")
    if fishery.inputs.vessels:
        source = "logbook" if fishery.inputs.logbook else "records"
        fished = tables[f"ingest/{source}"]
        if lines := unmatched_vessels(fished, tables["ingest/vessels"], source):
            days = tables["ingest/gear_coverage"].set_index("year")
            many = too_many(days["unknown"] / days.sum(axis=1)).any()
            (findings.caution if many else findings.remarks.append)("\n".join(lines))


def _boat_days(logbook: pd.DataFrame) -> str:
    """A day that crosses the region's boundary has two rows."""
    count = len(logbook.drop_duplicates(["vessel", "date"]))
    if EFFORT_DAYS not in logbook:
        return counted(count, "boat day")
    return f"{counted(count, 'trip')} of {logbook[EFFORT_DAYS].sum():,.1f} boat days"


def _check_data(fishery: Fishery, study: Path, tables: Tables, findings: Findings) -> None:
    """Each stage that needs no fit, unless one that it rests on has failed."""
    stages = {*unfitted_stages(fishery), "in_season"} - {INGEST.folder}
    if not fits_before_series(fishery) and fishery.cpue:
        stages |= {"split", "power", "cpue", "ledger"}
    if not (fits_before_series(fishery) and fishery.cpue):
        stages.add("series")
    failed: set[str] = set()
    for step in steps_of(fishery.plain()):
        if failed & {read.folder for read in step.reads}:
            failed.add(step.folder)
        elif step.folder in stages:
            failed.add(step.folder)
            with findings.recording():
                calculate(fishery, study, [step.folder], tables)
                failed.remove(step.folder)
    if fishery.banana:
        with findings.recording():
            logbook = tables["ingest/banana_logbook"]
            weekly_totals(logbook, fishery.calendar, fishery.banana, Notes())
    if not models_of(partial(getattr, fishery)):
        if fishery.inputs.fleets and "series" not in failed:
            with findings.recording():
                from_fleets(tables["ingest/fleets"], fishery.calendar)
    elif "series" not in failed:
        with findings.recording():
            errors, remarks = check_designs(fishery, tables, study)
            findings.errors += errors
            findings.remarks += remarks
            _check_reference_years(fishery, tables)


def _check_reference_years(fishery: Fishery, tables: Tables) -> None:
    reference = fishery.advice and fishery.advice.reference_years
    year, periods = tables["series/annual"]["year"].max(), tables.get("sufficiency/periods")
    assessed = periods is None or periods.loc[periods["year"] == year, "year_sufficient"].all()
    if assessed and reference and reference.last > year:
        raise SettingsError(
            f"advice.reference_years ends after the assessment year, {year}. End it by then."
        )
