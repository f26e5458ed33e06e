"""Stock-recruit curves, MSY from the seasonal equilibrium, and Emsy (Turnbull 2019)."""

from collections.abc import Mapping
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax import Array

from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.engine.wording import counted
from prawnstock.errors import SettingsError
from prawnstock.harvest.yields.doubts import about_points
from prawnstock.numerics.units import KG_PER_T
from prawnstock.stocks.delay_difference import (
    CURVES,
    DelayModel,
    DelaySubject,
    Survivors,
    equilibrium,
    fished_by_effort,
    fished_by_share,
    fit_curve,
    lowest,
    recruits_by,
    steady_recruits,
    step,
)
from prawnstock.stocks.fit_tables import covariance_matrix
from prawnstock.stocks.refitting import FEWEST_PAIRS
from prawnstock.stocks.series import Series

RUNNING_MEANS = (1, 3, 5)
# The logs of the annual fishing mortalities among which MSY is sought.
_LOG_F = np.linspace(np.log(0.02), np.log(25), 24)


@jax.jit
@partial(jax.vmap, in_axes=(None, 0, None, 0))
def per_recruit(
    model: DelayModel, shares: Array, pattern: Array, f: Array
) -> tuple[Array, Array, Array]:
    """Spawners, yield and mean biomass in equilibrium, for each draw of the shares and of F."""
    by_effort = model.driver == "effort"
    fishing = f * pattern if by_effort else -jnp.expm1(-f * pattern)
    survival = (fished_by_effort if by_effort else fished_by_share)(
        model.life, jnp.ones(()), fishing
    )[0]
    left = Survivors(*(jnp.roll(part, 1) for part in equilibrium(model.life, shares, survival)))
    periods = step(model.life, left, shares, fishing, "effort" if by_effort else "share")[1]
    return model.spawners(periods), periods.catch_t.sum(), model.biomass_t(periods)


