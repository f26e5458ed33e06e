"""The bundled examples' settings, with changes."""

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.stages import PRESENTATION_SECTIONS
from prawnstock.engine.study import load_fishery

WITHOUT_REVIEWS = dict.fromkeys(set(PRESENTATION_SECTIONS) - {"comparison", "report"})

# The estimator and the projection as Plagányi et al. (2022) have them, and as the defaults are.
AS_PUBLISHED = {
    "assessment.estimation.method": "penalised",
    "advice.target_from": "projection",
    "advice.recruitment": "curve",
}
# jbg_published with its advice from the fit.
REFITTED = {"replay": None}


def changed(values, changes):
    """Set dotted keys in nested settings."""
    for dotted, value in changes.items():
        *sections, key = dotted.split(".")
        place = values
        for section in sections:
            place = (
                place[int(section)] if isinstance(place, list) else place.setdefault(section, {})
            )
        place[key] = value
    return values


def example(name, changes=None):
    return Fishery.model_validate(changed(load_fishery(name, BUNDLED).plain(), changes or {}))


def headline(tables):
    """advice/summary as quantity: value."""
    return tables["advice/summary"].set_index("quantity")["value"]
