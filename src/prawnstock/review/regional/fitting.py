"""A weekly delay-difference model by region, with environmental drivers. It gives no advice.

Factsheets 7 and 9 of Jarrett et al. (2023) propose it without equations, so these are ours.
"""

import pandas as pd

from prawnstock.engine.settings.common import Calendar, ConfidentialitySettings, Species
from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.engine.wording import listed, year_ranges
from prawnstock.errors import FitError, InputError, SettingsError
from prawnstock.harvest.economics.settings import BioEconomicSettings
from prawnstock.review.regional.catches import from_logbook, from_totals
from prawnstock.review.regional.comparison import Candidate, compare, comparison_tables
from prawnstock.review.regional.drivers import series_of
from prawnstock.review.regional.outlook import Outlook
from prawnstock.review.regional.results import beside_pooled, estimates, fitted_data
from prawnstock.review.regional.samples import samples_of
from prawnstock.review.regional.settings import RegionalSettings
from prawnstock.review.regional.state import state_of
from prawnstock.review.regional.subject import RegionalSubject
from prawnstock.stocks.size_structured import Read


def subject_of(
    read: Read,
    calendar: Calendar,
    species: Species,
    settings: RegionalSettings,
    secret: ConfidentialitySettings,
    notes: Notes,
) -> RegionalSubject:
    """`read` gives None for a table that the study lacks."""
    if (totals := read("ingest/regional_catch")) is None:
        catches = from_logbook(read, species, settings, secret, calendar.fishing_year)
    else:
        catches = from_totals(totals, calendar, settings, secret, notes)
    for region, fished in zip(catches.regions, catches.effort.sum(axis=(0, 3)) > 0, strict=True):
        if not fished.all():
            notes.note(
                f"{region} was not fished in {year_ranges(catches.years[~fished])}, so its "
                "recruitment then is inferred from other years and regions."
            )
    catches.by_region(settings.economics.cost_multipliers, "economics.cost_multipliers", 1.0)
    samples, drivers = None, []
    if settings.growth:
        name, mortality = settings.species or species.target, settings.natural_mortality_per_week
        samples = samples_of(read, name, catches, settings.growth, mortality, notes)
    for name, driver in settings.drivers.items():
        if (environment := read("ingest/environment")) is None:
            raise InputError("regional.drivers needs rows in inputs.environment.")
        drivers.append(
            series_of(
                name,
                driver,
                environment,
                catches.regions,
                catches.years,
                notes,
                calendar.fishing_year,
            )
        )
    for name, scenario in settings.scenarios.items():
        changed = next(driver for driver in drivers if driver.name == scenario.driver)
        changed.standardised(scenario.multiplier)  # refuses an unknown region before any fit
        if (changed.windows < 0).any(axis=None):
            raise SettingsError(
                f"regional.scenarios.{name}: the driver {changed.name} can be negative, so a "
                "multiple of it means nothing."
            )
    return RegionalSubject(catches, samples, drivers, settings)


def fit_regions(
    read: Read,
    calendar: Calendar,
    species: Species,
    settings: RegionalSettings,
    secret: ConfidentialitySettings,
    economics: BioEconomicSettings | None = None,
) -> Tables:
    """The `regional/` tables. If the fit with no driver fails, there is only its row of `fits`."""
    notes, name = Notes(), settings.species or species.target
    subject = subject_of(read, calendar, species, settings, secret, notes)
    fits, chosen = compare(subject)
    frames = comparison_tables(subject, fits, chosen, notes)
    if chosen:
        frames |= estimates(subject, chosen.fit, notes)
        frames |= fitted_data(subject, state_of(subject.model, chosen.fit.x), notes)
        if (derived := read("assessment/derived")) is not None:
            frames["pooled"] = beside_pooled(frames["stocks"], derived, name)
        if settings.spawning_stock != "none":
            frames |= _ahead(Outlook(subject, name, economics), fits, chosen, notes)
    return whole_stage("regional", **frames, notes=notes.table())


def _ahead(outlook: Outlook, fits: dict[str, Candidate], chosen: Candidate, notes: Notes) -> Tables:
    frames, scenarios, unsupported = {}, [], []
    try:
        if outlook.market:
            frames["optimum"] = outlook.optimum(chosen, notes)
    except FitError as error:
        notes.note(f"There is no optimum by region. {error}")
    for name, scenario in outlook.subject.settings.scenarios.items():
        own = chosen if scenario.driver in chosen.drivers else fits[scenario.driver]
        try:
            if own.failure:
                raise FitError("The fit with its driver failed.")
            scenarios.append(outlook.scenario(name, scenario, own, notes))
            unsupported += [name] * (own is not chosen)
        except FitError as error:
            notes.note(f"The scenario {name} is not projected. {error}")
    if unsupported:
        notes.note(
            f"The chosen fit lacks the driver of {listed(unsupported)}, which is projected from "
            "the fit with that driver alone. Its effect may be none."
        )
    return frames | ({"scenarios": pd.concat(scenarios)} if scenarios else {})
