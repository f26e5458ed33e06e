"""How the groups of `species.bycatch` must agree with the inputs and the split."""

from prawnstock.settings.inputs import Inputs, Species
from prawnstock.settings.split import POSITION_AND_TIME, SplitSettings
from prawnstock.wording import nearest


def check_bycatch_groups(inputs: Inputs, species: Species, split: SplitSettings | None) -> None:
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
