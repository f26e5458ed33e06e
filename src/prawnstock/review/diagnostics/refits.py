"""Jitters, profiles and retrospective peels, for any model. A fit that fails keeps its row."""

import numpy as np
import pandas as pd

from prawnstock.engine.progress import counted_off
from prawnstock.errors import PrawnstockError
from prawnstock.numerics.estimation import Fit, Subject, components


def jitters(
    subject: Subject, base: Fit, count: int, spread: float, seed: int, limit: float
) -> pd.DataFrame:
    """Each starts from the base fit with normal noise on every free parameter."""
    parameters, rows = subject.parameters, []
    for number in counted_off(range(1, count + 1), "jitters"):
        noise = np.random.default_rng([seed, number]).normal(0, spread, base.x.size)
        fit = subject.fit(np.clip(base.x + noise, parameters.lower, parameters.upper))
        converged = fit.converged(limit)
        rows.append((number, converged, fit.objective - base.objective, subject.biomass(fit.x)[-1]))
    table = pd.DataFrame(rows, columns=["jitter", "converged", "change", "biomass"])
    return table.replace([np.inf, -np.inf], np.nan)


def profiles(subject: Subject, base: Fit, limit: float) -> pd.DataFrame:
    """Each point starts from its neighbour nearer the base fit, and is set against that fit."""
    at_base, rows = _with_total(subject, base), []
    for name, (centre, values) in counted_off(subject.profiles(base.x).items(), "profiles"):
        for side in (values[values < centre][::-1], values[values >= centre]):
            start = base.x
            for value in side:
                try:
                    held = subject.holding(name, float(value))
                    fit = held.fit(start)
                    if not fit.converged(limit):
                        fit = held.fit()
                    converged = fit.converged(limit)
                except PrawnstockError:  # no such stock can exist
                    converged = False
                parts = _with_total(held, fit) if converged else {"total": np.nan}
                start = fit.x if converged else start
                rows += [
                    (name, value, value == centre, part, parts[part] - at_base[part])
                    for part in parts
                ]
    table = pd.DataFrame(rows, columns=["parameter", "value", "base", "component", "change"])
    return table.sort_values(["parameter", "value"], kind="stable")


def _with_total(subject: Subject, fit: Fit) -> dict[str, float]:
    parts = components(subject.model, fit.x)
    if abs(rest := fit.objective - sum(parts.values())) > 1e-6:
        parts["integration"] = rest
    return parts | {"total": fit.objective}


def peels(subject: Subject, base: Fit, count: int, limit: float) -> tuple[pd.DataFrame, ...]:
    """`diagnostics/peels`, `retrospective` and `hindcast`. Each drops one more year."""
    years, full = subject.years, subject.biomass(base.x)
    rows, courses, forecasts = [], [], []
    for peel in counted_off(range(1, count + 1), "peels"):
        last, row = years[-1] - peel, {"biomass": np.nan, "full_biomass": np.nan}
        try:
            if last <= years[0]:
                raise PrawnstockError("No data are left.")
            cut = subject.until(last)
            fit = cut.fit()
            failure = fit.fault(limit)
        except PrawnstockError as error:
            failure = str(error)
        if not failure:
            biomass = cut.biomass(fit.x)[years <= last]
            row = {"biomass": biomass[-1], "full_biomass": full[biomass.size - 1]}
            courses.append(
                pd.DataFrame({"peel": peel, "year": years[years <= last], "biomass": biomass})
            )
            seen = subject.observations(fit.x, cut)
            naive = seen[seen["year"] <= last].groupby("series")["observed"].last()
            ahead = seen[(seen["year"] == last + 1) & seen["series"].isin(naive.index)]
            forecasts.append(ahead.assign(peel=peel, naive=ahead["series"].map(naive)))
        rows.append({"peel": peel, "last_year": last, "failure": failure, **row})
    return tuple(pd.concat(f) if f else None for f in ([pd.DataFrame(rows)], courses, forecasts))
