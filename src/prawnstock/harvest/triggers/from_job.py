"""The strategy of Emsy with triggers, for whichever model a job describes."""

import numpy as np
import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.schemas.names import USABLE
from prawnstock.engine.tables import TABLES, Tables, at_level, stage_tables
from prawnstock.harvest.control import advising_model, status_series
from prawnstock.harvest.triggers.readings import other_catches
from prawnstock.harvest.triggers.strategy import advise_by_triggers, require_msy
from prawnstock.inputs.reconcile import monitored_days
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.stocks.assessment import assessment_of
from prawnstock.stocks.delay_difference.settings import YieldSettings
from prawnstock.stocks.fit_tables import summarised
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.series import Series, coverage_of


def triggered_advice(job: Job) -> Tables:
    """The `advice/` tables. MSY is that of `yields/points`, if the study has them."""
    settings, assessment = job.setting("triggers"), assessment_of(job)
    model = advising_model(job)
    series, usable = model.series, assessment["fit"]["status"].item() in USABLE
    coverage = coverage_of(job.read_if_given("ingest/coverage"), series.years)
    logbook = job.read("ingest/logbook") if settings.other_catch_t else None
    monitored = None
    if settings.days_from_positions:
        records = job.read("ingest/logbook"), job.read("ingest/positions")
        monitored = monitored_days(
            *records, series.years, coverage, job.setting("calendar").fishing_year
        )
    points, yields = (
        TABLES["yields/points"].empty(),
        YieldSettings(interval_level=model.interval_level),
    )
    if by_curve := "yields/points" in job.tables:
        points, yields = job.read("yields/points"), job.setting("delay_difference").yields
        if usable:
            require_msy(points, settings, int(series.years[-1]))
    stock = model.stock(assessment) if usable else None
    if stock and not by_curve:
        points = _points(stock, model.interval_level).assign(curve=settings.curve)
        # By the same measure as the status, which need not be the trajectory's.
        now = summarised({"b_current": stock.biomass_t[:, -1]}, model.interval_level)
        assessment = assessment | {
            "trajectory": now.rename(columns={"value": "spawning_biomass_t"})
        }
    advice = advise_by_triggers(
        assessment,
        points,
        series,
        other_catches(logbook, settings.other_catch_t, series.years, coverage),
        series.fishing_power,
        settings,
        yields,
        EstimationSettings(interval_level=model.interval_level),
        monitored,
    )
    if stock is None:
        return advice
    level = yields.interval_level
    return advice | stage_tables(
        "advice",
        summary=pd.concat([advice["summary"], _outlook(stock, series, advice["summary"], level)]),
        series=status_series(stock, stock.points.b_msy, level),
    )


def _points(stock: Stock, level: float) -> pd.DataFrame:
    """As one curve's rows of `yields/points`."""
    own, now_t = stock.points, stock.biomass_t[:, -1]
    with np.errstate(invalid="ignore"):
        ratios = {
            "b_msy_over_b0": own.b_msy / own.b_0,
            "b_over_bmsy": now_t / own.b_msy,
            "b_over_b0": now_t / own.b_0,
        }
    return summarised(own._asdict() | ratios, level)


def _outlook(stock: Stock, series: Series, summary: pd.DataFrame, level: float) -> pd.DataFrame:
    """The catch that goes with the TAE, and how hard the stock was last fished."""
    days = summary.set_index("quantity").loc["tae", "value"]
    draws = {
        "tac": stock.advance(days * series.fishing_power, "effort")[1].catch_t,
        "f_over_fmsy": stock.f[:, -1] / stock.points.f_msy,
    }
    return at_level(summarised(draws, level).assign(unit=["t", "ratio"]), level).dropna(
        subset="value"
    )
