"""How the sections of a size-structured study must agree with each other and with its inputs."""

from prawnstock.settings.economics import BioEconomicSettings, ThresholdSettings
from prawnstock.settings.inputs import Inputs, Species
from prawnstock.settings.schaefer import BiomassDynamicsSettings
from prawnstock.settings.sizes import SizeStructuredSettings
from prawnstock.wording import listed, nearest


def check_sized_study(
    inputs: Inputs,
    species: Species,
    sizes: SizeStructuredSettings | None,
    bycatch: BiomassDynamicsSettings | None,
    economics: BioEconomicSettings | None,
    thresholds: ThresholdSettings | None,
) -> None:
    names = [species.target, species.other]
    if sizes and not (inputs.logbook and inputs.lengths):
        raise ValueError('"size_structured" needs inputs.logbook and inputs.lengths')
    if sizes and set(sizes.species) != set(names):
        raise ValueError(f"size_structured.species needs exactly {listed(names)}")
    if bycatch:
        _check_bycatch(inputs, species, bool(sizes), bycatch)
    if not economics:
        return
    known = [*names, *(bycatch.species if bycatch else ())]
    for name, price in economics.prices.items():
        if name not in known:
            raise ValueError(
                f'bio_economics.prices: "{name}" is not assessed. {nearest(name, known)}'
            )
        if name not in names and isinstance(price, dict):
            raise ValueError(
                f"bio_economics.prices.{name}: its model has no sizes, so give one price"
            )
    if not set(names) <= set(economics.prices):
        raise ValueError(f"bio_economics.prices needs {listed(names)}")
    stops = economics.stop_below_limit.for_bycatch if economics.stop_below_limit else {}
    for name, strategies in stops.items():
        key = "bio_economics.stop_below_limit.for_bycatch"
        if name not in known[len(names) :]:
            raise ValueError(f'{key}: "{name}" is not among biomass_dynamics.species')
        if not set(strategies) <= set(names):
            raise ValueError(f"{key}.{name}: the strategies are {listed(names)}")
    scenarios = thresholds.scenarios if thresholds else {}
    cases = {f"thresholds.scenarios.{name}": limits for name, limits in scenarios.items()}
    for key, limits in {"bio_economics.limits": economics.limits, **cases}.items():
        if limits.break_even and not inputs.accounts:
            raise ValueError(f"{key}.break_even needs inputs.accounts")
        if isinstance(limits.min_by_strategy, dict) and not set(limits.min_by_strategy) <= set(
            names
        ):
            raise ValueError(f"{key}.min_by_strategy: the strategies are {listed(names)}")


def _check_bycatch(
    inputs: Inputs, species: Species, sized: bool, bycatch: BiomassDynamicsSettings
) -> None:
    if inputs.stock:
        if bycatch.species or bycatch.area:
            raise ValueError("biomass_dynamics.species and area have no use with inputs.stock")
        return
    if not (sized and inputs.logbook and bycatch.species):
        raise ValueError(
            '"biomass_dynamics" needs inputs.stock, or its species beside "size_structured"'
        )
    for name in bycatch.species:
        if name in (species.target, species.other) or bycatch.species.count(name) > 1:
            raise ValueError(f'biomass_dynamics.species: "{name}" is assessed twice')
        if set(species.bycatch.get(name, ())) & set(bycatch.species):
            raise ValueError(
                f'biomass_dynamics.species: "{name}" is assessed twice, as a group and by species'
            )
        column = f"{name}_kg"
        if inputs.logbook.covariates.get(column) != "kg" and column not in species.split_columns:
            raise ValueError(
                f'biomass_dynamics.species: give "{name}_kg" the type kg in '
                f"inputs.logbook.covariates, or name its group in species.bycatch"
            )
    if bycatch.area and not (
        inputs.grid and inputs.grid.covariates.get(bycatch.area) == "category"
    ):
        raise ValueError(
            f'biomass_dynamics.area: give "{bycatch.area}" the type category in '
            f"inputs.grid.covariates"
        )
