"""The simulated futures: operating models crossed with sensitivities, and their random numbers.

An array that differs by case has the shape (case, 1), and one that differs by replicate has
(replicate,), so that together they broadcast. Months come first.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import jax
import numpy as np
import pandas as pd

from prawnstock.errors import SettingsError
from prawnstock.numerics.units import KG_PER_T
from prawnstock.review.mse.climate import climate_terms, is_recorded
from prawnstock.review.mse.months import MONTHS
from prawnstock.review.mse.recruitment import spread_out
from prawnstock.review.mse.settings import MseSettings, Sensitivity
from prawnstock.stocks.production import State, Stock


class World(NamedTuple):
    """What is true in each case."""

    stock: Stock
    start: State
    recent_t: Any
    """The spawning biomass of the last two years, oldest first."""
    first_t: Any
    last_catch_t: Any
    b_msy: Any
    b_lim: Any
    f_target: Any
    availability: Any
    effort_shares: Any
    month_factors: Any
    catchability: Any
    observation_sigma: Any
    fishing_power: Any
    power_step: Any
    recruitment_sigma: Any
    climate_effects: Any
    """(2, climate year, case): on log recruitment, and on log catchability."""
    repeats_below: Any
    implementation_sigma: Any
    delays: Any
    always_doubles: Any
    deviations: Any = None
    """The past ones that are resampled, in rising order. With None, they are drawn from σR."""
    recruitment_shift: Any = 0.0
    """Added to log recruitment, so that its mean is that of the past."""
    last_multiplier: Any = 1.0
    """Of the last year's recruitment, which may run on into the first projected year."""


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Conditions:
    """What all cases share."""

    span: tuple[int, int] = field(metadata={"static": True})
    """The first and last month with any effort."""
    price_per_t: Any
    is_late: Any
    opens_season: Any
    cpue_sigma: Any
    low_cpue_sigma: Any
    low_cpue_t: Any
    windows: Any
    """(2, month): the first season and half the last, whose CPUE may delay a closure."""
    recruitment_from_month: int = field(default=1, metadata={"static": True})


class Draws(NamedTuple):
    """(year, replicate): standard normal numbers, and which past year's climate comes again."""

    recruitment: Any
    implementation: Any
    cpue: Any
    climate: Any


def climate_pool(climate: pd.DataFrame | None, settings: MseSettings) -> pd.DataFrame:
    """The years that futures are drawn from. With no records, there is one neutral year."""
    if climate is None:
        return pd.DataFrame(
            {"soi": np.nan, "rainfall_mm": np.nan, "median_mm": np.nan, "phase": [0.0]}
        )
    span = settings.climate_years
    pool = climate.loc[span.first : span.last] if span else climate
    if (pool := pool[is_recorded(pool)]).empty:
        raise SettingsError("mse.climate_years: no year has both January's SOI and its rainfall.")
    return pool


def draw(replicates: Iterable[int], climates: int, settings: MseSettings) -> Draws:
    """Each replicate has its own stream, so its future does not depend on how many are run."""
    normal, climate = [], []
    for replicate in replicates:
        rng = np.random.default_rng([settings.seed, replicate])
        normal.append(rng.standard_normal((3, settings.years)))
        climate.append(rng.integers(climates, size=settings.years))
    return Draws._make([*np.stack(normal, axis=-1), np.stack(climate, axis=-1)])


def conditions_of(
    fished: Sequence[int], prices: pd.DataFrame | None, settings: MseSettings
) -> Conditions:
    price = pd.Series(dtype=float) if prices is None else prices.set_index("month")["price_per_kg"]
    (first, last), (opens, closes) = settings.seasons[0], settings.seasons[-1]
    windows = [(first, last), (opens, (opens + closes) // 2)]
    return Conditions(
        span=(min(fished), max(fished)),
        price_per_t=KG_PER_T * price.reindex(MONTHS, fill_value=0.0).to_numpy(),
        is_late=np.isin(MONTHS, settings.late_months).astype(float),
        opens_season=np.isin(MONTHS, [first for first, _ in settings.seasons]),
        cpue_sigma=settings.cpue_sigma,
        low_cpue_sigma=settings.low_cpue_sigma,
        low_cpue_t=settings.low_cpue_kg / KG_PER_T,
        windows=np.array([(low <= MONTHS) & (high >= MONTHS) for low, high in windows], float),
        recruitment_from_month=settings.operating.recruitment_from_month,
    )


def world_of(
    operating: Mapping[str, pd.DataFrame],
    cases: Sequence[tuple[str, Sensitivity]],
    pool: pd.DataFrame,
    settings: MseSettings,
) -> World:
    """From `operating_models/fits`, `biomass` and `state`, for these models and sensitivities."""
    fits = operating["fits"].set_index("model")
    biomass = {
        model: rows.to_numpy()
        for model, rows in operating["biomass"].groupby("model")["spawning_biomass_t"]
    }
    values = {
        key: rows.to_numpy()
        for key, rows in operating["state"].groupby(["model", "quantity"])["value"]
    }
    dry_only = settings.operating.rain_acts_in == "dry_el_nino"
    terms = {model: climate_terms(fit["climate"], pool, dry_only) for model, fit in fits.iterrows()}

    def one(model: str, case: Sensitivity) -> World:
        fit = fits.loc[model]
        many = {quantity: value for (owner, quantity), value in values.items() if owner == model}
        single = {quantity: value[0] for quantity, value in many.items()}
        factors = np.ones(12)
        for (first, last), factor in zip(settings.seasons, case.season_factors or (), strict=False):
            factors[first - 1 : last] = factor
        effects = single["environment"] * terms[model]
        effects[0] *= np.where(pool["phase"] < 0, case.el_nino_factor, 1.0)
        # A model has deviations to resample only if its target F was solved for them.
        sigma, deviations = fit["recruitment_sigma"], many.get("deviations")
        shift = single.get("recruitment_shift", 0.0)
        if deviations is None:
            sigma *= case.recruitment_factor
        else:
            deviations, keeps_mean = spread_out(deviations, case.recruitment_factor)
            shift += keeps_mean
        return World(
            stock=Stock(
                many["mass_g"],
                many["spawning"],
                single["survival"],
                single["alpha"],
                single["beta"],
            ),
            start=State(single["survivors"], many["spawned_t"]),
            recent_t=biomass[model][-2:],
            first_t=biomass[model][0],
            last_catch_t=single["last_catch_t"],
            b_msy=fit["b_msy"],
            b_lim=fit["b_lim"],
            f_target=fit["f_target"],
            availability=many["availability"],
            effort_shares=many["effort_shares"],
            month_factors=factors * case.f_factor,
            catchability=single["catchability"],
            observation_sigma=single["observation_sigma"],
            fishing_power=single["fishing_power"],
            power_step=settings.power_rise * case.power_factor / settings.years,
            recruitment_sigma=sigma,
            climate_effects=effects,
            repeats_below=-np.inf if case.repeats_below is None else case.repeats_below,
            implementation_sigma=settings.implementation_sigma * case.implementation_factor,
            delays=case.delay != "none",
            always_doubles=case.delay == "always",
            deviations=deviations,
            recruitment_shift=shift,
            last_multiplier=single.get("last_multiplier", 1.0),
        )

    world = jax.tree.map(
        lambda *parts: np.stack(parts, axis=-1)[..., None], *(one(*case) for case in cases)
    )
    return world._replace(climate_effects=world.climate_effects[..., 0])
