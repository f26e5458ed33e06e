"""Apply the harvest strategy to a fitted assessment."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from prawnstock.engine.schemas.names import USABLE
from prawnstock.engine.tables import Notes, Tables, at_level, whole_stage
from prawnstock.engine.wording import year_ranges
from prawnstock.errors import FitError, SettingsError
from prawnstock.harvest import plausibility
from prawnstock.harvest.hockey_stick import reasons, results
from prawnstock.harvest.hockey_stick.control_rule import Rule, below_limit
from prawnstock.harvest.hockey_stick.intervals import with_intervals
from prawnstock.harvest.hockey_stick.quantities import Strategy
from prawnstock.harvest.hockey_stick.settings import AdviceSettings
from prawnstock.harvest.hockey_stick.strategy import (
    Branch,
    Finding,
    branch_on_breach,
    findings_before,
)
from prawnstock.index.sufficiency.settings import SufficiencySettings
from prawnstock.numerics.estimation import Estimate
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.stocks.fit_tables import covariance_matrix
from prawnstock.stocks.production import unit_stock
from prawnstock.stocks.production.settings import BiologySettings


def advise(
    assessment: Mapping[str, pd.DataFrame],
    periods: pd.DataFrame,
    power: pd.DataFrame,
    biology: BiologySettings,
    rules: SufficiencySettings,
    settings: AdviceSettings,
    estimation: EstimationSettings | None = None,
    released: pd.DataFrame | None = None,
) -> Tables:
    """The `advice/` tables, from the assessment's `fit`, `state` and `covariance`.

    `released` is `history/findings`. Raises FitError if the fit failed.
    """
    fit = assessment["fit"].iloc[0]
    year = int(fit["year"])
    notes = Notes()
    if fit["status"] == "not_run":
        reason = reasons.not_assessed(year, rules.min_days_year, settings)
        decision = results.decision(year, Branch.DATA_INSUFFICIENT, reason, None)
        return whole_stage("advice", decision=decision)
    if fit["status"] not in USABLE:
        raise FitError(f"No advice is given for {year + 1}. {fit['reason']}")
    scale_known = fit.get("scale_known", True)
    if not scale_known and settings.target_from == "projection":
        raise FitError(
            f"No advice is given for {year + 1}. The data do not determine the scale of the "
            "stock, which a projection needs. advice.target_from: reference_years does not."
        )
    strategy, past, on_breach = plan(
        assessment, periods, power, biology, rules, settings, released, notes
    )
    x = assessment["state"].sort_values("position")["value"].to_numpy()
    covariance = covariance_matrix(assessment["covariance"])
    intervals = estimation or EstimationSettings()
    estimates, summary = with_intervals(strategy, x, covariance, intervals)
    b_over_bmsy = estimates["b_over_bmsy"].value
    years = np.arange(year - b_over_bmsy.size, year) + 1
    # Read from the calculation that gave the TAE, so that the words cannot disagree with it.
    breached = bool(estimates["below_limit"].value)
    if breached:
        branch = on_breach
    else:
        branch = Branch.AT_OR_ABOVE_BMSY if b_over_bmsy[-1] > 1 - 1e-12 else Branch.BELOW_BMSY
    target_from = _target_source(estimates, year, settings, notes)
    most_days = periods.groupby("year")["boat_days"].sum().max()
    values = {name: estimate.value for name, estimate in estimates.items()}
    status = summary.set_index("quantity").loc["b_over_bmsy"]
    k_t = x[strategy.positions["k_t"]].item()
    for caution in (
        *plausibility.about_status(status, intervals.interval_level),
        *plausibility.about_b_msy(float(values["b_msy"]) / k_t) * bool(scale_known),
        *reasons.doubts(values, most_days, settings),
        *reasons.about_recruitment(values, settings) * bool(scale_known),
    ):
        notes.caution(caution)
    if (x[strategy.positions.get("hyperstability", [])] > 1).any():
        notes.caution(reasons.HYPERDEPLETION)
    reason = reasons.assessed(branch, year, b_over_bmsy[-1], past, settings)
    if not (values["f_target"] or branch.closed):
        reason += " That target is zero, as the stock cannot reach BMEY in time even unfished."
    series = results.series(estimates, years, intervals)
    if not covariance.any():
        series = series.assign(lower=np.nan, upper=np.nan)
    if not scale_known:
        summary, series = (t[t["quantity"].isin(results.SCALE_FREE)] for t in (summary, series))
    return whole_stage(
        "advice",
        decision=results.decision(year, branch, reason, target_from),
        summary=at_level(summary, intervals.interval_level),
        series=series,
        history=results.history([*past, Finding(year, breached, branch.closed, False)]),
        notes=notes.table(),
    )


def plan(
    assessment: Mapping[str, pd.DataFrame],
    periods: pd.DataFrame,
    power: pd.DataFrame,
    biology: BiologySettings,
    rules: SufficiencySettings,
    settings: AdviceSettings,
    released: pd.DataFrame | None,
    notes: Notes,
) -> tuple[Strategy, list[Finding], Branch]:
    """What turns a state into advice this year, the past findings, and what a breach would mean."""
    year = int(assessment["fit"]["year"].iloc[0])
    assert settings.reference_years
    if settings.reference_years.last > year:
        raise SettingsError(
            f"advice.reference_years ends in {settings.reference_years.last}, after the "
            f"assessment year, {year}. BMEY needs every one of those years."
        )

    state = assessment["state"].sort_values("position")
    x = state["value"].to_numpy()
    positions = {str(n): rows.to_numpy() for n, rows in state.groupby("quantity")["position"]}
    spawning_t = x[positions["spawning_biomass_t"]]
    years = np.arange(year - spawning_t.size, year) + 1
    shares = effort_shares(periods, x[positions["next_availability"]], rules, settings, notes)
    fishing_power = float(power.set_index("year").loc[year, "fishing_power"])
    strategy = strategy_of(positions, years, biology, settings, shares, fishing_power)

    b_over_bmsy = spawning_t / np.asarray(strategy.reference_points(x).b_msy)
    below = dict(zip(years.tolist(), below_limit(b_over_bmsy, strategy.rule).tolist(), strict=True))
    sufficient = periods.loc[periods["year_sufficient"], "year"].tolist()
    past = findings_before(year, {y: below[y] for y in sufficient}, released, settings)
    on_breach = branch_on_breach(year, past, settings.max_years_between_breaches)
    return replace(strategy, breach_closes=on_breach.closed), past, on_breach


def strategy_of(
    positions: dict[str, np.ndarray],
    years: np.ndarray,
    biology: BiologySettings,
    settings: AdviceSettings,
    shares: np.ndarray,
    fishing_power: float,
) -> Strategy:
    """For a state of these years, with no breach behind it."""
    if "catchability" not in positions:
        raise FitError(
            "No CPUE is fitted, so what a boat day catches is not known, and there is no TAE. "
            "Supply effort that passes the data rules, or fix assessment.catchability."
        )
    if settings.recruitment != "curve" and "mean_recruitment" not in positions:
        raise SettingsError(
            "advice.recruitment needs the fitted recruitment, which this assessment was stored "
            "without. Fit it again."
        )
    assert settings.reference_years
    unit = unit_stock(biology)
    if "alpha" in positions:  # so that every such state shares one compilation
        unit = unit._replace(stock=unit.stock._replace(gamma=np.float64(biology.recruitment_shape)))
    return Strategy(
        unit_stock=unit,
        positions=positions,
        rule=Rule(settings.mey_over_msy, settings.limit_over_msy, settings.first_breach_multiplier),
        is_reference_year=settings.reference_years.holds(years),
        effort_shares=shares,
        fishing_power=fishing_power,
        breach_closes=False,
        by_projection=settings.target_from == "projection",
        years_to_target=settings.years_to_target,
        recruitment=1.0 if isinstance(settings.recruitment, str) else settings.recruitment,
        at_fitted_mean=settings.recruitment == "fitted_mean",
    )


def effort_shares(
    periods: pd.DataFrame,
    availability: np.ndarray,
    rules: SufficiencySettings,
    settings: AdviceSettings,
    notes: Notes,
) -> np.ndarray:
    """Each period's share of the effort in the years to come."""
    assert settings.open_periods
    shut = [period for period in settings.open_periods if availability[period - 1] == 0]
    if shut:
        raise SettingsError(
            f"advice.open_periods has period {shut[0]}, whose availability in the year of the "
            "advice is 0. Make assessment.availability and advice.open_periods agree."
        )
    effort = periods.pivot(index="year", columns="period", values="boat_days")
    effort = effort * effort.columns.isin(settings.open_periods)
    effort = effort[effort.sum(axis=1) > 0]
    pattern = settings.effort_pattern_years
    if pattern:
        effort = effort.loc[pattern.first : pattern.last]
    else:
        # A handful of days, which may be withheld and so only assumed, shows no pattern.
        fished = effort[effort.sum(axis=1) >= rules.min_days_period]
        effort = (fished if len(fished) else effort).tail(1)
    if effort.empty:
        raise SettingsError(
            f"No effort is recorded in advice.open_periods{f' in {pattern}' if pattern else ''}, "
            "so the projection has no seasonal pattern to follow."
        )
    notes.note(f"Effort is shared within the open season as in {year_ranges(effort.index)}.")
    return effort.sum().to_numpy() / effort.to_numpy().sum()


def _target_source(
    estimates: dict[str, Estimate], year: int, settings: AdviceSettings, notes: Notes
) -> str:
    if settings.target_from == "reference_years":
        return "reference_years"
    if estimates["target_found"].value:
        return "projection"
    if estimates["f_multiplier"].value > 0:
        notes.caution(
            reasons.fallback(float(estimates["unfished_over_target"].value), year, settings)
        )
    return "fallback"
