"""A species at the start of the projection, at its estimates or drawn from their errors."""

from collections.abc import Callable

import jax
import numpy as np

from prawnstock.errors import FitError
from prawnstock.stocks.refitting import FEWEST_PAIRS
from prawnstock.stocks.size_structured.dynamics import WEEKS
from prawnstock.stocks.size_structured.model import RECRUITS, SizeModel, predict
from prawnstock.stocks.size_structured.projection import SizedStock
from prawnstock.stocks.size_structured.ricker import Ricker, draw_ricker
from prawnstock.stocks.size_structured.subject import SizeSubject

_numbers = jax.jit(lambda model, x: (model.history(x).numbers[-WEEKS], model.unpack(x)[0]))


def fitted_curve(name: str, subject: SizeSubject, model: SizeModel, x: np.ndarray) -> Ricker:
    if len(subject.pairs(model, x)) < FEWEST_PAIRS or (curve := subject.ricker(model, x)).beta <= 0:
        raise FitError(
            f"The spawners and recruits of {name} give no MSY: they are too few, or do not level "
            f"off."
        )
    return curve


def sized_stock(
    model: SizeModel,
    x: np.ndarray,
    curve: Ricker,
    shares: np.ndarray,
    price: np.ndarray,
    years: int,
    shock: float = 0.0,
) -> tuple[SizedStock, np.ndarray]:
    """With its past spawners.

    Next year's recruits are the estimate if a survey has seen them, and else the curve's. `shock`
    is then how far they are from it, in standard deviations.
    """
    spawners = np.asarray(predict(model, x)["spawners"]).sum(axis=1)
    since = np.diag(model.neighbours)[::-1].tolist().index(1)
    unseen = shock * curve.sigma * np.sqrt(1 - curve.rho ** (2 * since))
    deviations = (curve.deviations[-1] * curve.rho**since + unseen) * curve.rho ** np.arange(
        years + 1
    )
    x = x.copy()
    if since:
        x[RECRUITS][-1] = np.log(curve.recruits(spawners[-1])) + deviations[0]
    (numbers, traits), recruits = _numbers(model, x), np.exp(x[-1])
    carried = np.array(numbers)
    carried[:, 0] -= 0.5 * recruits * float(traits.pattern[0])
    stock = SizedStock(
        model.known,
        traits,
        carried,
        recruits,
        curve.alpha,
        curve.beta,
        deviations[1:],
        shares,
        price,
    )
    return stock, spawners


def recruitment_drawer(
    subject: SizeSubject, name: str, covariance: np.ndarray
) -> Callable[[np.random.Generator], tuple[np.ndarray, Ricker]]:
    """It gives a fitted species' x with other recruits, and a curve; or raises FitError.

    `covariance` is of the whole fit. The curve is drawn from the estimated pairs, whose scatter
    already holds their errors.
    """
    assert subject.fitted is not None
    i = list(subject.models).index(name)
    _, model, x = subject.each(subject.fitted)[i]
    at = (i * x.size + np.arange(x.size))[RECRUITS]
    root = np.linalg.cholesky(covariance[np.ix_(at, at)])
    years, *pairs = (column.to_numpy() for _, column in subject.pairs(model, x).items())

    def draw(rng: np.random.Generator) -> tuple[np.ndarray, Ricker]:
        own = x.copy()
        own[RECRUITS] += root @ rng.normal(size=len(root))
        curve = draw_ricker(years, pairs[0], pairs[1], rng, subject.settings.stock_recruit)
        if curve.beta <= 0:
            raise FitError("The Ricker curve does not level off.")
        _, spawners, recruits = subject.pairs(model, own).to_numpy().T
        return own, curve._replace(deviations=np.log(recruits / curve.recruits(spawners)))

    return draw
