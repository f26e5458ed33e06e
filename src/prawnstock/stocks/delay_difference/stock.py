"""A delay-difference fit as a `Stock`, and the stock that is the truth of simulated data."""

from dataclasses import replace

import numpy as np

from prawnstock.engine.tables import Tables
from prawnstock.errors import FitError
from prawnstock.stocks.delay_difference.curves import recruits_by
from prawnstock.stocks.delay_difference.draws import Draws
from prawnstock.stocks.delay_difference.equilibria import effort_pattern, reference_points
from prawnstock.stocks.delay_difference.projection import DelayDynamics, Recruitment
from prawnstock.stocks.delay_difference.records import (
    fleet_mix,
    reported_fishing,
    reported_indices,
)
from prawnstock.stocks.delay_difference.subject import DelaySubject
from prawnstock.stocks.fit_tables import has_fit
from prawnstock.stocks.interface import Points, Stock
from prawnstock.stocks.series import Series


def fitted_stock(subject: DelaySubject, assessment: Tables, pattern: np.ndarray | None) -> Stock:
    """The draws of `yields/points`, by the curve of the settings."""
    count = subject.settings.yields.draws
    draws = _draws(subject, assessment, count)
    points, dynamics = _outlook(subject, draws, pattern)
    past = draws.past.biomass_t, draws.past.f.sum(axis=-1)
    stock = Stock(subject.years, *past, points, dynamics).take(1 + np.arange(count))
    _require_msy(stock.points, dynamics.kind)
    return stock


def simulated_stock(
    subject: DelaySubject, assessment: Tables, rng: np.random.Generator
) -> tuple[Series, Stock]:
    """The best fit, with its own start and fishing mortalities, and new recruits about its curve.

    The catches are not kept, since a stock with other recruits might not bear them.
    """
    series, draws = subject.series, _draws(subject, assessment, 0)
    points, dynamics = _outlook(subject, draws, None)
    _require_msy(points, dynamics.kind)
    dynamics = replace(dynamics, left=draws.past.first, recruits=draws.past.recruits[:, 0])
    shocks, years = np.append(0.0, rng.standard_normal(series.years.size - 1)), []
    for f, shock in zip(draws.past.f[0], shocks, strict=True):
        dynamics, year, fished = dynamics.fish(f[None], shock[None])
        years.append((year.biomass_t, year.f, *fished))
    biomass_t, f, catch_t, effort, seen_t = (np.stack(own, 1) for own in zip(*years, strict=True))

    sampling, real = dynamics.sampling, series.total_effort
    catch_t, effort = reported_fishing(subject.model.driver, catch_t, effort, sampling, rng)
    # Effort that drives the model stays, as does any that is unknown, 0, or caught nothing.
    anew = (subject.model.driver == "catch") & (real > 0) & (effort[0] > 0)
    change = np.divide(effort[0], real, out=np.ones(real.shape), where=anew)
    simulated = replace(
        series,
        catch_t=catch_t[0],
        effort={fleet: days * change for fleet, days in series.effort.items()},
        boat_days=series.boat_days * change,
        indices=reported_indices(series.indices, series.years, seen_t, sampling, rng)[0],
    )
    return simulated, Stock(series.years, biomass_t, f, points, dynamics)


def _draws(subject: DelaySubject, assessment: Tables, count: int) -> Draws:
    if not has_fit(assessment["fit"]):
        raise FitError(assessment["fit"]["reason"].item())
    return Draws.of(subject, assessment, count)


def _outlook(
    subject: DelaySubject, draws: Draws, pattern: np.ndarray | None
) -> tuple[Points, DelayDynamics]:
    model, past, kind = subject.model, draws.past, subject.settings.yields.curve
    pattern = effort_pattern(subject, draws.best) if pattern is None else pattern / pattern.sum()
    curve = draws.curve(kind)
    # A curve that bends upwards is projected as a straight line, which cannot overflow.
    alpha, beta = curve.alpha, curve.beta.clip(min=0)
    # An error that the data barely determine would be absurd in some draws.
    index_sd = np.broadcast_to(past.sampling.index_sd[0], past.sampling.index_sd.shape)
    dynamics = DelayDynamics(
        model=model.without_data(),
        series=subject.series,
        pattern=pattern,
        mix=fleet_mix(subject.series),
        kind=kind,
        recruitment=Recruitment(alpha, beta, curve.sigma, past.shares),
        sampling=past.sampling._replace(index_sd=index_sd),
        left=past.last,
        recruits=recruits_by(kind, alpha, beta, past.spawners[:, -1]),
    )
    return Points(**reference_points(model, kind, alpha, beta, past.shares, pattern)), dynamics


def _require_msy(points: Points, kind: str) -> None:
    if not 0 < (msy := np.median(points.msy)) < np.inf:
        fault = "do not level off as spawners rise" if msy else "do not replace their spawners"
        raise FitError(
            f"The stock has no MSY by the curve {kind} (delay_difference.yields.curve): the "
            f"recruits {fault}."
        )
