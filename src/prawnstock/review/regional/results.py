"""The chosen fit as tables: its estimates, its stocks, and its fit to the data."""

from collections.abc import Callable

import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax import Array
from scipy.special import expit

from prawnstock.engine.tables import Notes, Tables
from prawnstock.engine.wording import listed
from prawnstock.numerics.estimation import Estimate, delta_method
from prawnstock.numerics.estimation.nested import NestedFit
from prawnstock.review.regional.model import LEAST_STEEPNESS, RegionalModel
from prawnstock.review.regional.samples import Samples
from prawnstock.review.regional.state import State
from prawnstock.review.regional.subject import GROWTH_NAMES, RegionalSubject
from prawnstock.stocks.size_structured import SEXES, WEEKS

_BY_REGION = ("catchability", "unfished_recruits", "starting_factor", "catch_error")
_TAG_GROUPS, _STREAKY, _LOOSE_Q = 8, 0.3, 0.5
_MOST_LATE_RECRUITS = 0.25


def _estimated(model: RegionalModel, x: Array) -> dict[str, Array]:
    traits = model.traits(x)
    return (
        model.derived(x)
        | {name: getattr(traits, name) for name in _BY_REGION}
        | {"x": jnp.asarray(x[: model.prior_mean.size])}
    )


def cells(regions: list, years: np.ndarray, **columns: np.ndarray) -> pd.DataFrame:
    """Arrays by (region, year) as rows."""
    return pd.DataFrame(
        {"region": np.repeat(np.array(regions, object), years.size)}
        | {"year": np.tile(years, len(regions))}
        | {name: np.ravel(values) for name, values in columns.items()}
    )


def estimates(subject: RegionalSubject, fit: NestedFit, notes: Notes) -> Tables:
    assert fit.covariance is not None
    catches, settings = subject.catches, subject.settings
    found = delta_method(_estimated, subject.model, fit.x, fit.covariance)
    frames = []
    for name in ("recruits_millions", "spawners_millions", "biomass_t", "depletion"):
        lower, upper = _interval(name, found[name], settings.interval_level)
        values = {"value": found[name].value, "lower": lower, "upper": upper}
        frames.append(
            cells([*catches.regions, None], catches.years, **values).assign(quantity=name)
        )
    q = found["catchability"]
    if loose := [r for r, cv in zip(catches.regions, q.se / q.value, strict=True) if cv > _LOOSE_Q]:
        notes.note(
            f"The data say little of catchability in {listed(loose)}, and so of the size and "
            "depletion of the stock there."
        )
    return {"stocks": pd.concat(frames), "parameters": _parameters(subject, found)}


def _interval(name: str, own: Estimate, level: float) -> tuple[np.ndarray, np.ndarray]:
    if name != "depletion":
        return own.interval(level, "log")
    # Its negative log acts as a fishing mortality, so the interval stays between 0 and 1.
    fished = Estimate(-np.log(own.value), own.se / own.value, own.jacobian)
    least, most = fished.interval(level, "log")
    return np.exp(-most), np.exp(-least)


def _parameters(subject: RegionalSubject, found: dict[str, Estimate]) -> pd.DataFrame:
    """Those that were estimated. Each interval is symmetric on the scale of the fit."""
    level, places, catches = subject.settings.interval_level, subject.places, subject.catches
    free, x = subject.parameters().free, found["x"]
    rows: list[tuple] = []
    for name in _BY_REGION:
        if free[places["level" if name == "unfished_recruits" else name]].all():
            own = zip(
                catches.regions, found[name].value, *found[name].interval(level, "log"), strict=True
            )
            rows += [(name, *values) for values in own]
    shared: dict[str, tuple[list[str], Callable]] = {
        "fleet_factor": ([f"catchability_of_{name}" for name in catches.fleets[1:]], np.exp),
        "growth": (GROWTH_NAMES if subject.samples is not None else [], np.exp),
        "steepness": (["steepness"], lambda z: LEAST_STEEPNESS + (1 - LEAST_STEEPNESS) * expit(z)),
        "recruitment_sd": (["recruitment_sd"], np.exp),
        "catch_correlation": (["catch_correlation"], expit),
        "among_regions": (["correlation_among_regions"], expit),
        "between_years": (["correlation_between_years"], np.tanh),
    }
    figures = np.column_stack([x.value, *x.interval(level, "signed")])
    for group, (names, natural) in shared.items():
        each = zip(names, figures[places[group]], free[places[group]], strict=True)
        rows += [(name, None, *natural(values)) for name, values, is_free in each if is_free]
    cosine, sine = x.value[places["season"]]
    season = {
        "recruitment_peak": np.arctan2(sine, cosine) / (2 * np.pi) % 1,
        "recruitment_concentration": np.hypot(sine, cosine),
    }
    rows += [(name, None, value, np.nan, np.nan) for name, value in season.items()]
    return pd.DataFrame(rows, columns=["name", "region", "value", "lower", "upper"])


