"""How well the whole chain recovers a simulated truth: python benchmarks/recovery.py [SEEDS]."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from prawnstock.commands.simulate import simulate_example, write_simulated
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.study import load_fishery
from prawnstock.errors import FitError

EXAMPLE = "jbg_redleg"


def recover(seed: int) -> dict[str, float]:
    """Simulate the example's files, assess them, and compare the results with the truth."""
    simulated, fishery = simulate_example(EXAMPLE, seed), load_fishery(EXAMPLE, BUNDLED)
    with tempfile.TemporaryDirectory() as study:
        write_simulated(simulated, Path(study, "resources", EXAMPLE))
        tables = calculate(fishery, Path(study))
    truth = simulated.truth.set_index("year")
    power = tables["power/series"].set_index("year")["fishing_power"] / truth["fishing_power"]
    catch = tables["cpue/annual"].set_index("year")["catch_t"] / truth["catch_t"]
    # From the state, which has the tonnes even where the report withholds them.
    state = tables["assessment/state"].query("quantity == 'spawning_biomass_t'")
    biomass = state["value"].set_axis(truth.index)
    true_biomass, reference = truth["spawning_biomass_t"], fishery.advice.reference_years
    true_status = true_biomass.iloc[-1] / true_biomass.loc[reference.first : reference.last].mean()
    status = tables["advice/summary"].set_index("quantity").loc["b_over_bmey"]
    return {
        "catch_rms": np.sqrt(((catch - 1) ** 2).mean()),
        "power_rms": np.sqrt(((power - 1) ** 2).mean()),
        "log_biomass_r": np.log(biomass).corr(np.log(true_biomass)),
        "biomass_ratio": (biomass / true_biomass).median(),
        "status_ratio": status["value"] / true_status,
        "status_covered": float(status["lower"] <= true_status <= status["upper"]),
        "scale_known": float(tables["assessment/fit"]["scale_known"].item()),
        "on_floor": float(tables["assessment/fit"]["leans_on_floor"].item()),
    }


def main(seeds: int) -> None:
    rows = {}
    for seed in range(1, seeds + 1):
        try:
            rows[seed] = recover(seed)
        except FitError as error:
            print(f"Seed {seed} gave no advice: {error}")
    table = pd.DataFrame.from_dict(rows, "index")
    print(pd.concat([table, table.agg(["median", "mean"])]).round(3).to_string())


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
