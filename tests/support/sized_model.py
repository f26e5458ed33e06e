"""The size-structured model of `plain_fishery`, with its fit."""

from functools import cache

import pandas as pd

from prawnstock.stocks.series import Series
from prawnstock.stocks.size_structured.bound import SizeStructured
from prawnstock.stocks.size_structured.data import by_week
from support import plain_fishery
from support.tiger_recovery import SIZES, STUDY


def model_of(tables, settings):
    """From `tally/weeks` and the samples. Its series has the target's catch, by week."""
    weeks, names = tables["tally/weeks"], list(settings.species)
    catch_t, days, power = (
        by_week(weeks, c, names) for c in ("catch_t", "boat_days", "fishing_power")
    )
    effort = {"fleet": (days * power).sum(axis=2)}
    series = Series(
        pd.unique(weeks["year"]),
        catch_t[..., 0],
        effort,
        days.sum(axis=2),
        effort["fleet"] > 0,
        fishing_power=power[-1, 0, 0],
    )
    return SizeStructured(series, tables, STUDY.species, settings)


@cache
def fitted(seed=0):
    """The model, and its assessment."""
    model = model_of(plain_fishery.simulate(seed, 2.4, 0.4)[0], SIZES)
    return model, model.assess()
