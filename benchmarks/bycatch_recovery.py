"""How well npf_tiger recovers its endeavour prawns: python benchmarks/bycatch_recovery.py [SEEDS].

Each seed is assessed twice: from the split catch, and as if each species had been logged.
"""

import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from prawnstock.commands.simulate import write_simulated
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.study import load_fishery, load_settings
from prawnstock.simulate.bycatch import SimulatedBycatch
from prawnstock.simulate.logbook import Simulated
from prawnstock.simulate.settings import TwoSpeciesFishery
from prawnstock.simulate.two_species import simulate_two_species
from prawnstock.stocks.biomass_dynamics.fitting import assess_stocks, from_logbook
from prawnstock.stocks.biomass_dynamics.settings import BiomassDynamicsSettings
from prawnstock.stocks.tally.totals import tally_catch

EXAMPLE = "npf_tiger"
INPUTS = ("logbook", "vessels", "grid", "species_samples", "bycatch_samples")
SECTIONS = ("title", "region", "species", "calendar", "sufficiency", "split", "power")


def simulated_with(seed: int, fishery: Fishery) -> Simulated:
    assert fishery.size_structured
    truth = load_settings(BUNDLED / f"config/simulations/{EXAMPLE}.yaml", TwoSpeciesFishery)
    return simulate_two_species(truth.model_copy(update={"seed": seed}), fishery.size_structured)


def bycatch_of(simulated: Simulated) -> dict[str, SimulatedBycatch]:
    return {n: own for n, own in simulated.stocks.items() if isinstance(own, SimulatedBycatch)}


def tallies(simulated: Simulated, fishery: Fishery) -> dict[str, pd.DataFrame]:
    """`tally/stocks`, by where the catches come from."""
    values = fishery.plain()
    inputs = {"inputs": {name: values["inputs"][name] for name in INPUTS}}
    short = Fishery.model_validate({key: values[key] for key in SECTIONS} | inputs)
    with tempfile.TemporaryDirectory() as study:
        files = {name: simulated.files[name] for name in INPUTS}
        write_simulated(replace(simulated, files=files), Path(study, "resources", EXAMPLE))
        tables = calculate(short, Path(study))
    days, split = simulated.files["logbook"][["vessel", "date"]], tables["split/catch"]
    true = {f"{name}_kg": own.catch_kg[days.index] for name, own in bycatch_of(simulated).items()}
    logged = split.drop(columns=list(true)).merge(days.assign(**true), "left")
    rest = (
        tables["split/strategies"],
        tables["power/series"],
        fishery.species,
        tables["ingest/grid"],
    )
    return {
        source: tally_catch(catch, *rest, fishery.biomass_dynamics)["stocks"]
        for source, catch in (("split", split), ("logged", logged))
    }


def errors(
    stocks: pd.DataFrame,
    truth: pd.DataFrame,
    k_t: dict[str, float],
    settings: BiomassDynamicsSettings,
) -> Iterator[dict]:
    """Each species' estimates over the truth, and whether the 90% intervals cover it."""
    tables = assess_stocks(from_logbook(stocks, settings), settings)
    for name, own in stocks.groupby("species"):
        catch_t, true_t = own.groupby("year")["catch_t"].sum(), truth[f"{name}_catch_t"].to_numpy()
        row = {
            "species": name,
            "total_catch": catch_t.sum() / true_t.sum(),
            "yearly_catch_error": (catch_t / true_t - 1).abs().median(),
            "worst_yearly_catch_error": (catch_t / true_t - 1).abs().max(),
        }
        drawn = tables["trajectories"].query("species == @name")
        if len(drawn):
            tonnes = drawn.pivot(index="draw", columns="year", values="biomass_t")
            k = tables["draws"].query("species == @name and name == 'k'").groupby("draw")["value"]
            true = truth[f"{name}_biomass_t"].to_numpy()
            for quantity, draws, value in (
                ("biomass", tonnes, true),
                ("last_b_over_k", tonnes.iloc[:, -1] / k.sum(), true[-1] / k_t[str(name)]),
            ):
                lower, middle, upper = np.quantile(draws, [0.05, 0.5, 0.95], axis=0)
                row[quantity] = np.median(middle / value)
                row[f"{quantity}_covered"] = np.mean((lower <= value) & (value <= upper))
        yield row | {"converged": float(len(drawn) > 0)}


def summary(rows: list[dict]) -> pd.DataFrame:
    """Medians over the seeds, but the means of the shares."""
    table = pd.DataFrame(rows).groupby(["source", "species"])
    means = table.mean().filter(regex="covered|converged")
    return table.median().assign(**means).T.round(3)


def main(seeds: int) -> None:
    fishery, rows = load_fishery(EXAMPLE, BUNDLED), []
    assert fishery.biomass_dynamics
    for seed in range(1, seeds + 1):
        simulated = simulated_with(seed, fishery)
        k_t = {name: own.k_t.sum() for name, own in bycatch_of(simulated).items()}
        for source, stocks in tallies(simulated, fishery).items():
            found = errors(stocks, simulated.truth, k_t, fishery.biomass_dynamics)
            rows += [row | {"source": source} for row in found]
    print(summary(rows).to_string())


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
