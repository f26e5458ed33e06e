"""Refit the assessment by other estimators, and with the split and fishing power in error.

Each refit is stored as the state that the advice starts from, so a change of rule needs none again.
"""

from collections.abc import Callable
from dataclasses import replace

import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax import Array

from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.numerics.estimation import Fit, delta_method, evaluate
from prawnstock.numerics.settings import McmcSettings
from prawnstock.stocks import production
from prawnstock.stocks.fit_tables import everything
from prawnstock.stocks.production import ProductionModel, ProductionSubject
from prawnstock.stocks.production.schemas import INDEX_Q

# The directions of a stage's error are followed, largest first, until they hold this much of it.
_VARIANCE_FOLLOWED = 0.999
# In standard errors. It is small, so that the result is the delta method's, as the fit's own is.
NUDGE = 0.05
_MOST_STATES_KEPT = 1000
METHOD_NAMES = {
    "penalised": "The published method",
    "laplace": "The marginal likelihood with σR fixed",
    "random_effects": "The recommended method",
    "mcmc": "MCMC",
}


def refit_with_uncertainty(
    subject: ProductionSubject | None,
    split: pd.DataFrame | None,
    power: pd.DataFrame | None,
    mcmc: McmcSettings | None = None,
) -> Tables:
    """The `uncertainty/` tables, from `split/covariance` and `power/covariance`, if any."""
    if subject is None:
        return whole_stage("uncertainty")
    notes, rows, states, covariances, fits = Notes(), [], [], [], {}
    limits = subject.settings.estimation
    for method in subject.compared_methods():
        own = replace(subject.by_method(method), scale_known=True)  # each is judged afresh
        found = production.judge(own.problem, own.fit(), own.settings.estimation)
        fit = fits[method] = found.fit
        rows.append(_row(own, found, subject.scale_known) | {"method": method})
        if fit.covariance is not None and not rows[-1]["failure"]:
            estimates = delta_method(everything, own.model, fit.x, fit.covariance)
            joint = production.state_tables(estimates, fit.covariance, own.model)[1]
            states.append(_states(method, own, fit.x[None]))
            covariances.append(joint.assign(method=method))
    base = fits[limits.method]
    # Where the base fit holds a loose K, so must those that are set against it.
    held = subject if production.log_k_se(base) else replace(subject, held_k=np.exp(base.x[0]))
    for source, covariance in (("split", split), ("power", power)):
        if covariance is not None:
            states.append(_perturbed(held, base, source, covariance, notes))
    frames = {}
    if mcmc:
        marginal = "random_effects" if limits.method == "random_effects" else "laplace"
        row, draws, frames["chains"] = _posterior(subject.by_method(marginal), fits, mcmc)
        rows.append(row)
        states += [] if row["failure"] else [draws]
    for row in rows:
        if row["failure"]:
            notes.caution(f"{METHOD_NAMES[row['method']]} gives no interval. {row['failure']}")
    return whole_stage(
        "uncertainty",
        **frames,
        methods=pd.DataFrame(rows, columns=list(TABLES["uncertainty/methods"].columns)),
        states=pd.concat([TABLES["uncertainty/states"].empty(), *states]),
        covariance=pd.concat([TABLES["uncertainty/covariance"].empty(), *covariances]),
        notes=notes.table(),
    )


def status_fault(fit: Fit, max_gradient: float) -> str:
    """A status relative to the stock's own past holds even if K is boundless."""
    boundless = fit.on_bound == ["k_t"] and fit.covariance is not None
    return replace(fit, on_bound=[] if boundless else fit.on_bound).fault(max_gradient)


def _row(subject: ProductionSubject, found: production.Verdict, tonnes_given: bool) -> dict:
    """No method gives tonnes that the advice withholds."""
    if found.failure:
        return {"failure": found.failure, "scale_known": False}
    derived, known = evaluate(subject.model, found.fit.x), tonnes_given and not found.scale_fault
    return {
        "failure": "",
        "scale_known": known,
        "scale_evidence": found.evidence if np.isfinite(found.evidence) else np.nan,
        "k_t": float(derived["k_t"]) if tonnes_given else np.nan,
        **{name: float(derived[name]) for name in ("observation_sigma", "recruitment_sigma")},
    }


def _states(
    source: str, subject: ProductionSubject, xs: np.ndarray, first: int = 0
) -> pd.DataFrame:
    """Rows of `uncertainty/states`. The last position is the last year's fishing power."""
    power, frames = subject.index["fishing_power"].iloc[-1], []
    for draw, x in enumerate(xs, first):
        values = np.append(
            production.state_vector(evaluate(subject.model, x), subject.model), power
        )
        frames.append(pd.DataFrame({"draw": draw, "position": range(values.size), "value": values}))
    return pd.concat(frames).assign(source=source)


