"""How the biomass dynamics model must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.common import Species
from prawnstock.engine.settings.faults import Fault, Found, all_at_once, faults_of
from prawnstock.stocks.biomass_dynamics.settings import BiomassDynamicsSettings

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery, Inputs


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    if bycatch := fishery.biomass_dynamics:
        yield from faults_of(
            check_bycatch, inputs, fishery.species, bool(fishery.size_structured), bycatch
        )


@all_at_once
def check_bycatch(
    inputs: "Inputs", species: Species, sized: bool, bycatch: BiomassDynamicsSettings
) -> Found:
    if inputs.stock:
        if bycatch.species or bycatch.area:
            yield "biomass_dynamics.species and area have no use with inputs.stock"
        return
    if not (bycatch.species or bycatch.area):
        starts = (inputs.logbook, inputs.catch, inputs.annual_catch, inputs.fleets)
        if not any(starts):
            yield Fault(
                '"biomass_dynamics" needs a catch, such as inputs.annual_catch',
                "inputs.annual_catch",
            )
        return
    if not (sized and inputs.logbook and bycatch.species):
        yield '"biomass_dynamics" needs its species beside "size_structured"'
        return
    for name in bycatch.species:
        if name in (species.target, species.other) or bycatch.species.count(name) > 1:
            yield f'biomass_dynamics.species: "{name}" is assessed twice'
        elif set(species.bycatch.get(name, ())) & set(bycatch.species):
            yield (
                f'biomass_dynamics.species: "{name}" is assessed twice, as a group and by species'
            )
        elif (
            inputs.logbook.covariates.get(column := f"{name}_kg") != "kg"
            and column not in species.split_columns
        ):
            yield Fault(
                f'biomass_dynamics.species: give "{name}_kg" the type kg in '
                f"inputs.logbook.covariates, or name its group in species.bycatch",
                {f"inputs.logbook.covariates.{column}": "kg"},
            )
    if bycatch.area and not (
        inputs.grid and inputs.grid.covariates.get(bycatch.area) == "category"
    ):
        yield (
            f'biomass_dynamics.area: give "{bycatch.area}" the type category in '
            f"inputs.grid.covariates"
        )
