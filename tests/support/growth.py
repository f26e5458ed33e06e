"""Simulated length frequencies of females, and the settings by which they feed a biology."""

from copy import deepcopy

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.study import load_settings
from prawnstock.simulate.growth import GrowthTruth, draw_lengths

TRUTH = load_settings(BUNDLED / "config/simulations/npf_tiger/growth.yaml", GrowthTruth)
# Narrow cohorts that are caught from a small size, each month.
CLEAR = {"birth_sd": 0.02, "linf_cv": 0.02, "l50_mm": 5, "mortality": 1.5, "days_apart": 30}
QUICK = {"methods": ["elefan"], "curves": ["standard"], "elefan": {"resamples": 20, "searches": 5}}


def lengths(**changes):
    females = {"sexes": {"female": TRUTH.sexes["female"]}}
    return draw_lengths(TRUTH.model_copy(update=females | changes))


def fed(path):
    return {
        "inputs.length_frequencies": path,
        "growth": deepcopy(QUICK),
        "biology.growth.l_infinity_mm": None,
        "biology.growth.kappa_per_day": None,
        "biology.growth.from_lengths": {
            "method": "elefan",
            "sex": "female",
            "max_interval_ratio": 5,
        },
    }