def fitted_data(subject: RegionalSubject, state: State, notes: Notes) -> Tables:
    catches, samples = subject.catches, subject.samples
    annual = {
        name: np.where(catches.withheld, np.nan, np.asarray(weeks).sum(axis=2))
        for name, weeks in {"observed_t": catches.catch_t, "predicted_t": state.catch_t}.items()
    }
    frames = {"catch": cells(catches.regions, catches.years, **annual)}
    misses = np.sqrt(catches.catch_t) - np.sqrt(state.catch_t)
    misses /= state.traits.catch_error[:, None, None]
    pairs = subject.model.fitted[..., 1:] & subject.model.fitted[..., :-1]
    if pairs.any() and (streak := (misses[..., 1:] * misses[..., :-1])[pairs].mean()) > _STREAKY:
        notes.note(
            f"The weekly catches miss the model in streaks, with a correlation of {streak:.2f} "
            "from week to week. So the intervals are too narrow, and AIC flatters a driver of "
            "mortality or catchability."
        )
    if (late := float(state.traits.shares[-WEEKS // 4 :].sum())) > _MOST_LATE_RECRUITS:
        notes.note(
            f"{late:.0%} of recruits arrive in the last quarter. Recruitment is by fishing year, "
            "so one pulse is split between two years, and a driver may act on the wrong one. "
            "calendar.first_month can start the year before the pulse."
        )
    if samples is not None and samples.week.size:
        frames["lengths"] = _lengths(samples, np.asarray(state.length_shares), subject)
    if samples is not None and samples.tags.sex.size:
        frames["tags"] = _tags(samples, np.asarray(state.recapture_mm))
    return frames


def _lengths(samples: Samples, shares: np.ndarray, subject: RegionalSubject) -> pd.DataFrame:
    assert subject.settings.growth is not None
    width, frames = subject.settings.growth.class_mm, []
    middles = np.append(samples.edges[0] - width, samples.edges) + width / 2
    expected = shares * samples.counts.sum(axis=-1, keepdims=True)
    for i, region in enumerate(subject.catches.regions):
        own = samples.region == i
        for sex, seen, model in zip(
            SEXES, samples.counts[own].sum(axis=0), expected[own].sum(axis=0), strict=True
        ):
            if seen.any():
                values = {"observed": seen / seen.sum(), "predicted": model / model.sum()}
                frames.append(
                    pd.DataFrame({"region": region, "sex": sex, "length_mm": middles} | values)
                )
    return pd.concat(frames)


def _tags(samples: Samples, recapture_mm: np.ndarray) -> pd.DataFrame:
    tags = samples.tags
    table = pd.DataFrame(
        {
            "sex": np.array(SEXES)[tags.sex],
            "weeks": tags.weeks,
            "observed_mm": tags.recapture_mm - tags.release_mm,
            "predicted_mm": recapture_mm - tags.release_mm,
        }
    )
    groups = table.groupby(["sex", pd.cut(tags.weeks, _TAG_GROUPS, labels=False)])
    return groups.mean().assign(tags=groups.size()).reset_index("sex")


def beside_pooled(stocks: pd.DataFrame, derived: pd.DataFrame, species: str) -> pd.DataFrame:
    """`derived` is the size-structured model's `assessment/derived`."""
    own = derived[
        derived["quantity"].isin([f"{species}_{n}_millions" for n in ("recruits", "spawners")])
    ]
    pooled = own.assign(
        quantity=own["quantity"].str.removeprefix(f"{species}_"), pooled=own["value"]
    )
    total = stocks[stocks["region"].isna()].rename(columns={"value": "regional"})
    return total[["quantity", "year", "regional"]].merge(pooled[["quantity", "year", "pooled"]])
