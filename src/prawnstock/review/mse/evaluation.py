"""Project the whole grid of models, rules and sensitivities, a block of replicates at a time."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.progress import counted_off
from prawnstock.engine.schemas.names import POOLED
from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.engine.trust import is_trusted
from prawnstock.engine.wording import listed
from prawnstock.errors import InputError
from prawnstock.harvest.hockey_stick import Rule
from prawnstock.review.mse.performance import METRICS, QUANTILES, performance_rows, summarise
from prawnstock.review.mse.projection import project
from prawnstock.review.mse.rules import controls_of, load_function
from prawnstock.review.mse.settings import BASE, HarvestRule, MseSettings
from prawnstock.review.mse.world import (
    Conditions,
    Draws,
    World,
    climate_pool,
    conditions_of,
    draw,
    world_of,
)

# Every block has this many replicates, so that each is worked out by the very same instructions.
BLOCK = 200
WORMS = 5


@dataclass(frozen=True)
class Evaluation:
    """`operating` has the tables `fits`, `biomass` and `state` of `operating_models/`."""

    operating: Mapping[str, pd.DataFrame]
    climate: pd.DataFrame | None
    prices: pd.DataFrame | None
    advised: Rule
    settings: MseSettings
    study: Path = Path()
    fishing_year: FishingYear = CALENDAR_YEAR
    """`settings` counts its months from the start of this. `prices` has calendar months."""
    _draws: dict[int, Draws] = field(default_factory=dict, init=False)

    @cached_property
    def weights(self) -> dict[str, float]:
        """Of the models that were fitted."""
        fits = self.operating["fits"]
        return {
            model: self.settings.weights.get(model, 1.0)
            for model in fits["model"][fits["failure"] == ""]
        }

    @cached_property
    def last_year(self) -> int:
        """Of the models' history; 0 if there is no model."""
        return int(self.operating["biomass"]["year"].max()) if self.weights else 0

    @cached_property
    def rules(self) -> dict[str, HarvestRule]:
        """Those that the study has the data for."""
        rules = self.settings.all_rules.items()
        return {
            name: rule
            for name, rule in rules
            if self.climate is not None or not rule.el_nino_closes
        }

    @cached_property
    def pool(self) -> pd.DataFrame:
        return climate_pool(self.climate, self.settings)

    @cached_property
    def conditions(self) -> Conditions:
        shares = self.operating["state"].query("quantity == 'effort_shares' and value > 0")
        fished = sorted(set(shares["position"] + 1))
        prices, year = self.prices, self.fishing_year
        if prices is not None:
            if lacking := sorted(set(map(year.month_at, fished)) - set(prices["month"])):
                raise InputError(
                    f"inputs.prices has no price for month {listed(lacking)}, which is fished."
                )
            prices = prices.assign(month=year.place(prices["month"]))
        return conditions_of(fished, prices, self.settings)

    def world(self, sensitivities: Iterable[str]) -> World:
        """Its cases run through the models within each sensitivity."""
        known = self.settings.all_sensitivities
        cases = [(model, known[name]) for name, model in product(sensitivities, self.weights)]
        return world_of(self.operating, cases, self.pool, self.settings)

    @cached_property
    def base_world(self) -> World:
        return self.world([BASE])

    def part(self, number: int = 0, parts: int = 1) -> Tables:
        """The tables of every so-manyth rule. Only one rule's replicates are held at a time."""
        allowed = [name for name, rule in self.rules.items() if is_trusted() or not rule.function]
        names = allowed[number::parts] if any(self.weights.values()) else []
        if not names:
            return {}
        world = self.world(self.settings.all_sensitivities)
        tables = [self._evaluate(world, name) for name in counted_off(names, "rules")]
        return {table: pd.concat(own[table] for own in tables) for table in tables[0]}

    def project(
        self, world: World, rule: HarvestRule, count: int | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """(metric, case, replicate); and (year, quantity, model, replicate) of the first cases."""
        count, models = count or self.settings.replicates, len(self.weights)
        function = load_function(rule.function, self.study) if rule.function else None
        controls, blocks = controls_of(rule, self.advised), []
        for first in range(0, count, BLOCK):
            if first not in self._draws:
                self._draws[first] = draw(
                    range(first, first + BLOCK), len(self.pool), self.settings
                )
            blocks.append(
                project(
                    world,
                    self.conditions,
                    controls,
                    self._draws[first],
                    self.pool,
                    models,
                    function,
                    self.fishing_year,
                )
            )
        values, courses = (
            np.concatenate(parts, axis=-1)[..., :count] for parts in zip(*blocks, strict=True)
        )
        return values, courses

    def _evaluate(self, world: World, name: str) -> Tables:
        values, courses = self.project(world, self.rules[name])
        values = values.reshape(len(METRICS), -1, len(self.weights), values.shape[-1])
        if self.prices is None:
            values[METRICS.index("catch_value")] = np.nan
        performance = pd.concat(
            performance_rows(
                values[:, i], self.weights, self.settings.acceptable_risk, POOLED
            ).assign(sensitivity=case)
            for i, case in enumerate(self.settings.all_sensitivities)
        )
        return {
            "performance": performance.assign(rule=name),
            "courses": self._courses(courses).assign(rule=name),
        }

    def _courses(self, values: np.ndarray) -> pd.DataFrame:
        """From (year, quantity, model, replicate) of the base case: pooled quantiles, and worms."""
        spread = summarise(values, np.array(list(self.weights.values()), float))
        lines = {name: spread[name] for name in QUANTILES}
        lines |= {
            f"worm_{i + 1}": values[:, :, i % values.shape[2], i]
            for i in range(min(WORMS, values.shape[-1]))
        }
        years = self.last_year + 1 + np.arange(len(values))
        return pd.concat(
            pd.DataFrame(
                {"line": line, "year": years, "b_over_bmsy": own[:, 0], "catch_t": own[:, 1]}
            )
            for line, own in lines.items()
        )

    def merge(self, parts: Iterable[Tables]) -> Tables:
        """The `mse/` tables, in the order of the rules however they were split."""
        notes, parts = Notes(), [part for part in parts if part]
        if left_out := [name for name in self.settings.all_rules if name not in self.rules]:
            notes.note(f"With no climate records, the study leaves out {listed(left_out)}.")
        if self.pool["soi"].isna().all() and any(rule.function for rule in self.rules.values()):
            notes.note("With no records of SOI and rain, a rule's function is given NaN for them.")
        if not parts:
            notes.note(
                "No rule is evaluated: none is left, or no operating model with any weight could "
                "be fitted."
            )
        order = {name: i for i, name in enumerate(self.rules)}
        tables = {
            table: pd.concat(part[table] for part in parts).sort_values(
                "rule", key=lambda rule: rule.map(order), kind="stable"
            )
            for table in ("performance", "courses")
            if parts
        }
        return whole_stage("mse", **tables, notes=notes.table())


def evaluate_strategies(
    operating: Mapping[str, pd.DataFrame],
    climate: pd.DataFrame | None,
    prices: pd.DataFrame | None,
    advised: Rule,
    settings: MseSettings,
    study: Path = Path(),
) -> Tables:
    """The `mse/` tables, in one go."""
    evaluation = Evaluation(operating, climate, prices, advised, settings, study)
    return evaluation.merge([evaluation.part()])
