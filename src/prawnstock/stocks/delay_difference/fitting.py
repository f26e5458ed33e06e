"""Fit the delay-difference model (Turnbull 2019), or record why no fit can be used."""

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes, Tables
from prawnstock.engine.wording import year_ranges
from prawnstock.numerics import estimation
from prawnstock.numerics.estimation import Estimate, Fit
from prawnstock.stocks import fit_tables as tables
from prawnstock.stocks.delay_difference.settings import DelayDifferenceSettings
from prawnstock.stocks.delay_difference.subject import DelaySubject
from prawnstock.stocks.production import FLOOR_STARTS
from prawnstock.stocks.series import Series

# A month is fished if it has this share of the mean month's catch.
_FISHED = 0.25
# At this concentration, the peak has seven times the recruits of the trough.
_PULSED = 1.0
_NEAR_THE_START = 8 / 52


def assess_delay_difference(series: Series, settings: DelayDifferenceSettings) -> Tables:
    """The `assessment/` tables. Their `spawning_biomass_t` is the year's mean recruited biomass."""
    year, notes, limits = int(series.years[-1]), Notes(), settings.estimation
    if not series.sufficient:
        return tables.stage_of(
            year, "not_run", f"{year} has too few boat days for an assessment.", notes
        )
    subject = DelaySubject(series, settings)
    model, fit = subject.model, subject.fit()
    covariance = np.zeros((fit.x.size,) * 2) if fit.covariance is None else fit.covariance
    estimates = estimation.delta_method(tables.everything, model, fit.x, covariance)
    on_floor = (estimates["harvest_sought"].value > FLOOR_STARTS).any(axis=1) & (
        model.driver == "catch"
    )
    statistics = {
        "objective": fit.objective,
        "max_gradient": fit.max_gradient,
        "log_k_se": np.nan if fit.covariance is None else np.sqrt(fit.covariance[0, 0]),
        "observations": model.fitted.sum() + int(subject.index_counts.sum()),
        "parameters": subject.parameters.free.sum(),
        "leans_on_floor": on_floor.any(),
    }
    evidence = {
        "parameters": _parameters(subject, fit, estimates),
        "objective": tables.objective_table(estimates),
    }
    if subject.catchabilities[0] in fit.on_bound or statistics["log_k_se"] > limits.max_log_k_se:
        rates = "catch rates" if model.fits_fleet else "the indices"
        reason = (
            f"The data do not determine the scale of the stock: {rates} fall too little with "
            "fishing to tell a large stock from a larger one."
        )
        return tables.stage_of(year, "failed", reason, notes, statistics, **evidence)
    if fault := fit.fault(limits.max_gradient):
        return tables.stage_of(
            year, "failed", f"The fit did not converge. {fault}", notes, statistics, **evidence
        )

    if on_floor.any():
        notes.caution(
            f"The fit leans on the model's floor: in {year_ranges(series.years[on_floor])} a catch "
            f"is over {FLOOR_STARTS:.0%} of the estimated stock, whose size is then probably too "
            f"low."
        )
    if len(unseen := series.years[~subject.seen]):
        (notes.caution if year in unseen else notes.note)(
            f"Nothing of {year_ranges(unseen)} is fitted, so recruitment then follows the "
            f"nearest years."
        )
    if len(
        zero := series.years[(series.used & ~model.fitted & (series.total_effort > 0)).any(axis=1)]
    ):
        notes.caution(
            f"A period of {year_ranges(zero)} was fished and caught nothing. Its CPUE cannot be "
            f"fitted."
        )
    _note_divided_pulse(series, estimates, notes)
    scales = dict.fromkeys(
        ["spawning_biomass_t", "recruits_millions", "spawners_millions"], limits.interval_scale
    )
    derived = tables.series_table(series.years, estimates, scales, limits.interval_level)
    values = {
        "observed": model.observed,
        "predicted": estimates["predicted"].value,
        "residual": estimates["residuals"].value,
    }
    observations = tables.cells(series.years, model.observed).assign(
        **{name: v.ravel() for name, v in values.items()}
    )
    return tables.stage_of(
        year,
        "converged",
        tables.CONVERGED,
        notes,
        statistics,
        trajectory=tables.trajectory_of(derived),
        derived=derived,
        observations=observations[model.fitted.ravel()],
        indices=subject.index_table(fit.x),
        state=pd.DataFrame(
            {"position": range(fit.x.size), "quantity": subject.parameters.names, "value": fit.x}
        ),
        covariance=tables.covariance_table(covariance),
        **evidence,
    )


def _note_divided_pulse(series: Series, estimates: dict[str, Estimate], notes: Notes) -> None:
    """Each year has one recruitment, so a pulse that the year's start cuts is taken for two.

    A fishery that is closed then sees the pulse only once it is whole.
    """
    peak, concentration = (
        float(estimates[f"recruitment_{name}"].value) for name in ("peak", "concentration")
    )
    catch_t = series.catch_t.sum(axis=0)
    month = max(1, catch_t.size // 12)
    fished = min(catch_t[:month].mean(), catch_t[-month:].mean()) > _FISHED * catch_t.mean()
    if fished and concentration > _PULSED and min(peak, 1 - peak) < _NEAR_THE_START:
        notes.caution(
            "Recruitment peaks within eight weeks of the start of the year, so each pulse is "
            "divided between two years, and catchability and biomass may be far out. Set "
            "calendar.first_month to three months or more before the peak, and list any totals "
            "that are kept by calendar year in calendar.by_calendar_year."
        )


def _parameters(subject: DelaySubject, fit: Fit, estimates: dict[str, Estimate]) -> pd.DataFrame:
    order = [
        "catchability",
        "recruitment_peak",
        "recruitment_concentration",
        "starting_factor",
        "recruits_millions",
        "index_q",
        "index_sd",
        "observation_sigma",
    ]
    level, frames = subject.settings.estimation.interval_level, []
    for name in order:
        own = estimates[name]
        lower, upper = own.interval(level, "signed" if name == "recruitment_peak" else "log")
        figures = {"estimate": own.value, "se": own.se, "lower": lower, "upper": upper}
        frames.append(
            pd.DataFrame({column: np.ravel(values) for column, values in figures.items()})
        )
    shown = {"season_cosine": order[1], "season_sine": order[2]}
    table = pd.concat(frames, ignore_index=True).assign(
        name=[*(shown.get(name, name) for name in subject.parameters.names), order[-1]],
        treatment=[*np.where(subject.parameters.free, "estimated", "fixed"), "closed_form"],
    )
    if (leading := subject.leading_index) is not None:  # the first q is that index's own
        own = table["name"] == f"q_{subject.model.index_names[leading]}"
        table.loc[own, "treatment"] = table["treatment"][0]
        table = table.iloc[1:-1].reset_index(drop=True)
    table.loc[
        (table["treatment"] != "estimated") | (fit.covariance is None), ["se", "lower", "upper"]
    ] = np.nan
    return table.replace([np.inf, -np.inf], np.nan)
