"""How the biomass dynamics model must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.common import Species
from prawnstock.stocks.biomass_dynamics.settings import BiomassDynamicsSettings

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery, Inputs


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    if bycatch := fishery.biomass_dynamics:
        check_bycatch(inputs, fishery.species, bool(fishery.size_structured), bycatch)


def check_bycatch(
    inputs: "Inputs", species: Species, sized: bool, bycatch: BiomassDynamicsSettings
) -> None:
    if inputs.stock:
        if bycatch.species or bycatch.area:
            raise ValueError("biomass_dynamics.species and area have no use with inputs.stock")
        return
    if not (bycatch.species or bycatch.area):
        starts = (inputs.logbook, inputs.catch, inputs.annual_catch, inputs.fleets)
        if not any(starts):
            raise ValueError('"biomass_dynamics" needs a catch, such as inputs.annual_catch')
        return
    if not (sized and inputs.logbook and bycatch.species):
        raise ValueError('"biomass_dynamics" needs its species beside "size_structured"')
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
