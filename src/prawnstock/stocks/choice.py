"""Which stock models a study has, and which of them advises."""

from collections.abc import Callable
from typing import Any

# By section, with its name in words. Unless a study says otherwise, the first that it has advises.
MODELS = {
    "size_structured": "size-structured",
    "assessment": "production",
    "delay_difference": "delay-difference",
    "biomass_dynamics": "biomass dynamics",
}
ASSESSES = "|".join(MODELS)

Lookup = Callable[[str], Any]
"""Gives a section, as an object or as plain values: `job.setting`, or the `get` of all of them."""


def models_of(setting: Lookup) -> list[str]:
    """The sections of the models of its stock, with the one that advises first."""
    found = [name for name in MODELS if setting(name) and not _is_of_bycatch(name, setting(name))]
    return sorted(found, key=lambda name: name != setting("advising_model"))


def advising(setting: Lookup) -> str | None:
    """The section of the model that fills `assessment/`."""
    return next(iter(models_of(setting)), None)


def of_the_advising_model(settings: dict[str, Any]) -> dict[str, Any]:
    """Without the sections of the stock's other models, as the report's chapters take them."""
    return settings | dict.fromkeys(models_of(settings.get)[1:])


def _is_of_bycatch(name: str, section: Any) -> bool:
    return name == "biomass_dynamics" and bool(dict(section)["species"])
