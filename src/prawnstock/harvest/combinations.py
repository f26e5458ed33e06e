"""Which rules and reviews go with which stock models. The settings and the manual follow this."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from prawnstock.harvest.choice import as_published
from prawnstock.stocks.choice import MODELS, Lookup, advising


class Part(NamedTuple):
    """A rule or a review."""

    words: str
    key: str
    """The section, or the dotted key, that asks for it."""


RULES = (
    Part("The hockey stick on the model's own MSY", "advice"),
    Part("The hockey stick on reference years", "advice.reference_years"),
    Part("A cautious percentile", "advice.percentile"),
    Part("A cap on the yearly change", "advice.max_change"),
    Part("A function of your own", "advice.function"),
    Part("Emsy with triggers", "triggers"),
    Part("The bio-economic optimum", "bio_economics"),
)
REVIEWS = (
    Part("Diagnostics", "diagnostics"),
    Part("Sensitivities", "sensitivities"),
    Part("The decision table", "uncertainty"),
    Part("The self-test", "self_test"),
    Part("The closed loop", "closed_loop"),
    Part("The strategy evaluation of Blamey et al. (2020)", "mse"),
    Part("The low-data study", "low_data"),
)
PUBLISHED = (
    "the published strategy: the production model with its CPUE, advice.reference_years and "
    "open_periods, and no percentile, max_change or function"
)
OF_THE_PUBLISHED = ("mse", "low_data")

_SIZES = "size_structured"
# By model and key, why they do not go together.
EXCLUDED = {
    (_SIZES, "triggers"): "Emsy is one species' MSY over its CPUE, and that model has two species",
    (_SIZES, "closed_loop"): "the length samples and tags of years to come are not simulated",
    **{(m, "bio_economics"): "it prices the catch by size" for m in MODELS if m != _SIZES},
    **{
        (model, key): "it is built on the production model's seasons and availability"
        for model in MODELS
        for key in OF_THE_PUBLISHED
        if model != "assessment"
    },
}


def clashes(setting: Lookup) -> Iterator[str]:
    """Why a study's rule cannot serve the model that advises."""
    model = advising(setting) or ""
    if setting("triggers") and (reason := EXCLUDED.get((model, "triggers"))):
        yield f'"triggers" does not go with the {MODELS[model]} model: {reason}'


def why_idle(section: str, setting: Lookup) -> str:
    """Why a review is left out of a study that has all the sections that it needs, if it is."""
    model = advising(setting) or ""
    if reason := EXCLUDED.get((model, section)):
        return f"with the {MODELS[model]} model, since {reason}"
    return f"without {PUBLISHED}" * (section in OF_THE_PUBLISHED and not as_published(setting))


def idle(section: str) -> Callable[[Mapping[str, Any]], str]:
    """For a stage's `unless`."""
    return lambda given: why_idle(section, given.get)
