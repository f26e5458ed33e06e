"""A simulated study for each stock model, as its user would lay it out."""

import copy
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.tables import TABLES
from prawnstock.errors import FitError
from prawnstock.stocks.fit_tables import cells, quantiles
from prawnstock.stocks.interface import fitted_stock
from support import plain_delay, plain_surplus, sized_model, two_indices_production
from support.examples import changed, example
from support.files import write
from support.tiger_recovery import SIZES

# Each has `simulated(seed)`, with two overlapping indices, and `model(series)`.
TRUTHS = {
    "assessment": two_indices_production,
    "delay_difference": plain_delay,
    "biomass_dynamics": plain_surplus,
}
NO_HISTORY = {"history/findings": TABLES["history/findings"].empty()}


@cache
def fitted(section):
    """A model, and its assessment."""
    if section == "size_structured":
        return sized_model.fitted()
    truth = TRUTHS[section]
    series = truth.simulated(0, **{"with_effort": True} if truth is plain_surplus else {})[0]
    if truth is plain_surplus:  # whose effort is by year, and so its survey must be too
        yearly = (replace(own, period=0 * own.period, periods=1) for own in series.indices)
        series = replace(series, indices=tuple(yearly))
    model = truth.model(series)
    return model, model.assess()


def recovery(section, seeds, **options):
    """The median of the status over its truth, the coverage of 90% intervals, and the failures."""
    truth, ratios = TRUTHS[section], []
    for seed in seeds:
        series, status = truth.simulated(seed)
        try:
            stock = fitted_stock(truth.model(series, **options))
        except FitError:
            ratios.append([np.nan] * 3)
            continue
        ratios.append(
            quantiles(stock.biomass_t[:, -1] / stock.points.b_msy, [0.05, 0.5, 0.95]) / status
        )
    lower, middle, upper = np.transpose(ratios)
    return np.nanmedian(middle), ((lower <= 1) & (upper >= 1)).mean(), np.isnan(middle).sum()


def lay_out(series, folder):
    """Write a series' files, and give the settings that read them."""
    periods = max([series.catch_t.shape[1], *(index.periods for index in series.indices)])
    by_period = series.catch_t.shape[1] == periods
    fishing = cells(series.years, series.catch_t if by_period else series.catch_t[:, 0])
    fishing = fishing.assign(catch_t=series.catch_t.ravel(), boat_days=series.boat_days.ravel())
    write(folder / "fishing.csv", fishing.dropna(axis=1, how="all"))
    inputs = {"catch" if by_period else "annual_catch": "fishing.csv"}
    inputs |= {"boat_days": "fishing.csv"} if series.has_effort else {}
    indices = [
        pd.DataFrame(
            {
                "series": index.name,
                "year": index.year,
                "period": pd.array(np.where(index.period, index.period, None), "Int64"),
                "value": index.value,
                "cv": np.sqrt(np.expm1(np.where(index.variance, index.variance, np.nan))),
            }
        )
        for index in series.indices
    ]
    if indices:
        write(folder / "abundance.csv", pd.concat(indices))
        inputs["abundance"] = "abundance.csv"
    calendar = {"first_year": int(series.years[0]), "periods_per_year": periods}
    return {"title": "A simulated stock", "calendar": calendar, "inputs": inputs}


class Study:
    """One model's settings, and its tables as far as the fit."""

    def __init__(self, section, folder):
        self.folder, (self.model, assessment) = folder, fitted(section)
        if section == "size_structured":
            self.settings, tables = _sized(self.model)
        else:
            self.settings = lay_out(self.model.series, folder)
            self.settings[section] = self.model.settings.model_dump(mode="json")
            if section == "assessment":
                self.settings["biology"] = self.model.biology.model_dump(mode="json")
            stages = ["ingest", "sufficiency", "power", "cpue", "ledger", "series"]
            tables = calculate(self.fishery({}), folder, stages)
        self.tables = tables | NO_HISTORY | {f"assessment/{n}": t for n, t in assessment.items()}

    def fishery(self, changes):
        return Fishery.model_validate(changed(copy.deepcopy(self.settings), changes))

    def run(self, changes, *stages):
        """The tables with these settings, after the advice and any other stages."""
        stages = ["yields", "advice", *stages]
        return calculate(self.fishery(changes), self.folder, stages, dict(self.tables))


def _sized(model):
    """Its tables are simulated as they stand, with no logbook behind them."""
    series, settings = model.series, example("npf_tiger").with_changes({}).plain()
    kept = (
        "title",
        "region",
        "species",
        "calendar",
        "inputs",
        "sufficiency",
        "split",
        "power",
        "cpue",
    )
    settings = {key: settings[key] for key in kept} | {
        "size_structured": SIZES.model_dump(mode="json")
    }
    settings["calendar"] |= {"first_year": int(series.years[0])}
    settings["power"]["base_year"] = int(series.years[0])
    index = cells(series.years, series.catch_t).assign(
        catch_t=series.catch_t.ravel(),
        boat_days=series.boat_days.ravel(),
        fishing_power=series.fishing_power,
        cpue_used=series.used.ravel(),
    )
    return settings, model.tables | {"cpue/index": index}
