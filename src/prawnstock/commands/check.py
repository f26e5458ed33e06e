"""Validate a fishery's settings and inputs, and fit nothing."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.stages import idle_sections
from prawnstock.engine.study import load_fishery
from prawnstock.engine.tables import TABLES, Notes, Tables
from prawnstock.engine.tracking.releases import read_manifest, release_folders
from prawnstock.engine.wording import counted, listed
from prawnstock.errors import PrawnstockError, SettingsError
from prawnstock.index.power import (
    CATCHES,
    COMPUTED,
    OF_RECORDS,
    OF_THE_LOGBOOK,
    require_known,
    variables_of,
)
from prawnstock.inputs.ingest import RefusedInputs
from prawnstock.stocks.depletion import weekly_totals
from prawnstock.stocks.series import from_fleets


@dataclass
class Findings:
    """What a check found."""

    errors: list[str] = field(default_factory=list)
    """Faults that would stop the run."""
    rejected: pd.DataFrame = field(default_factory=TABLES["ingest/rejected"].empty)
    remarks: list[str] = field(default_factory=list)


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


def check_fishery(name: str, study: Path) -> Findings:
    """Everything that can be found wrong with a fishery without fitting."""
    findings, tables = Findings(), Tables()
    try:
        fishery = load_fishery(name, study)
    except PrawnstockError as error:
        return Findings([str(error)])
    try:
        _check_formulas(fishery)
    except PrawnstockError as error:
        findings.errors.append(str(error))
    for section, needs in idle_sections(fishery.plain()).items():
        findings.remarks.append(f'The section "{section}" has no effect without {listed(needs)}.')
    for folder in release_folders(study) if fishery.advises else ():
        try:
            read_manifest(folder)
        except PrawnstockError as error:
            findings.errors.append(str(error))
    try:
        calculate(fishery, study, [*unfitted_stages(fishery), "in_season"], tables)
        if fishery.banana:
            weekly_totals(
                tables["ingest/banana_logbook"], fishery.calendar, fishery.banana, Notes()
            )
        if fishery.inputs.fleets:
            from_fleets(tables["ingest/fleets"], fishery.calendar)
    except RefusedInputs as refusal:
        findings.errors += refusal.causes
        findings.rejected = refusal.rejected
    except PrawnstockError as error:
        findings.errors.append(str(error))

    if "ingest/ledger" in tables:
        findings.rejected = tables["ingest/rejected"]
        for table, entries in tables["ingest/ledger"].groupby("input", sort=False):
            first, last = entries.iloc[0], entries.iloc[-1]
            tonnes = f", {last['tonnes']:,.3f} t" if pd.notna(last["tonnes"]) else ""
            kept = counted(last["rows"], "boat day" if table == "logbook" else "row")
            findings.remarks.append(
                f"{table}: {counted(first['rows'], 'row')} read; {kept} kept{tonnes}."
            )
    findings.remarks += [
        m for name in tables if name.endswith("/notes") for m in tables[name]["message"]
    ]
    if (periods := tables.get("sufficiency/periods")) is not None:
        last = periods[periods["year"] == periods["year"].max()]
        year, enough = last["year"].iloc[0], last["year_sufficient"].all()
        findings.remarks.append(
            f"The assessment year is {year}, with {counted(last['boat_days'].sum(), 'boat day')}: "
            f"{'enough' if enough else 'too few'} for an assessment."
        )
        reference = fishery.advice and fishery.advice.reference_years
        if enough and reference and reference.last > year:
            findings.errors.append(
                f"advice.reference_years ends after the assessment year, {year}."
            )
    return findings
