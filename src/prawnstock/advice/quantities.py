"""The advice as a differentiable function of the assessment's final state."""

from dataclasses import dataclass, field

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.harvest.control_rule import Rule, below_limit, f_multiplier, reference_points
from prawnstock.harvest.projection import Outlook, project, target_fished_proportion
from prawnstock.models.equilibrium import Unfished
from prawnstock.models.production import State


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

    def derived(self, x: Array) -> dict[str, Array]:
        state = {name: x[where] for name, where in self.positions.items()}
        spawning_t = state["spawning_biomass_t"]
        points = reference_points(spawning_t, self.is_reference_year, self.rule)
        outlook = Outlook(
            stock=self.unit_stock.scaled(state["k_t"][0]).stock,
            state=State(state["survivors"][0], state["spawned_t"]),
            availability=state["next_availability"],
            effort_shares=jnp.asarray(self.effort_shares),
        )
        f_reference = jnp.mean(state["fished_proportion"], where=self.is_reference_year)
        f_projected, found = target_fished_proportion(outlook, points.b_mey, self.years_to_target)
        f_target = jnp.where(found & self.by_projection, f_projected, f_reference)
        multiplier = f_multiplier(spawning_t[-1] / points.b_msy, self.rule, self.breach_closes)
        ahead = project(outlook, f_target * multiplier, self.years_to_target)
        # Eq. 20: catch / (θ q × available biomass), in which the biomass cancels.
        days_per_f = 1 / (self.fishing_power * state["catchability"][0])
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
            "tae": f_target * multiplier * days_per_f,
            "tae_by_reference_years": f_reference * multiplier * days_per_f,
            "predicted_catch": ahead.catch_t[0].sum(),
            "projected_spawning_t": ahead.spawning_t.sum(axis=1),
            "projected_catch_t": ahead.catch_t.sum(axis=1),
            "harvest_sought": ahead.harvest_sought[0].max(),
            "below_limit": below_limit(spawning_t[-1] / points.b_msy, self.rule).astype(float),
            "target_found": found.astype(float),
            "unfished_over_target": project(outlook, 0.0, self.years_to_target).spawning_t[-1].sum()
            / points.b_mey,
        }
