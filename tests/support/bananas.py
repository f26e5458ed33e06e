"""Settings and simulated inputs of a banana prawn season."""

import numpy as np
import pandas as pd

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.study import load_settings
from prawnstock.simulate.banana import BananaTruth, simulate_banana
from prawnstock.simulate.logbook import Simulated
from prawnstock.stocks.depletion.season import Market, Seasons
from prawnstock.stocks.depletion.seasons import assess_seasons
from prawnstock.stocks.depletion.settings import BananaSettings
from support import plain_banana as plain
from support.examples import changed

TRUTH = load_settings(BUNDLED / "config/simulations/npf_tiger/banana.yaml", BananaTruth)


def settings(changes=None):
    """Those of the plain loops."""
    values = {
        "first_week": 14,
        "last_week": 24,
        "natural_mortality_per_week": plain.M,
        "growth_per_week": plain.GROWTH,
        "economics": {"costs": dict(plain.COSTS), "other_from_week": 18, "late_from_week": 23},
    }
    return BananaSettings.model_validate(changed(values, changes or {}))


def seasons(starts, changes=None):
    """Those of the plain loops, from pairs of starting biomass and catchability."""
    market = Market(plain.PRICE, plain.OTHER_PRICE, plain.REFERENCE_T, plain.FLEXIBILITY)
    biomass_t, q = np.array(starts, float).T
    return Seasons(settings(changes), biomass_t, q, plain.MEAN_T, np.array(plain.BETA), 364, market)


def simulated(last_year=2021, **changes):
    """The example's files, for 52 vessels that fish for nothing else."""
    vessels = pd.MultiIndex.from_product(
        [[f"V{i}" for i in range(52)], range(TRUTH.first_year, last_year + 1)],
        names=["vessel", "year"],
    ).to_frame(index=False)
    logbook = pd.DataFrame({"vessel": ["V0"], "date": pd.to_datetime(["2007-09-01"])})
    base = Simulated({"vessels": vessels, "logbook": logbook}, pd.DataFrame())
    return simulate_banana(base, TRUTH.model_copy(update=changes))


def true_settings(changes=None):
    """Those of the simulated example, with all its years."""
    values = changed(TRUTH.season.model_dump(), {"economics.years": 100} | (changes or {}))
    return BananaSettings.model_validate(values)


def assess(files, changes=None, **calendar):
    return assess_seasons(
        files["banana_logbook"].rename(columns={"banana_kg": "catch_kg"}),
        files.get("banana_prices"),
        Calendar(**{"first_year": 2000} | calendar),
        true_settings(changes),
    )
