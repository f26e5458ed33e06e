"""The fitted species that limits the fleet, as a `Stock`, so that a rule protects both.

Each draw has its own recruits and Ricker curve. Growth, selectivity, catchability and natural
mortality stay as they are.
"""

import contextlib
from dataclasses import replace

import numpy as np

from prawnstock.errors import FitError, SettingsError
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.size_structured.dynamics import MONTH_OF_WEEK, WEEKS
from prawnstock.stocks.size_structured.future import Draws, Future
from prawnstock.stocks.size_structured.model import predict
from prawnstock.stocks.size_structured.ricker import Ricker
from prawnstock.stocks.size_structured.start import fitted_curve, recruitment_drawer, sized_stock
from prawnstock.stocks.size_structured.subject import SizeSubject
from prawnstock.stocks.size_structured.yields import reference_points

_DRAWS, _SEED = 200, 0
# Draws whose curve gives no MSY are left out, if they are no more than this share.
_MOST_LEFT_OUT = 0.1
_PATTERN_YEARS = 5
_USUAL_LIMIT = 0.5


def limiting(stocks: list[Stock]) -> Stock:
    """The one that the usual hockey stick allows the fewest days. One below its limit comes first.

    The lower status would not do: that species may be the harder to catch, so that its own effort
    at MSY would overfish the other.
    """

    def allowed(stock: Stock) -> tuple[bool, float]:
        days = np.median(stock.advance(stock.points.f_msy)[1].effort)
        return stock.status >= _USUAL_LIMIT, min(1, max(stock.status, _USUAL_LIMIT)) * days

    first, *others = sorted(stocks, key=allowed)
    return replace(first, others=tuple(others))


def species_stock(
    subject: SizeSubject, name: str, covariance: np.ndarray, pattern: np.ndarray | None = None
) -> Stock:
    """Its catch is of that species alone, and its effort is the whole fleet's."""
    assert subject.fitted is not None
    _, model, x = subject.each(subject.fitted)[list(subject.models).index(name)]
    fitted_curve(name, subject, model, x)  # for its error, if there is no curve
    draw, rng = recruitment_drawer(subject, name, covariance), np.random.default_rng(_SEED)
    drawn = []
    for _ in range(_DRAWS):
        with contextlib.suppress(FitError):
            drawn.append((*draw(rng), rng.normal()))
    _require_enough(len(drawn), name)
    stock = _stock_of(subject, name, drawn, pattern)
    _require_enough(int((lasting := stock.points.msy > 0).sum()), name)
    return stock.take(np.flatnonzero(lasting))


def known_stock(subject: SizeSubject, name: str, x: np.ndarray, curve: Ricker) -> Stock:
    """The one draw that has this x and this curve."""
    return _stock_of(subject, name, [(x, curve, 0.0)], None)


def _stock_of(
    subject: SizeSubject,
    name: str,
    drawn: list[tuple[np.ndarray, Ricker, float]],
    pattern: np.ndarray | None,
) -> Stock:
    """From each draw's x, curve, and shock to recruits not yet seen. They share their traits."""
    model = subject.models[name]
    effort = model.effort[: subject.years.size]
    fishing = effort_shares(effort, pattern), np.zeros(model.known.lengths.size), 1
    rows, past = [], []
    for x, curve, shock in drawn:
        start, _ = sized_stock(model, x, curve, *fishing, shock)
        rows.append((start.carried, start.recruits, *curve[:4], start.deviations[0]))
        past.append(np.asarray(predict(model, x)["spawners"]) @ model.known.mass_g[0])
    draws = Draws(*map(np.array, zip(*rows, strict=True)))
    points = reference_points(start, draws.alpha, draws.beta)
    f = np.tile((effort * model.known.catchability).sum(axis=(1, 2)), (len(past), 1))
    return Stock(subject.years, np.array(past), f, points, Future(start, draws), name)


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
