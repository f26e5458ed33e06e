"""A monthly fishery with two indices, from the plain age-structured stock of `plain_cohorts`."""

from functools import cache

import numpy as np
from scipy import optimize

from prawnstock.stocks.delay_difference.bound import DelayDifference
from prawnstock.stocks.delay_difference.settings import DelayDifferenceSettings
from prawnstock.stocks.series import Index, Series
from support import plain_cohorts as plain

YEARS = 1980 + np.arange(len(plain.BOAT_DAYS))
SEASON = plain.shares(plain.PEAK, plain.CONCENTRATION, 12)
RECRUITMENT_SD, CPUE_SD = 0.2, 0.1
# A survey in four months of 1980-2015, with a known CV, and an index of each whole year from 1995.
SURVEY_Q, SURVEY_SD, SURVEY_CV, SURVEY_MONTHS = 0.02, 0.1, 0.1, (2, 5, 8, 11)
ANNUAL_Q, ANNUAL_SD = 3.0, 0.15


@cache
def true_b_msy():
    def run(f):
        return plain.long_run(plain.beverton_holt, SEASON, plain.MONTHLY_EFFORT, f, True)

    best = optimize.minimize_scalar(lambda f: -run(f)[0], bounds=(0.5, 4), options={"xatol": 1e-3})
    return run(best.x)[1]


def simulated(seed, with_effort=True):
    """The data, and the true biomass of their last year over BMSY."""
    rng, recruits = np.random.default_rng(seed), 40.0
    stock, effort = plain.Cohorts(recruits, SEASON), np.outer(plain.BOAT_DAYS, plain.MONTHLY_EFFORT)
    catch_t, survey, annual, sampled = [], [], [], np.log(1 + SURVEY_CV**2)
    for year, days in zip(YEARS, effort, strict=True):
        rows = stock.year(recruits, f=plain.Q * days * rng.lognormal(0, CPUE_SD, 12))
        catch_t.append([row["catch"] for row in rows])
        biomass_t = sum(row["mean"] for row in rows) / 12
        for month in SURVEY_MONTHS if year <= 2015 else ():
            error = rng.lognormal(0, np.sqrt(SURVEY_SD**2 + sampled))
            survey.append((year, month, SURVEY_Q * rows[month - 1]["mean"] * error, sampled))
        if year >= 1995:
            annual.append((year, 0, ANNUAL_Q * biomass_t * rng.lognormal(0, ANNUAL_SD), 0.0))
        recruits = plain.beverton_holt(plain.spawners(rows)) * rng.lognormal(0, RECRUITMENT_SD)
    indices = tuple(
        Index(name, *map(np.array, zip(*values, strict=True)), periods=12)
        for name, values in (("annual", annual), ("survey", survey))
    )
    effort = effort if with_effort else np.full(effort.shape, np.nan)
    series = Series(
        YEARS, np.array(catch_t), {"fleet": effort}, effort, effort > 0, indices=indices
    )
    return series, biomass_t / true_b_msy()


def model(series, **changes):
    settings = {"biology": plain.BIOLOGY, "yields": {"draws": 200, "correct_bias": True}} | changes
    return DelayDifference(series, DelayDifferenceSettings(**settings))
