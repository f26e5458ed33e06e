"""One stock's fit as the tables of `schaefer/`, which a study of `inputs.stock` has too."""

import numpy as np
import pandas as pd

from prawnstock.engine.schemas.names import WHOLE_REGION
from prawnstock.engine.tables import Tables, whole_stage
from prawnstock.errors import FitError
from prawnstock.stocks.biomass_dynamics.bound import BiomassDynamics
from prawnstock.stocks.fit_tables import drawn_series, summarised

_KEPT_DRAWS = 400


def as_schaefer(model: BiomassDynamics, assessment: Tables, species: str) -> Tables:
    """Raises FitError if the fit failed. Its one index is that of the strategy `fleet`."""
    fit, level = assessment["fit"].iloc[0], model.interval_level
    if fit["status"] != "converged":
        raise FitError(fit["reason"])
    stock, names = model.stock(assessment), assessment["state"]["quantity"]
    drawn = assessment["draws"].pivot(index="draw", columns="position", values="value")
    drawn = drawn.set_axis(names.str.replace("_cpue", "_fleet"), axis=1)
    drawn = drawn.drop(columns=["shape", "starting_depletion", "depletion"]).assign(
        msy=stock.points.msy, b_over_k=stock.biomass_t[:, -1] / stock.points.b_0
    )
    kept = np.linspace(0, len(stock) - 1, _KEPT_DRAWS).astype(int)
    biomass = drawn_series(stock.years, {"": stock.biomass_t}, level)
    every = pd.MultiIndex.from_product([kept, stock.years], names=["draw", "year"])
    priors = assessment["priors"].query("name in ['k', 'r']")
    by_area = {
        "parameters": summarised(dict(drawn.items()), level).rename(columns={"quantity": "name"}),
        "biomass": biomass[["year", "value", "lower", "upper"]].assign(
            mean=stock.biomass_t.mean(axis=0)
        ),
        "draws": drawn.iloc[kept].reset_index().melt("draw", var_name="name"),
    }
    chains = assessment["chains"].reindex([0]).fillna({"divergences": 0})
    frames = {name: table.assign(area=WHOLE_REGION) for name, table in by_area.items()} | {
        "fit": chains.assign(failure=""),
        "trajectories": every.to_frame(index=False).assign(biomass_t=stock.biomass_t[kept].ravel()),
        "priors": priors[["name"]].assign(
            log_value=np.log(priors["value"]), density=priors["prior"]
        ),
    }
    return whole_stage(
        "schaefer", **{n: table.assign(species=species) for n, table in frames.items()}
    )
