"""Build each stock model's design, to find before the run what its fit or rule would refuse."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.job import Job
from prawnstock.engine.pipeline import calculate, job_on
from prawnstock.engine.settings.overrides import setting_at
from prawnstock.engine.tables import Tables
from prawnstock.engine.wording import listed
from prawnstock.errors import PrawnstockError
from prawnstock.harvest.choice import as_published
from prawnstock.harvest.control import rule_of
from prawnstock.harvest.triggers import cpue_years
from prawnstock.stocks.assessment import model_of
from prawnstock.stocks.choice import MODELS, models_of
from prawnstock.stocks.series import Series

_TO_SERIES = ["split", "power", "cpue", "series"]


def fits_before_series(fishery: Fishery) -> list[str]:
    """What must be fitted before the stock model has its data."""
    fitted = {
        "the species split": fishery.split and fishery.inputs.logbook,
        "fishing power": fishery.power and fishery.power.terms and fishery.power.applied,
    }
    return [name for name, needed in fitted.items() if needed]


def check_designs(fishery: Fishery, tables: Tables, study: Path) -> tuple[list[str], list[str]]:
    """The errors and the remarks. `tables` are those that need no fit, and gain `series/`."""
    sections, remarks = [], []
    for section in models_of(partial(getattr, fishery)):
        if lacking := _fitted_for(fishery, section):
            remarks.append(f"The {MODELS[section]} model is not checked: it needs {lacking}.")
        else:
            sections.append(section)
    if not (fits := fits_before_series(fishery)):
        return _faults(fishery, sections, tables, study), remarks

    rough = dict(tables)
    calculate(_without_fits(fishery), study, _TO_SERIES, rough)
    if _faults(fishery, sections, rough, study):  # the real data may not have these faults
        calculate(fishery, study, _TO_SERIES, tables)
        return _faults(fishery, sections, tables, study), remarks
    tables |= {name: table for name, table in rough.items() if name.startswith("series/")}
    remarks.append(
        f"Not checked, for want of a fit: {listed(fits)}."
        + " The stock model was checked on catch rates as they are logged." * bool(sections)
    )
    return [], remarks


def _fitted_for(fishery: Fishery, section: str) -> str:
    """What a model's design needs, for which nothing can stand in."""
    if section == "size_structured":
        return "the fitted species split"
    if section == "assessment" and fishery.biology.growth.from_lengths:
        return "the fitted growth curve"
    return ""


def _without_fits(fishery: Fishery) -> Fishery:
    """All the logged catch is the stock's, and fishing power is 1."""
    inputs = fishery.inputs.model_copy(update={"species_samples": None})
    power = fishery.power.model_copy(update={"applied": False})
    return fishery.model_copy(update={"inputs": inputs, "split": None, "power": power})


def _faults(fishery: Fishery, sections: list[str], tables: Tables, study: Path) -> list[str]:
    job, faults = job_on(partial(setting_at, fishery.plain()), tables, study), []
    for section in sections:
        try:
            model = model_of(job, section)
            if model.series.sufficient:  # otherwise it is not fitted
                model.design()
        except PrawnstockError as error:
            name = f"The {MODELS[section]} model"
            faults.append(str(error) if str(error).startswith(name) else f"{name}: {error}")
    if sections and not faults and (series := model.series).sufficient:
        faults += _rule_faults(fishery, job, series)
    return faults


def _rule_faults(fishery: Fishery, job: Job, series: Series) -> Iterator[str]:
    checks: list[Callable[[], object]] = []
    if fishery.triggers:
        checks.append(lambda: cpue_years(series, fishery.triggers))
    if fishery.advice and not as_published(job.setting):
        checks.append(lambda: rule_of(job).check(series))
        if fishery.uncertainty and fishery.uncertainty.efforts and not series.has_recent_effort:
            yield "uncertainty.efforts: no recent effort is known. Give catches instead."
    for check in checks:
        try:
            check()
        except PrawnstockError as error:
            yield str(error)
