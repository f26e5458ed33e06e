"""The rule that a job describes, and the stock that it is applied to."""

import numpy as np
import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.schemas.names import USABLE
from prawnstock.engine.tables import Tables, whole_stage
from prawnstock.engine.trust import trusted_function
from prawnstock.errors import FitError, SettingsError
from prawnstock.harvest.control.results import advice_tables
from prawnstock.harvest.control.rule import HarvestRule, Levels
from prawnstock.harvest.hockey_stick import (
    Branch,
    Finding,
    below_limit,
    decision,
    findings_before,
)
from prawnstock.harvest.hockey_stick.settings import AdviceSettings
from prawnstock.stocks.assessment import assessment_of, model_of
from prawnstock.stocks.interface import Stock, StockModel
from prawnstock.stocks.series import Series

_PATTERN_YEARS = 5


def advice_by_rule(job: Job) -> Tables:
    """The `advice/` tables. Raises FitError if the fit failed."""
    fit = job.read("assessment/fit").iloc[0]
    year = int(fit["year"])
    if fit["status"] == "not_run":
        reason = f"{fit['reason']} The rule sets no new limit for {year + 1}."
        row = decision(year, Branch.DATA_INSUFFICIENT, reason, None)
        return whole_stage("advice", decision=row)
    if fit["status"] not in USABLE:
        raise FitError(f"No advice is given for {year + 1}. {fit['reason']}")
    model = model_of(job)
    try:
        rule, stock = rule_and_stock(job, model)
        levels = rule.levels(stock)
        past = findings_of(rule, stock, levels, model.series, job.read_if_given("history/findings"))
        return advice_tables(rule, stock, levels, model.series, past, model.interval_level)
    except FitError as error:
        raise FitError(f"No advice is given for {year + 1}. {error}") from None


def rule_of(job: Job) -> HarvestRule:
    """A study with another strategy is measured against the usual hockey stick's levels."""
    settings = job.setting("advice") or AdviceSettings()
    own = settings.function and trusted_function(settings.function, job.study, "advice.function")
    return HarvestRule(settings, own or None)


def rule_and_stock(job: Job, model: StockModel) -> tuple[HarvestRule, Stock]:
    """Of a usable fit."""
    rule = rule_of(job)
    return rule, model.stock(assessment_of(job), pattern_of(rule.settings, model.series))


def advising_model(job: Job) -> StockModel:
    """With the stock-recruit curve of the triggers, if they are the strategy."""
    if triggers := job.setting("triggers"):
        job = job.with_changes({"delay_difference.yields.curve": triggers.curve})
    return model_of(job)


def findings_of(
    rule: HarvestRule, stock: Stock, levels: Levels, series: Series, released: pd.DataFrame | None
) -> list[Finding]:
    """Of earlier years: as recorded, or else by this fit. `released` is `history/findings`."""
    status = rule.read(stock.biomass_t / levels.b_msy[:, None])
    below = zip(stock.years.tolist(), below_limit(status, rule.stick).tolist(), strict=True)
    assessed = {year: low for year, low in below if year not in series.thin_years}
    return findings_before(int(stock.years[-1]), assessed, released, rule.settings)


def pattern_of(settings: AdviceSettings, series: Series) -> np.ndarray | None:
    """Each period's share of the effort to come, if the settings have any say in it."""
    span, periods = settings.effort_pattern_years, series.catch_t.shape[1]
    if periods == 1 or not (span or settings.open_periods):
        return None
    fishing = np.nan_to_num(series.total_effort) if series.has_effort else series.catch_t
    fishing = fishing * np.isin(np.arange(periods) + 1, settings.open_periods or range(periods + 1))
    fished = fishing[fishing.any(axis=1)]
    chosen = fishing[span.holds(series.years)] if span else fished[-_PATTERN_YEARS:]
    if not chosen.any():
        raise SettingsError(
            f"No fishing is recorded in advice.open_periods{f' in {span}' if span else ''}, so the "
            "projection has no seasonal pattern to follow."
        )
    return chosen.sum(axis=0) / chosen.sum()