def _perturbed(
    subject: ProductionSubject, base: Fit, source: str, covariance: pd.DataFrame, notes: Notes
) -> pd.DataFrame:
    """Draws 2i and 2i + 1 are a nudge to either side along the i-th direction."""
    keys = ["year", "period"] if source == "split" else ["year"]
    matrix = covariance.pivot(
        index=keys, columns=[f"other_{key}" for key in keys], values="covariance"
    )
    variances, directions = (part[..., ::-1] for part in np.linalg.eigh(matrix.to_numpy()))
    count = np.searchsorted(variances.cumsum(), _VARIANCE_FOLLOWED * variances.sum()) + 1
    index, frames = subject.index, [TABLES["uncertainty/states"].empty()]
    row = index[keys].merge(matrix.index.to_frame(index=False).reset_index(names="row"), "left")[
        "row"
    ]
    for i in np.flatnonzero(variances[:count] > 1e-14).tolist():
        way = (
            directions[:, i]
            * np.sqrt(variances[i])
            * np.sign(directions[np.abs(directions[:, i]).argmax(), i])
        )
        for side, sign in enumerate((1, -1)):
            factor = np.exp(sign * NUDGE * np.append(way, 0.0)[row.fillna(-1).astype(int)])
            scaled = ["catch_t", "standardised"] if source == "split" else ["fishing_power"]
            changed = index.assign(**{name: index[name] * factor for name in scaled})
            if source == "power":
                changed["standardised"] /= factor
            moved = replace(subject, index=changed)
            fit = moved.fit(base.x)
            if fit.fault(subject.settings.estimation.max_gradient):
                notes.caution(
                    f"A refit with the {source} in error failed, so that stage's share of the "
                    f"uncertainty is unknown."
                )
                return frames[0]
            frames.append(_states(source, moved, fit.x[None], 2 * i + side))
    return pd.concat(frames)


def _posterior(
    subject: ProductionSubject, fits: dict[str, Fit], settings: McmcSettings
) -> tuple[dict, pd.DataFrame | None, pd.DataFrame | None]:
    """Priors are flat on the scale of estimation, but for K's and σR's, flat in 1/K and in σR.

    One that was flat in ln K would leave the posterior to the arbitrary end of K's range.
    """
    from prawnstock.numerics.estimation.mcmc import sample

    row: dict = {"method": "mcmc", "scale_known": False}
    around = subject
    marginal = fits[subject.settings.estimation.method]
    if not 0 < production.log_k_se(marginal) <= 1 or marginal.fault(1e-2):
        around = subject.holding("k_t", 2 * np.exp(fits["penalised"].x[0]))
    fit = around.fit()
    if fit.covariance is None:
        return row | {"failure": "There is no marginal fit to start it from."}, None, None
    covariance = fit.covariance.copy()
    if around is not subject:  # K may move, with q against it
        way = np.where(np.array(subject.parameters.names) == "catchability", -0.5, 0.0)
        way[0], way[subject.model.positions(way, INDEX_Q)] = 0.5, -0.5
        covariance += np.outer(way, way)
    covariance += np.diag(0.01 * (np.diag(covariance) == 0))  # for one that was held at a bound
    parameters, model = subject.parameters, subject.model
    posterior = sample(
        model,
        parameters,
        fit.x,
        covariance,
        lambda x: -x[0] * ("recruitment_sigma" not in model.extras),  # else its objective has it
        **settings.model_dump(include={"chains", "warmup", "draws", "seed", "target_accept"}),
        bend=_along_scale(subject, fit.x, covariance),
    )
    xs = posterior.draws.reshape(-1, fit.x.size)
    chains = pd.DataFrame(
        {
            "name": np.array(parameters.names)[parameters.free],
            "r_hat": posterior.r_hat,
            "effective_size": posterior.effective_size,
        }
    )
    row |= posterior.verdict(settings) | {
        "k_t": np.exp(np.median(xs[:, 0])) if subject.scale_known else np.nan,
        "observation_sigma": _median(model, xs, "observation_sigma"),
        "recruitment_sigma": _median(model, xs, "recruitment_sigma"),
    }
    kept = xs[:: -(-len(xs) // _MOST_STATES_KEPT)]
    return (
        row | {"scale_known": subject.scale_known and not row["failure"]},
        _states("mcmc", subject, kept),
        chains,
    )


def _along_scale(
    subject: ProductionSubject, centre: np.ndarray, covariance: np.ndarray
) -> Callable[[Array], Array]:
    """Fishing's mark on the stock goes as 1/K, and so do the deviations that make up for it.

    The covariance has them linear in ln K, which would leave the chains a curved ridge to follow.
    """
    if subject.settings.estimation.method != "random_effects":
        return jnp.asarray
    slopes, model = covariance[0] / covariance[0, 0], subject.model
    slopes[0] = 0
    if "catchability" in model.extras:  # which goes on falling as K rises
        slopes[subject.parameters.names.index("catchability")] += model.extra(
            centre, "hyperstability", 1.0
        )
    slopes[model.positions(centre, INDEX_Q)] += 1
    slopes *= subject.parameters.free
    return lambda x: x - slopes * (jnp.expm1(centre[0] - x[0]) + x[0] - centre[0])


def _median(model: ProductionModel, xs: np.ndarray, sigma: str) -> float:
    """Of a standard deviation, which may be fixed."""
    logs = model.extra(xs.T, sigma)
    return getattr(model, sigma) if logs is None else float(np.exp(np.median(logs)))
