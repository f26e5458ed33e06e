"""A simulated environment for the two-species fishery, and the areas of its length samples.

That fishery's stocks are each one pool, so its areas differ only by chance and by their effort.
"""

import numpy as np
import pandas as pd
from pydantic import Field
from scipy.signal import lfilter

from prawnstock.engine.settings.base import Name, NotNegative, Period, Positive, Section
from prawnstock.simulate.logbook import Simulated


class Flow(Section):
    """A wet season's flow is log-normal, and is correlated with the recruitment that follows it."""

    drives: Name
    correlation: float = Field(gt=-1, lt=1)
    """With that species' log recruits, once the effect of their spawners is taken out."""
    first_month: Period
    """From this month, flow belongs to the next year's wet season."""
    monthly: list[Positive] = Field(min_length=12, max_length=12)
    """The median of each month, as a relative share."""
    annual: dict[str, Positive]
    """The median of a year, by area."""
    year_sd: Positive
    area_sd: NotNegative
    month_sd: NotNegative


class Wandering(Section):
    """A monthly series that owes nothing to the prawns."""

    monthly: list[float] = Field(default=[0] * 12, min_length=12, max_length=12)
    per_year: float = 0
    sd: Positive
    autocorrelation: float = Field(ge=0, lt=1)


class RegionalTruth(Section):
    """config/simulations/<name>/regional.yaml."""

    seed: int
    flow: Flow
    soi: Wandering
    temperature: Wandering
    cyclones: list[NotNegative] = Field(min_length=12, max_length=12)
    """The mean count of each month."""
    lengths_of: Name


def simulate_regional(base: Simulated, truth: RegionalTruth) -> dict[str, pd.DataFrame]:
    """The environment starts a year early, for the first year's wet season."""
    rng, years = np.random.default_rng(truth.seed), base.truth["year"].to_numpy()
    months = pd.MultiIndex.from_product(
        [range(years[0] - 1, years[-1] + 1), range(1, 13)], names=["year", "month"]
    ).to_frame(index=False)
    frames = _flows(base.truth, months, truth.flow, rng)
    for name, own in {"soi": truth.soi, "temperature": truth.temperature}.items():
        frames.append(months.assign(series=name, value=_wander(months, own, rng).round(2)))
    counts = rng.poisson(np.array(truth.cyclones)[months["month"] - 1])
    frames.append(months.assign(series="cyclones", value=counts))
    lengths = base.files["lengths"]
    lengths = lengths[(lengths["source"] == "catch") & (lengths["species"] == truth.lengths_of)]
    trawls = lengths.groupby(["date", "sample"]).ngroup().to_numpy()
    areas = rng.choice(base.files["grid"]["area"].unique(), trawls.max() + 1)
    return {
        "environment": pd.concat(frames)[["series", "region", "year", "month", "value"]],
        "regional_lengths": lengths.drop(columns="source").assign(region=areas[trawls]),
    }


def _flows(
    annual: pd.DataFrame, months: pd.DataFrame, flow: Flow, rng: np.random.Generator
) -> list[pd.DataFrame]:
    recruits, spawners = (
        annual[f"{flow.drives}_{name}_millions"].to_numpy() for name in ("recruits", "spawners")
    )
    survival = np.log(recruits[1:] / spawners[:-1])
    left = survival - np.polyval(np.polyfit(spawners[:-1], survival, 1), spawners[:-1])
    # One for each season from the year before the first to the year after the last.
    wetness = rng.normal(size=len(annual) + 2)
    wetness[2:-1] *= np.sqrt(1 - flow.correlation**2)
    wetness[2:-1] += flow.correlation * left / left.std()
    season = (
        months["year"] - months["year"].min() + (months["month"] >= flow.first_month)
    ).to_numpy()
    shares = np.array(flow.monthly)[months["month"] - 1] / sum(flow.monthly)
    frames = []
    for area, median in flow.annual.items():
        logs = (flow.year_sd * wetness + rng.normal(0, flow.area_sd, wetness.size))[season]
        values = median * shares * rng.lognormal(logs, flow.month_sd)
        frames.append(months.assign(series="flow", region=area, value=values.round(2)))
    return frames


def _wander(months: pd.DataFrame, own: Wandering, rng: np.random.Generator) -> np.ndarray:
    shocks = rng.normal(0, own.sd, len(months))
    shocks[1:] *= np.sqrt(1 - own.autocorrelation**2)
    trend = own.per_year * (months["year"] - months["year"].max()).to_numpy()
    usual = np.array(own.monthly)[months["month"] - 1]
    return usual + trend + lfilter([1], [1, -own.autocorrelation], shocks)
