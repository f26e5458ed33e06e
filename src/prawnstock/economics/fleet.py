"""The bio-economic model, from the assessments' results."""

from dataclasses import dataclass, replace

import jax
import numpy as np
import pandas as pd
from scipy import optimize

from prawnstock.economics.limits import constraints_of, held
from prawnstock.economics.optimiser import BINDS_WITHIN, Constraint, Optimum, best_effort
from prawnstock.economics.projection import (
    Course,
    Fleet,
    PooledStock,
    SizedStock,
    outcomes,
    project,
)
from prawnstock.economics.whole_fleet import NO_BANANA, BananaFishery, banana_of, fixed_costs
from prawnstock.errors import FitError, InputError, SettingsError
from prawnstock.estimation.subjects import FEWEST_PAIRS
from prawnstock.models.schaefer import next_depletion
from prawnstock.models.size_structured import WEEKS
from prawnstock.settings.banana import BananaSettings
from prawnstock.settings.economics import BioEconomicSettings, EffortLimits, WithBanana
from prawnstock.sizes.data import Read, by_week
from prawnstock.sizes.model import RECRUITS, SizeModel, predict
from prawnstock.sizes.subject import SizeSubject

_YEARS_TO_SETTLE = 50
_numbers = jax.jit(lambda model, x: (model.history(x).numbers[-WEEKS], model.unpack(x)[0]))


@dataclass(frozen=True)
class Economy:
    """What the optimum is sought in."""

    fleet: Fleet
    past: pd.DataFrame
    """Each species' stock by year, in the unit of `Course.stock`."""
    last_days: pd.Series
    pattern: np.ndarray
    accounts: pd.DataFrame | None
    settings: BioEconomicSettings
    banana: BananaFishery = NO_BANANA
    """It counts in the profit only if the settings include it."""

    def with_banana(self, whole: WithBanana | None) -> "Economy":
        """With that season's mean net revenue, and the whole vessels' fixed costs."""
        if whole is None:
            return self
        settings = self.settings.model_copy(update={"banana": whole})
        fleet = self.fleet._replace(
            fixed=fixed_costs(settings),
            other_season=self.banana.net_revenues(settings).mean(axis=1),
        )
        return replace(self, fleet=fleet, settings=settings)

    def constant(self, days: np.ndarray) -> np.ndarray:
        return np.tile(np.asarray(days, float), (self.settings.free_years, 1))

    def courses(self, effort: np.ndarray) -> dict[str, Course]:
        found = jax.tree.map(np.asarray, project(self.fleet, effort)[1])
        return {name: found[name] for name in self.past}

    def optimum(
        self, limits: EffortLimits, start: np.ndarray | None = None
    ) -> tuple[Optimum, list[Constraint]]:
        """With the constraints that bind."""
        settings = self.settings
        constraints = constraints_of(limits, settings, self.last_days, self.pattern, self.accounts)
        found = best_effort(
            lambda effort: tuple(np.asarray(part)[:-1] for part in outcomes(self.fleet, effort)),  # type: ignore[arg-type,return-value]
            self.constant(self.last_days.clip(lower=100)) if start is None else start,
            constraints,
            settings.discount_rate,
            settings.loss_penalty,
        )
        return found, [c for c in constraints if c.slack(found.effort) < BINDS_WITHIN]

    def steady(self) -> "Economy":
        """For MSY and the unfished stock: long enough to settle, and with no deviations left."""
        none = np.zeros(max(self.settings.years, _YEARS_TO_SETTLE))
        stocks = {
            name: s._replace(deviations=none) if isinstance(s, SizedStock) else s
            for name, s in self.fleet.stocks.items()
        }
        fleet = self.fleet._replace(stocks=stocks, kept_share=none, per_day=none, other_season=none)
        return replace(self, fleet=fleet)

    def msy_effort(self) -> np.ndarray:
        """The constant effort that gives the largest catch of all species in the last year."""
        unit = max(self.last_days.mean(), 100.0)

        def loss(z: np.ndarray) -> tuple[float, np.ndarray]:
            values, slopes = outcomes(self.fleet, self.constant(unit * z))
            return -float(values[-1]), -unit * np.asarray(slopes)[-1].sum(axis=0)

        start, bounds = np.ones(len(self.last_days)), optimize.Bounds(0, np.inf)
        found = optimize.minimize(
            loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-14}
        )
        if not (np.abs(found.jac * found.x) < -1e-4 * found.fun).all():
            raise FitError("The search for the effort that gives MSY did not converge.")
        return unit * found.x


