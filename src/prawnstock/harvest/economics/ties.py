"""How the bio-economic model must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.schemas.names import BASE_CASE
from prawnstock.engine.settings.common import Species
from prawnstock.engine.settings.faults import Fault, Found, all_at_once, faults_of
from prawnstock.engine.wording import listed, nearest
from prawnstock.harvest.economics.settings import BioEconomicSettings, ThresholdSettings
from prawnstock.stocks.biomass_dynamics.settings import BiomassDynamicsSettings
from prawnstock.stocks.depletion.settings import BananaSettings

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery, Inputs


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    economics, thresholds = fishery.bio_economics, fishery.thresholds
    if economics:
        yield from faults_of(
            check_economics,
            inputs,
            fishery.species,
            fishery.biomass_dynamics,
            economics,
            thresholds,
        )
    yield from faults_of(check_banana_included, fishery.banana, economics, thresholds)
    if thresholds and BASE_CASE in thresholds.scenarios:
        yield f"thresholds.scenarios.{BASE_CASE}: that is the name of the study's own limits"


@all_at_once
def check_economics(
    inputs: "Inputs",
    species: Species,
    bycatch: BiomassDynamicsSettings | None,
    economics: BioEconomicSettings,
    thresholds: ThresholdSettings | None,
) -> Found:
    names = [species.target, species.other]
    known = [*names, *(bycatch.species if bycatch else ())]
    for name, price in economics.prices.items():
        if name not in known:
            yield f'bio_economics.prices: "{name}" is not assessed. {nearest(name, known)}'
        elif name not in names and isinstance(price, dict):
            yield f"bio_economics.prices.{name}: its model has no sizes, so give one price"
    if not set(names) <= set(economics.prices):
        yield Fault(
            f"bio_economics.prices needs {listed(names)}",
            *(f"bio_economics.prices.{name}" for name in names if name not in economics.prices),
        )
    stops = economics.stop_below_limit.for_bycatch if economics.stop_below_limit else {}
    for name, strategies in stops.items():
        key = "bio_economics.stop_below_limit.for_bycatch"
        if name not in known[len(names) :]:
            yield f'{key}: "{name}" is not among biomass_dynamics.species'
        if not set(strategies) <= set(names):
            yield f"{key}.{name}: the strategies are {listed(names)}"
    scenarios = thresholds.scenarios if thresholds else {}
    cases = {f"thresholds.scenarios.{name}": limits for name, limits in scenarios.items()}
    for key, limits in {"bio_economics.limits": economics.limits, **cases}.items():
        if limits.break_even and not inputs.accounts:
            yield Fault(f"{key}.break_even needs inputs.accounts", "inputs.accounts")
        if isinstance(limits.min_by_strategy, dict) and not set(limits.min_by_strategy) <= set(
            names
        ):
            yield f"{key}.min_by_strategy: the strategies are {listed(names)}"


@all_at_once
def check_banana_included(
    banana: BananaSettings | None,
    economics: BioEconomicSettings | None,
    thresholds: ThresholdSettings | None,
) -> Found:
    """Raise ValueError if the bio-economic model includes a season that it cannot."""
    if not economics:
        return
    scenarios = thresholds.scenarios if thresholds else {}
    cases = {f"thresholds.scenarios.{name}": case.banana for name, case in scenarios.items()}
    for key, whole in {"bio_economics": economics.banana, **cases}.items():
        if whole and not (banana and banana.economics):
            yield Fault(f"{key}.banana needs the section banana.economics", "banana.economics")
        if whole:
            yield from faults_of(whole.check_against, economics.costs, f"{key}.banana")
