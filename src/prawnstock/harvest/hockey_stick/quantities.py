"""The advice as a differentiable function of the assessment's final state."""

from dataclasses import dataclass, field, replace

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.harvest.hockey_stick.control_rule import (
    ReferencePoints,
    Rule,
    below_limit,
    f_multiplier,
    reference_points,
)
from prawnstock.harvest.hockey_stick.projection import target_fished_proportion
from prawnstock.stocks.production import (
    Outlook,
    State,
    Unfished,
    effort_of,
    highest_fished_proportion,
    project,
)


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Strategy:
    """What turns the vector of `assessment/state` into advice."""

    unit_stock: Unfished
    positions: dict[str, np.ndarray]
    """Where each quantity lies in the vector."""
    rule: Rule
    is_reference_year: np.ndarray
    effort_shares: np.ndarray
    fishing_power: float
    """The last year's, which is held for the projection."""
    breach_closes: bool
    by_projection: bool
    years_to_target: int = field(metadata={"static": True})
    recruitment: float = 1.0
    """The projection's, as a multiple of the curve's, unless it is `at_fitted_mean`."""
    at_fitted_mean: bool = False

    def with_power(self, fishing_power: float) -> "Strategy":
        return replace(self, fishing_power=fishing_power)

    def named(self, x: Array) -> dict[str, Array]:
        return {name: x[where] for name, where in self.positions.items()}

    def reference_points(self, x: Array) -> ReferencePoints:
        return reference_points(
            self.named(x)["spawning_biomass_t"], self.is_reference_year, self.rule
        )

    def rate(self, x: Array) -> Array:
        """θq."""
        return self.fishing_power * self.named(x)["catchability"][0]

    def future_recruitment(self, x: Array) -> Array:
        """The multiplier of the periods that have deviations."""
        fitted = self.named(x).get("mean_recruitment", jnp.ones(1))[0]
        return jnp.where(self.at_fitted_mean, fitted, self.recruitment)

    def outlook(self, x: Array) -> Outlook:
        state = self.named(x)
        stock = self.unit_stock.scaled(state["k_t"][0]).stock
        if "alpha" in state:
            stock = stock._replace(alpha=state["alpha"][0], beta=state["beta"][0])
        now = State(state["survivors"][0], state["spawned_t"])
        varies = state.get("recruitment_periods", jnp.ones(1)) > 0
        return Outlook(
            stock,
            now,
            state["next_availability"],
            jnp.asarray(self.effort_shares),
            jnp.where(varies, self.future_recruitment(x), 1.0),
        )

    def derived(self, x: Array) -> dict[str, Array]:
        state, points, outlook = self.named(x), self.reference_points(x), self.outlook(x)
        spawning_t = state["spawning_biomass_t"]
        f_reference = jnp.mean(state["fished_proportion"], where=self.is_reference_year)
        f_solved, found = target_fished_proportion(outlook, points.b_mey, self.years_to_target)
        unfished = project(outlook, 0.0, self.years_to_target).spawning_t[-1].sum() / points.b_mey
        # With no solution, the F that comes nearest. Any other would let a worse stock get more.
        nearest = jnp.where(unfished > 1, highest_fished_proportion(outlook), 0.0)
        f_projected = jnp.where(found, f_solved, nearest)
        f_target = jnp.where(self.by_projection, f_projected, f_reference)
        multiplier = f_multiplier(spawning_t[-1] / points.b_msy, self.rule, self.breach_closes)
        ahead = project(outlook, f_target * multiplier, self.years_to_target)

        def days(f: Array) -> Array:
            available_t = project(outlook, f, 1).available_t[0]
            return effort_of(f, outlook, available_t, self.rate(x), state.get("hyperstability"))

        return {
            **points._asdict(),
            "b_current": spawning_t[-1],
            "b_over_bmsy": spawning_t / points.b_msy,
            "b_over_bmey": spawning_t / points.b_mey,
            "b_over_blim": spawning_t / points.b_lim,
            "f_over_f_reference": state["fished_proportion"] / f_reference,
            "f_target": f_target,
            "f_reference": f_reference,
            "f_multiplier": multiplier,
            "f_advised": f_target * multiplier,
            "tae": days(f_target * multiplier),
            "tae_by_reference_years": days(f_reference * multiplier),
            "tae_by_projection": days(f_projected * multiplier),
            "f_by_projection": f_projected,
            "projected_recruitment": self.future_recruitment(x),
            "mean_recruitment": state.get("mean_recruitment", jnp.full(1, jnp.nan))[0],
            "target_days": days(f_target),
            "reference_days": days(f_reference),
            "predicted_catch": ahead.catch_t[0].sum(),
            "projected_spawning_t": ahead.spawning_t.sum(axis=1),
            "projected_catch_t": ahead.catch_t.sum(axis=1),
            "harvest_sought": ahead.harvest_sought[0].max(),
            "below_limit": below_limit(spawning_t[-1] / points.b_msy, self.rule).astype(float),
            "target_found": found.astype(float),
            "unfished_over_target": unfished,
        }