def economy_of(
    subject: SizeSubject,
    read: Read,
    settings: BioEconomicSettings,
    banana: BananaSettings | None = None,
) -> Economy:
    """`subject` has been fitted. Fishing power stays at that of its last year."""
    assert subject.fitted is not None
    weeks, names, costs = read("tally/weeks"), list(subject.models), settings.costs
    days, power = (
        by_week(weeks, "boat_days", names),
        by_week(weeks, "fishing_power", names)[-1, 0, 0],
    )
    pattern = days[-settings.pattern_years :].sum(axis=0)
    for first, last in settings.closed_weeks:
        pattern[first - 1 : last] = 0
    if not pattern.any(axis=0).all():
        raise SettingsError(
            f"bio_economics.pattern_years: the strategy {names[pattern.any(axis=0).argmin()]} "
            f"fished no open week in those years."
        )
    pattern /= pattern.sum(axis=0)
    stocks: dict[str, SizedStock | PooledStock] = {}
    past = {}
    for name, model, x in subject.each(subject.fitted):
        stocks[name], past[name] = _sized(name, subject, model, x, power * pattern, settings)
    for name in (name for name in settings.prices if name not in names):
        stocks[name], past[name] = _pooled(name, names, read, power, settings)
    fleet = Fleet(
        stocks,
        (1 - costs.labour_share) * held(settings.price_index, settings.years),
        costs.per_kg,
        costs.per_day(held(settings.fuel_index, settings.years)),
        fixed_costs(settings),
        np.zeros(settings.years),
    )
    last_days = pd.Series(days[-1].sum(axis=0), names)
    if (accounts := read("ingest/accounts")) is not None:
        accounts = accounts[accounts["year"] <= subject.years[-1]]
        if accounts.empty:
            raise InputError(f"inputs.accounts has no year up to {subject.years[-1]}.")
    return Economy(
        fleet,
        pd.DataFrame(past, subject.years),
        last_days,
        pattern,
        accounts,
        settings,
        banana_of(read, banana),
    ).with_banana(settings.banana)


def _sized(
    name: str,
    subject: SizeSubject,
    model: SizeModel,
    x: np.ndarray,
    shares: np.ndarray,
    settings: BioEconomicSettings,
) -> tuple[SizedStock, np.ndarray]:
    """Next year's recruits are the estimate if a survey has seen them, and else the curve's."""
    pairs, spawners = subject.pairs(model, x), np.asarray(predict(model, x)["spawners"]).sum(axis=1)
    if len(pairs) < FEWEST_PAIRS or (curve := subject.ricker(model, x)).beta <= 0:
        raise FitError(
            f"The spawners and recruits of {name} give no MSY: they are too few, or do not level "
            f"off."
        )
    since = subject.years[-1] + 1 - pairs["year"].iloc[-1]
    deviations = curve.deviations[-1] * curve.rho ** (since + np.arange(settings.years + 1))
    x = x.copy()
    if since:
        x[RECRUITS][-1] = np.log(curve.recruits(spawners[-1])) + deviations[0]
    (numbers, traits), recruits = _numbers(model, x), np.exp(x[-1])
    price = settings.prices[name]
    steps = sorted(price.items()) if isinstance(price, dict) else [(0, price)]
    limits, amounts = np.array(steps).T
    stock = SizedStock(
        model.known,
        traits,
        numbers.at[:, 0].add(-0.5 * recruits * traits.pattern[0]),
        recruits,
        curve.alpha,
        curve.beta,
        deviations[1:],
        shares,
        amounts[np.searchsorted(limits, model.known.lengths, "right") - 1],
    )
    return stock, spawners


def _pooled(
    name: str, strategies: list[str], read: Read, power: float, settings: BioEconomicSettings
) -> tuple[PooledStock, np.ndarray]:
    def own(table: str) -> pd.DataFrame:
        return read(table).query("species == @name", local_dict={"name": name})  # type: ignore[union-attr]

    if failure := own("schaefer/fit")["failure"].item():
        raise FitError(f"The model of {name} did not converge. {failure}")
    draws, tallied = (
        own("schaefer/draws").pivot(index="draw", columns=["name", "area"], values="value"),
        own("tally/stocks"),
    )
    for strategy in strategies:
        if f"observation_sd_{strategy}" not in draws:
            raise FitError(
                f"The strategy {strategy} has no CPUE of {name}, so what it would catch is not "
                f"known."
            )
    k, r, depletion = (
        draws[column].sort_index(axis=1).to_numpy() for column in ("k", "r", "b_over_k")
    )
    recent = tallied[tallied["year"] > tallied["year"].max() - settings.pattern_years]
    days = recent.pivot_table("boat_days", "area", "strategy", "sum")[strategies]
    q = np.stack([draws[f"q_{s}"].sort_index(axis=1) for s in strategies], axis=-1)
    last_t = tallied.pivot_table("catch_t", "area", "year", "sum").to_numpy()[:, -1]
    stock = PooledStock(
        k,
        r,
        np.asarray(next_depletion(depletion, r, last_t / k)),
        q * power * (days / days.sum()).to_numpy(),
        settings.prices[name],  # type: ignore[arg-type]
    )
    return stock, own("schaefer/biomass").groupby("year")["mean"].sum().to_numpy()
