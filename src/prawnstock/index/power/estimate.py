"""Relative fishing power (Plagányi et al. 2022, Appendix 5)."""

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.engine.wording import year_ranges
from prawnstock.errors import InputError
from prawnstock.index.power.fishing import Fishing, from_logbook
from prawnstock.index.power.model import CatchModel, fit_model
from prawnstock.index.power.series import fill_years, power_of
from prawnstock.index.power.settings import PowerSettings
from prawnstock.numerics.regression.uncertainty import averaging

# The largest step in the published Redleg series is 20% (Plagányi et al. 2022, Table 5.1).
LARGEST_USUAL_STEP = 1.25
MOST_EFFORT_DRIFT = 1.1
_ESTIMATED_ONLY = ("lower", "upper", "search", "harvest")


def estimate_fishing_power(
    catch: pd.DataFrame,
    vessels: pd.DataFrame | None,
    grid: pd.DataFrame | None,
    periods: pd.DataFrame,
    settings: PowerSettings,
) -> Tables:
    """The `power/` tables, from a model of the region's daily catch."""
    return power_of_fishing(from_logbook(catch, vessels, grid, periods), settings)


def power_of_fishing(fishing: Fishing, settings: PowerSettings) -> Tables:
    """The same for boat days or for records."""
    notes = Notes()
    model = fit_model(fishing, settings, notes)
    power = power_of(model, settings.base_year, settings.interval_level, fishing.of_trips)
    series = fill_years(power.table, fishing.years, "estimated")
    _note_series(series, fishing.sufficient, f"too few {fishing.noun}s have every covariate", notes)
    if fishing.noun == "boat day":
        _note_drift_in_effort(model, notes)
    parts = {"harvest": model.harvest, "search": model.search}
    # A year that is carried shares the error of the year that it comes from.
    source = (np.searchsorted(power.table.index, series["year"], "right") - 1).clip(min=0)
    pairs = series[["year"]].merge(series["year"].rename("other_year"), "cross")
    return whole_stage(
        "power",
        series=series,
        coefficients=pd.concat([part.table(name) for name, part in parts.items() if part]),
        covariance=pairs.assign(covariance=power.covariance[np.ix_(source, source)].ravel()),
        notes=notes.table(),
    )


def adopt_series(
    given: pd.DataFrame, periods: pd.DataFrame, calendar: Calendar, settings: PowerSettings
) -> Tables:
    """The `power/` tables, from a series that was estimated elsewhere."""
    notes = Notes()
    values = given.set_index("year")["fishing_power"]
    if settings.base_year not in values.index:
        raise InputError(
            f"inputs.fishing_power has no row for power.base_year, {settings.base_year}. "
            f"Set that to one of its years, {year_ranges(values.index)}."
        )
    series = fill_years(
        (values / values[settings.base_year]).to_frame(),
        range(calendar.first_year, periods["year"].max() + 1),
        "given",
    ).assign(**dict.fromkeys(_ESTIMATED_ONLY, np.nan))
    sufficient = set(periods.loc[periods["year_sufficient"], "year"])
    _note_series(series, sufficient, "the given series has no value", notes)
    return whole_stage("power", series=series, notes=notes.table())


def constant_series(periods: pd.DataFrame, calendar: Calendar) -> Tables:
    """The `power/` tables of a study that assesses nominal CPUE."""
    notes = Notes()
    notes.caution("Fishing power is not applied. If the fleet improved, the stock looks too large.")
    return _ones(periods, calendar, notes)


def no_series(periods: pd.DataFrame, calendar: Calendar, of_logbook: bool) -> Tables:
    """The `power/` tables of a study that says nothing of fishing power."""
    notes = Notes()
    taken = "Fishing power is 1 in every year, so CPUE is taken as standardised already."
    if of_logbook:
        notes.caution(
            f"{taken} A logbook's is not: if the fleet improved, the stock looks too large. Give "
            "power.terms or inputs.fishing_power."
        )
    else:
        notes.note(taken)
    return _ones(periods, calendar, notes)


def _ones(periods: pd.DataFrame, calendar: Calendar, notes: Notes) -> Tables:
    years = pd.DataFrame({"year": range(calendar.first_year, periods["year"].max() + 1)})
    series = years.assign(
        fishing_power=1.0, basis="given", **dict.fromkeys(_ESTIMATED_ONLY, np.nan)
    )
    return whole_stage("power", series=series, notes=notes.table())


def _note_drift_in_effort(model: CatchModel, notes: Notes) -> None:
    """CPUE is by the boat day, so a change in the length of a day, or in what a day of a longer
    trip yields, stays in it.
    """
    part = model.harvest
    if not (own := part.design.each(lambda block: block.term.role == "effort")).any():
        return
    effect = np.exp(part.design.columns @ (part.coefficients * own)) / model.effort
    means = averaging(model.year_groups, model.effort, len(model.years)) @ effect
    if (drift := means.max() / means.min()) > MOST_EFFORT_DRIFT:
        notes.caution(
            f"The terms with the role effort move a day's catch by {drift - 1:.0%} among years. "
            "CPUE is by the boat day, so that passes for a change in the stock. Give them the role "
            "efficiency to allow for it."
        )


def _note_series(series: pd.DataFrame, sufficient: set[int], why: str, notes: Notes) -> None:
    jumps = np.abs(np.log(series["fishing_power"]).diff()) > np.log(LARGEST_USUAL_STEP)
    if jumps.any():
        notes.caution(
            f"Fishing power jumps by over {LARGEST_USUAL_STEP - 1:.0%} in "
            f"{year_ranges(series['year'][jumps])}. Check the inputs there for a typing error."
        )
    carried = set(series.loc[series["basis"] == "carried", "year"])
    if expected := carried - sufficient:
        notes.note(f"Fishing power in {year_ranges(expected)} is that of a neighbouring year.")
    if unexpected := carried & sufficient:
        notes.caution(
            f"Fishing power in {year_ranges(unexpected)} is that of a neighbouring year, because "
            f"{why}. If the fleet improved, the stock looks larger than it is."
        )
