"""What a gear survey would record of each simulated vessel, besides its engine and devices."""

import numpy as np
import pandas as pd

from prawnstock.simulate.fleet import by_year
from prawnstock.simulate.settings import Fittings


def fit_out(
    vessels: pd.DataFrame, fittings: Fittings, rng: np.random.Generator
) -> tuple[pd.DataFrame, np.ndarray]:
    """The further columns for the rows of `make_vessels`, and their effect on log catch."""
    which, names = pd.factorize(vessels["vessel"])
    years, built = vessels["year"], vessels.groupby("vessel")["size"].transform("first")
    columns, effect = {}, np.zeros(len(vessels))
    for name, measure in fittings.measures.items():
        logs = measure.size_exponent * built + rng.normal(0, measure.sd, names.size)[which]
        columns[name] = (by_year(measure.typical, years) * np.exp(logs)).round(1)
        effect += measure.harvest_exponent * np.log(columns[name].to_numpy())
    for name, licence in fittings.licences.items():
        held = rng.random(names.size)[which] < by_year(licence.share, years)
        columns[name] = held.astype(int)
        effect += licence.harvest_effect * held
    for name, kinds in fittings.kinds.items():
        kind, own = np.full(len(vessels), kinds.first, object), np.zeros(len(vessels))
        for gear in kinds.later:
            adopted = rng.logistic(gear.adopted_around, gear.spread_years, names.size)[which]
            kind[years >= adopted], own[years >= adopted] = gear.name, gear.harvest_effect
        columns[name] = kind
        effect += own
    return pd.DataFrame(columns, vessels.index), effect
