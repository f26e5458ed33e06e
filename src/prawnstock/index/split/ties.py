"""How the species split must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.common import Species
from prawnstock.engine.settings.faults import Fault, Found, all_at_once, faults_of, needs, together
from prawnstock.engine.wording import nearest
from prawnstock.index.split.settings import POSITION_AND_TIME, SplitSettings, variables_in

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery, Inputs


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    yield from faults_of(check_bycatch_groups, inputs, fishery.species, fishery.split)
    if fishery.split:
        yield from needs('"split"', fishery, "inputs.species_samples")
    if fishery.power and inputs.species_samples and not fishery.split:
        yield Fault(
            'inputs.species_samples is given without a "split" section, so both species '
            "would be assessed as one: add the section or remove the input",
            "split",
        )
    yield from _variables_exist(fishery)


@all_at_once
def check_bycatch_groups(inputs: "Inputs", species: Species, split: SplitSettings | None) -> Found:
    yield from together(
        "species.bycatch and inputs.bycatch_samples go together",
        {"species.bycatch": species.bycatch, "inputs.bycatch_samples": inputs.bycatch_samples},
    )
    for group in split.bycatch if split else ():
        if group not in species.bycatch:
            yield (
                f'split.bycatch: "{group}" is not a group of species.bycatch. '
                + nearest(group, species.bycatch)
            )
    if not species.bycatch:
        return
    if not (inputs.logbook and inputs.grid):
        lacking = [f"inputs.{name}" for name in ("logbook", "grid") if not getattr(inputs, name)]
        yield Fault("species.bycatch needs inputs.logbook and inputs.grid", *lacking)
        return
    numbers = [name for name, kind in inputs.grid.covariates.items() if kind == "number"]
    known = [*POSITION_AND_TIME, *numbers]
    for group, pair in species.bycatch.items():
        if inputs.logbook.covariates.get(f"{group}_kg") != "kg":
            yield Fault(
                f'species.bycatch: give "{group}_kg" the type kg in inputs.logbook.covariates',
                {f"inputs.logbook.covariates.{group}_kg": "kg"},
            )
        for name in pair:
            if f"{name}_kg" in inputs.covariates():
                yield (
                    f'species.bycatch.{group}: "{name}_kg" is already a covariate. A species '
                    "is either logged in its own column or split from a group"
                )
        for name in split.of_group(group).variables if split else ():
            if name not in known:
                yield (
                    f'split.bycatch.{group}: "{name}" is not a number in inputs.grid.covariates. '
                    + nearest(name, known)
                )


def _variables_exist(fishery: "Fishery") -> Found:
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
    told = set(known)
    for key, terms in wanted.items():
        for name in variables_in(terms):
            if name not in told:
                told.add(name)
                yield (
                    f'{key}: "{name}" is not a number in inputs.{home}.covariates. '
                    + nearest(name, known)
                )
