"""The weaker of the fitted species as a `Stock`, so that a rule protects it.

Each draw has its own recruits and Ricker curve. Growth, selectivity, catchability and natural
mortality stay as they are.
"""

import contextlib

import numpy as np

from prawnstock.errors import FitError, SettingsError
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.size_structured.dynamics import MONTH_OF_WEEK, WEEKS
from prawnstock.stocks.size_structured.future import Draws, Future
from prawnstock.stocks.size_structured.model import predict
from prawnstock.stocks.size_structured.start import fitted_curve, recruitment_drawer, sized_stock
from prawnstock.stocks.size_structured.subject import SizeSubject
from prawnstock.stocks.size_structured.yields import reference_points

_DRAWS, _SEED = 200, 0
# Draws whose curve gives no MSY are left out, if they are no more than this share.
_MOST_LEFT_OUT = 0.1
_PATTERN_YEARS = 5


def weaker_stock(subject: SizeSubject, covariance: np.ndarray, pattern: np.ndarray | None) -> Stock:
    """That with the lower median B/BMSY. The subject has been fitted."""
    stocks = [species_stock(subject, name, covariance, pattern) for name in subject.models]
    return min(stocks, key=lambda stock: np.median(stock.biomass_t[:, -1] / stock.points.b_msy))


def species_stock(
    subject: SizeSubject, name: str, covariance: np.ndarray, pattern: np.ndarray | None = None
) -> Stock:
    """Its catch is of that species alone, and its effort is the whole fleet's."""
    assert subject.fitted is not None
    _, model, x = subject.each(subject.fitted)[list(subject.models).index(name)]
    effort = model.effort[: subject.years.size]
    fishing = effort_shares(effort, pattern), np.zeros(model.known.lengths.size), 1
    fitted, _ = sized_stock(model, x, fitted_curve(name, subject, model, x), *fishing)
    draw, rng = recruitment_drawer(subject, name, covariance), np.random.default_rng(_SEED)
    rows, past = [], []
    for _ in range(_DRAWS):
        with contextlib.suppress(FitError):
            own, curve = draw(rng)
            start, _ = sized_stock(model, own, curve, *fishing, rng.normal())
            rows.append((start.carried, start.recruits, *curve[:4], start.deviations[0]))
            past.append(np.asarray(predict(model, own)["spawners"]) @ model.known.mass_g[0])
    _require_enough(len(rows), name)
    draws = Draws(*map(np.array, zip(*rows, strict=True)))
    points = reference_points(fitted, draws.alpha, draws.beta)
    _require_enough(int((points.msy > 0).sum()), name)
    f = np.tile((effort * model.known.catchability).sum(axis=(1, 2)), (len(past), 1))
    stock = Stock(subject.years, np.array(past), f, points, Future(fitted, draws), name)
    return stock.take(np.flatnonzero(points.msy > 0))


def _require_enough(count: int, name: str) -> None:
    if count < (1 - _MOST_LEFT_OUT) * _DRAWS:
        raise FitError(
            f"The MSY of {name} is too poorly known: {_DRAWS - count} of {_DRAWS} draws of its "
            "Ricker curve do not level off, or cannot keep up an unfished stock."
        )


def effort_shares(effort: np.ndarray, pattern: np.ndarray | None) -> np.ndarray:
    """By (week, strategy), from effort by (year, week, strategy). They sum to 1.

    Within each period of a `pattern`, the weeks and strategies keep their recent shares.
    """
    recent = effort[effort.any(axis=(1, 2))][-_PATTERN_YEARS:].sum(axis=0)
    if pattern is None:
        return recent / recent.sum()
    pattern = np.asarray(pattern, float)
    if not (pattern.size in (1, 2, 3, 4, 6, 12, WEEKS) and pattern.min() >= 0 and pattern.any()):
        raise SettingsError(
            "The pattern of effort needs a share of 0 or more for each week, or for each of some "
            "equal runs of months, and one above 0."
        )
    period = np.arange(WEEKS) if pattern.size == WEEKS else MONTH_OF_WEEK * pattern.size // 12
    fished = np.bincount(period, recent.sum(axis=1))
    if len(idle := np.flatnonzero((pattern > 0) & (fished == 0))):
        raise SettingsError(
            f"Effort is planned for period {idle[0] + 1}, which was not fished in the last "
            f"{_PATTERN_YEARS} years, so its split between the strategies is not known."
        )
    return recent * (pattern / pattern.sum() / np.where(fished > 0, fished, 1))[period, None]