def reference_points(
    model: DelayModel,
    kind: str,
    alpha: np.ndarray,
    beta: np.ndarray,
    shares: np.ndarray,
    pattern: np.ndarray,
) -> dict[str, np.ndarray]:
    """For each draw. They are boundless where recruitment does not level off."""
    bounded = beta > 0

    def steady(f: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        spawners, catch_t, biomass_t = map(np.asarray, per_recruit(model, shares, pattern, f))
        recruits = steady_recruits(kind, alpha, np.where(bounded, beta, 1.0), spawners)
        return recruits * catch_t, recruits * biomass_t

    f_msy = np.exp(lowest(lambda log_f: -steady(np.exp(log_f))[0], _LOG_F, alpha.shape))
    msy, b_msy, b_0 = (
        np.where(bounded, tonnes.clip(min=0), np.inf)
        for tonnes in (*steady(f_msy), steady(0 * f_msy)[1])
    )
    return {"msy": msy, "b_0": b_0, "b_msy": b_msy, "f_msy": f_msy}


def estimate_yields(subject: DelaySubject | None, assessment: Mapping[str, pd.DataFrame]) -> Tables:
    """The `yields/` tables, from `assessment/state` and `covariance`.

    Each draw takes parameters from the fit's covariance, resamples the residuals of the curve that
    is fitted to its spawners and recruits, and fits the curve again.
    """
    notes = Notes()
    if subject is None:
        return whole_stage("yields")
    series, model, settings, paired = (
        subject.series,
        subject.model,
        subject.settings.yields,
        subject.paired,
    )
    frames = effort_regression(series)
    if paired.size < FEWEST_PAIRS:
        notes.caution(
            f"There are only {counted(paired.size, 'year')} of recruits, too few for a "
            f"stock-recruit curve."
        )
        return whole_stage("yields", **frames, notes=notes.table())
    x, rng = (
        assessment["state"].sort_values("position")["value"].to_numpy(),
        np.random.default_rng(settings.seed),
    )
    covariance = covariance_matrix(assessment["covariance"])
    free = subject.parameters.free
    draws = np.tile(x, (settings.draws + 1, 1))  # the first stays the best fit
    draws[1:, free] += (
        rng.standard_normal((settings.draws, free.sum()))
        @ np.linalg.cholesky(covariance[np.ix_(free, free)]).T
    )
    derived = jax.tree.map(np.asarray, _derived(model, draws))
    spawners, recruits = (
        derived["spawners_millions"][:, paired - 1],
        derived["recruits_millions"][:, paired],
    )
    picks, pattern = rng.integers(paired.size, size=spawners.shape), effort_pattern(subject)
    picks[0], points = np.arange(paired.size), []
    for kind in CURVES:
        first = fit_curve(kind, spawners, recruits)
        noise = np.take_along_axis(first.residuals, picks, axis=1) - first.residuals
        curve = fit_curve(kind, spawners, recruits * np.exp(noise))
        values = reference_points(
            model, kind, curve.alpha, curve.beta, derived["recruitment_shares"], pattern
        )
        with np.errstate(invalid="ignore", divide="ignore"):
            last_t = derived["spawning_biomass_t"][:, -1]
            values |= {
                "b_msy_over_b0": values["b_msy"] / values["b_0"],
                "b_over_bmsy": last_t / values["b_msy"],
                "b_over_b0": last_t / values["b_0"],
                "alpha": curve.alpha,
                "beta": curve.beta,
            }
        if (boundless := (curve.beta[1:] <= 0).mean()) > (1 - settings.interval_level) / 2:
            notes.caution(
                f"In {boundless:.0%} of draws the {kind.replace('_', '-').title()} curve does "
                f"not level off, so its MSY has no upper limit."
            )
        if values["f_msy"][0] > np.exp(_LOG_F[-2]):
            notes.caution(
                f"With the {kind.replace('_', '-').title()} curve, yield goes on rising with "
                f"fishing, so BMSY and the status against it are not determined."
            )
        points += [
            {"curve": kind, "quantity": name, **_spread(own, settings.interval_level)}
            for name, own in values.items()
        ]
    table = pd.DataFrame(points).replace([np.inf, -np.inf], np.nan)
    for kind, own in table.groupby("curve"):  # the advice makes cautions of its own curve's
        for doubt in about_points(own, settings.interval_level):
            notes.note(f"By the {kind.replace('_', '-').title()} curve: {doubt}")
    best = table.set_index(["curve", "quantity"])["estimate"]
    pairs = pd.DataFrame(
        {
            "year": series.years[paired],
            "spawners_millions": spawners[0],
            "recruits_millions": recruits[0],
        }
    )
    grid = np.linspace(0, 1.3 * spawners[0].max(), 60)
    lines = (
        pd.DataFrame(
            {
                "curve": k,
                "spawners_millions": grid,
                "recruits_millions": recruits_by(k, best[k, "alpha"], best[k, "beta"], grid),
            }
        )
        for k in CURVES
    )
    if absent := sorted(set(settings.cpue_years) - set(series.annual_cpue_kg.dropna().index)):
        raise SettingsError(
            f"delay_difference.yields.cpue_years: there is no CPUE for {absent[0]}."
        )
    effort = pd.concat(
        emsy_table(series.annual_cpue_kg, msy).assign(curve=msy["curve"])
        for _, msy in table.query("quantity == 'msy'").iterrows()
    )
    return whole_stage(
        "yields",
        **frames,
        pairs=pairs,
        curves=pd.concat(lines),
        points=table,
        effort=effort,
        notes=notes.table(),
    )


@jax.jit
@partial(jax.vmap, in_axes=(None, 0))
def _derived(model: DelayModel, x: Array) -> dict[str, Array]:
    wanted = ("spawners_millions", "recruits_millions", "recruitment_shares", "spawning_biomass_t")
    return {name: value for name, value in model.derived(x).items() if name in wanted}


def _spread(values: np.ndarray, level: float) -> dict[str, float]:
    drawn = values[1:][~np.isnan(values[1:])]
    levels = [0.5, (1 - level) / 2, (1 + level) / 2]
    found = np.quantile(drawn, levels, method="inverted_cdf") if drawn.size else [np.nan] * 3
    return dict(zip(("estimate", "value", "lower", "upper"), (values[0], *found), strict=True))


def effort_pattern(subject: DelaySubject) -> np.ndarray:
    """Each period's share of a year's effort."""
    span, series = subject.settings.yields.pattern_years, subject.series
    chosen = span.holds(series.years) if span else slice(None)
    if not (effort := np.nansum(series.total_effort[chosen], axis=0)).any():
        raise SettingsError(
            f"delay_difference.yields.pattern_years: no effort is recorded in {span}."
        )
    return effort / effort.sum()


def emsy_table(
    cpue_kg: pd.Series, msy: Mapping[str, float], means: tuple[int, ...] = RUNNING_MEANS
) -> pd.DataFrame:
    """MSY over each year's standardised CPUE and over its running means, in standard boat days.

    A mean leaves out the years that have no CPUE.
    """
    frames = []
    for count in means:
        rate = cpue_kg.rolling(count, 1).mean().iloc[count - 1 :].where(lambda kg: kg > 0).dropna()
        days = {column: KG_PER_T * msy[column] / rate for column in ("value", "lower", "upper")}
        frames.append(
            pd.DataFrame({"mean_years": count, "cpue_kg": rate, **days}).reset_index(names="year")
        )
    return pd.concat(frames, ignore_index=True)


def effort_regression(series: Series) -> Tables:
    """Log standardised CPUE on the square root of the previous period's boat days."""
    before, used = np.roll(series.boat_days, 1), series.used & np.roll(series.used, 1)
    used[0, 0] = False
    row, column = np.nonzero(used & (series.cpue > 0))
    points = pd.DataFrame(
        {
            "year": series.years[row],
            "period": column + 1,
            "previous_days": before[row, column],
            "cpue_kg": KG_PER_T * series.cpue[row, column],
        }
    )
    if points["previous_days"].nunique() < 3:
        return {"depletion": points}
    from scipy import stats  # slow to import, and the advice loads this module without needing it

    line = stats.linregress(np.sqrt(points["previous_days"]), np.log(points["cpue_kg"]))
    figures = [len(points), line.intercept, line.slope, line.stderr, line.rvalue**2]
    return {
        "depletion": points,
        "regression": pd.DataFrame([figures], columns=list(TABLES["yields/regression"].columns)),
    }
