"""How the species split must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.common import Species
from prawnstock.engine.wording import nearest
from prawnstock.index.split.settings import POSITION_AND_TIME, SplitSettings, variables_in

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery, Inputs


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    check_bycatch_groups(inputs, fishery.species, fishery.split)
    if fishery.split and not inputs.species_samples:
        raise ValueError('"split" needs inputs.species_samples')
    if fishery.power and inputs.species_samples and not fishery.split:
        raise ValueError(
            'inputs.species_samples is given without a "split" section, so both species '
            "would be assessed as one: add the section or remove the input"
        )
    _variables_exist(fishery)


def check_bycatch_groups(inputs: "Inputs", species: Species, split: SplitSettings | None) -> None:
    if bool(species.bycatch) != bool(inputs.bycatch_samples):
        raise ValueError("species.bycatch and inputs.bycatch_samples go together")
    for group in split.bycatch if split else ():
        if group not in species.bycatch:
            raise ValueError(
                f'split.bycatch: "{group}" is not a group of species.bycatch. '
                + nearest(group, species.bycatch)
            )
    if not species.bycatch:
        return
    if not (inputs.logbook and inputs.grid):
        raise ValueError("species.bycatch needs inputs.logbook and inputs.grid")
    numbers = [name for name, kind in inputs.grid.covariates.items() if kind == "number"]
    known = [*POSITION_AND_TIME, *numbers]
    for group, pair in species.bycatch.items():
        if inputs.logbook.covariates.get(f"{group}_kg") != "kg":
            raise ValueError(
                f'species.bycatch: give "{group}_kg" the type kg in inputs.logbook.covariates'
            )
        for name in pair:
            if f"{name}_kg" in inputs.covariates():
                raise ValueError(
                    f'species.bycatch.{group}: "{name}_kg" is already a covariate. A species '
                    "is either logged in its own column or split from a group"
                )
        for name in split.of_group(group).variables if split else ():
            if name not in known:
                raise ValueError(
                    f'split.bycatch.{group}: "{name}" is not a number in inputs.grid.covariates. '
                    + nearest(name, known)
                )


def _variables_exist(fishery: "Fishery") -> None:
    if not (fishery.split and (cells := fishery.inputs.grid or fishery.inputs.species_samples)):
        return
    known = [
        *POSITION_AND_TIME,
        *(n for n, kind in cells.covariates.items() if kind == "number"),
    ]
    home = "grid" if fishery.inputs.grid else "species_samples"
    wanted = {"split.model" if fishery.split.model else "split.terms": fishery.split.terms_in_use}
    if fishery.split_review:
        for model in fishery.split_review.models:
            wanted[f"split_review.models, {model}"] = fishery.split.terms_of(model)
    for key, terms in wanted.items():
        for name in variables_in(terms):
            if name not in known:
                raise ValueError(
                    f'{key}: "{name}" is not a number in inputs.{home}.covariates. '
                    + nearest(name, known)
                )
