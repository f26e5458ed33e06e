"""Length frequencies from animals that each have their own birthday and asymptotic length."""

from datetime import date
from typing import Literal

import numpy as np
import pandas as pd
from pydantic import Field
from scipy.special import expit

from prawnstock.engine.settings.base import NotNegative, Positive, Proportion, Section
from prawnstock.engine.settings.counts import Replicates, Span
from prawnstock.simulate.logbook import Simulated
from prawnstock.stocks.growth import Curve

_CANDIDATES = 20_000


class TrueCurve(Section):
    """The growth of the average animal."""

    linf_mm: Positive
    k_per_year: Positive


class GrowthTruth(Section):
    """config/simulations/<name>/growth.yaml. Times are in years."""

    seed: int
    first_date: date
    samples: Span = Field(ge=1)
    days_apart: Span = Field(ge=1)
    animals: Replicates = Field(ge=1)
    """The mean number of each sex in a sample."""
    sexes: dict[Literal["female", "male"], TrueCurve]
    anchor: Proportion
    amplitude: Proportion
    fastest: Proportion
    birth_sd: NotNegative
    """Among the animals of a cohort."""
    cohort_birth_sd: NotNegative = 0
    """Among the cohorts' mean birthdays."""
    linf_cv: NotNegative
    strength_sd: NotNegative
    mortality: Positive
    max_age: Span = Field(ge=1)
    l50_mm: Positive
    selection_scale_mm: Positive
    concentration: Positive
    """Of the Dirichlet by which a sample's shares stray from the stock's."""


def simulate_growth(base: Simulated, truth: GrowthTruth) -> dict[str, pd.DataFrame]:
    """The samples are of a survey of their own, so they owe nothing to the fishery in `base`."""
    rows = draw_lengths(truth)
    return {"length_frequencies": rows.assign(date=rows["date"].dt.strftime("%Y-%m-%d"))}


def draw_lengths(truth: GrowthTruth) -> pd.DataFrame:
    """Counts by date, sex and 1 mm class."""
    rng = np.random.default_rng(truth.seed)
    dates = pd.date_range(truth.first_date, periods=truth.samples, freq=f"{truth.days_apart}D")
    years = np.arange(dates.year[0] - truth.max_age - 1, dates.year[-1] + 2)
    strength = rng.lognormal(0, truth.strength_sd, len(years))
    birthday = years + rng.normal(truth.anchor, truth.cohort_birth_sd, len(years))
    frames = []
    for day in dates:
        time = day.year + (day.day_of_year - 1) / (365 + day.is_leap_year)
        for sex, own in truth.sexes.items():
            cohort = rng.integers(len(years), size=_CANDIDATES)
            born = rng.normal(birthday[cohort], truth.birth_sd)
            alive = (born < time) & (born > time - truth.max_age)
            cohort, born = cohort[alive], born[alive]
            linf = own.linf_mm * rng.normal(1, truth.linf_cv, len(born))
            curve = Curve(linf, own.k_per_year, born, truth.amplitude, truth.fastest)
            length = curve.length(time - born)
            weight = strength[cohort] * np.exp(-truth.mortality * (time - born))
            weight *= expit((length - truth.l50_mm) / truth.selection_scale_mm)
            stock = np.bincount(length.clip(0).astype(int), weight) / weight.sum()
            shares = rng.dirichlet(truth.concentration * stock + 1e-9)
            counts = rng.multinomial(rng.poisson(truth.animals), shares)
            held = np.flatnonzero(counts)
            frames.append(
                pd.DataFrame(
                    {"date": day, "sex": sex, "length_mm": held + 0.5, "count": counts[held]}
                )
            )
    return pd.concat(frames, ignore_index=True)
