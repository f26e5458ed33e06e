"""Data like the study's own from a fit, with new recruits and new errors, and their truth."""

from dataclasses import dataclass, field, replace

import jax.numpy as jnp
import numpy as np

from prawnstock.errors import FitError
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.series import Series
from prawnstock.stocks.size_structured.model import (
    RECRUITS,
    Compositions,
    SizeModel,
    Tags,
    predict,
)
from prawnstock.stocks.size_structured.ricker import Ricker
from prawnstock.stocks.size_structured.settings import CatchErrors
from prawnstock.stocks.size_structured.start import fitted_curve
from prawnstock.stocks.size_structured.stock import known_stock, limiting
from prawnstock.stocks.size_structured.subject import SizeSubject

# Passes beyond one a year, since a year's first recruits add a little to their own spawners.
_EXTRA_PASSES = 10


@dataclass(frozen=True)
class SizedSeries(Series):
    """With the weekly catches, surveys, lengths and tags of each species, inside its model."""

    models: dict[str, SizeModel] = field(default_factory=dict)


def simulated(
    subject: SizeSubject, series: Series, rng: np.random.Generator
) -> tuple[SizedSeries, Stock]:
    """The effort is as recorded. The truth is that of the species that truly limits it."""
    assert subject.fitted is not None
    models, truths = {}, []
    for name, model, fitted in subject.each(subject.fitted):
        curve = fitted_curve(name, subject, model, fitted)
        deviations = curve.sigma * autocorrelated(subject.years.size, curve.rho, rng)
        x = with_recruits(model, fitted, curve, deviations)
        models[name] = observed(model, fitted, x, subject.settings.catch_errors, rng)
        seen = np.diag(model.neighbours)[1:] == 1
        truths.append(known_stock(subject, name, x, curve._replace(deviations=deviations[seen])))
    if not all(truth.points.msy > 0 for truth in truths):
        raise FitError("A fitted Ricker curve cannot keep up an unfished stock.")
    target = next(iter(models))
    real, own = (of[target].catch_t[:-1].sum(axis=1) for of in (subject.models, models))
    change = np.divide(own, real, out=np.ones(real.size), where=real > 0)
    sized = SizedSeries(**vars(series))
    return replace(sized, catch_t=series.catch_t * change[:, None], models=models), limiting(truths)


def autocorrelated(count: int, rho: float, rng: np.random.Generator) -> np.ndarray:
    """Each has a standard deviation of 1."""
    lags = np.abs(np.arange(count)[:, None] - np.arange(count))
    return np.linalg.cholesky(rho**lags) @ rng.normal(size=count)


def with_recruits(
    model: SizeModel, x: np.ndarray, curve: Ricker, deviations: np.ndarray
) -> np.ndarray:
    """Every year's but the first come from the curve. Each pass puts one more year right."""
    x = x.copy()
    for _ in range(deviations.size + _EXTRA_PASSES):
        spawners = np.asarray(predict(model, x)["spawners"]).sum(axis=1)
        x[RECRUITS][1:] = np.log(curve.recruits(spawners)) + deviations
    return x


def observed(
    model: SizeModel,
    fitted: np.ndarray,
    x: np.ndarray,
    errors: CatchErrors,
    rng: np.random.Generator,
) -> SizeModel:
    """With the data that the truth x gives, where the study has data."""
    expected = {name: np.asarray(own) for name, own in predict(model, x).items()}
    fished = model.catch_t > 0
    residuals = np.sqrt(model.catch_t) - np.sqrt(predict(model, fitted)["catch_t"])
    noise = rng.normal(0, np.sqrt(np.mean(residuals[fished] ** 2)), fished.shape)
    weekly = fished * (np.sqrt(expected["catch_t"]) + noise) ** 2
    annual = expected["catch_t"].sum(axis=1) * np.exp(
        errors.log_sd * autocorrelated(len(fished), errors.autocorrelation, rng)
    )
    totals = np.where(fished.any(axis=1), weekly.sum(axis=1), 1)
    index = rng.lognormal(np.log(expected["index"]), np.sqrt(expected["index_variance"]))
    return replace(
        model,
        catch_t=weekly * (annual / totals)[:, None],
        indices=model.indices._replace(observed=index),
        compositions=_sampled(model.compositions, expected["shares"], rng),
        tags=_recaptured(model.tags, np.asarray(model.unpack(jnp.asarray(x))[0].growth), rng),
    )


def _sampled(samples: Compositions, shares: np.ndarray, rng: np.random.Generator) -> Compositions:
    """Each is of as many independent prawns as the real one is worth."""
    prawns = samples.effective.round().clip(min=1).astype(int)
    return samples._replace(
        shares=rng.multinomial(prawns, shares) / prawns[:, None],
        effective=prawns * (samples.effective > 0.0) * 1.0,
    )


def _recaptured(tags: Tags, growth: np.ndarray, rng: np.random.Generator) -> Tags:
    """Each prawn grows week by week from its size at release."""
    size = tags.released.copy()
    for week in range(tags.weeks.max(initial=0)):
        below = growth[tags.sex, :, size].cumsum(axis=1)
        grown = (below < below[:, -1:] * rng.random((size.size, 1))).sum(axis=1)
        size = np.where(week < tags.weeks, grown, size)
    return tags._replace(recaptured=size)
