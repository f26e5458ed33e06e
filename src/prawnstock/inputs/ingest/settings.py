"""Which inputs go together."""

from typing import Self

from pydantic import model_validator

from prawnstock.engine.settings.files import InputFiles


class StudyInputs(InputFiles):
    """The files of a study: logbooks, or catch and effort that are already aggregated."""

    @model_validator(mode="after")
    def _one_starting_point(self) -> Self:
        given = {name for name, value in self if value is not None}
        given -= {*self.standing_alone, *(["tags"] if self.regional_catch else [])}
        if given <= {"soi", "rainfall"} and self.tables():
            return self
        if self.fleets and set(self.fleets.covariates.values()) != {"number"}:
            raise ValueError("name each fleet's effort in fleets.covariates, as a number")
        for alone in sorted(given & {"fleets", "stock"}):
            if unused := given - {alone, "abundance"}:
                raise ValueError(f"{min(unused)} has no use in a study that starts from {alone}")
            return self
        starts = given & {"logbook", "catch", "annual_catch"}
        if len(starts) > 1 or not (starts or self.records or self.species_samples):
            raise ValueError(
                "give exactly one of logbook, catch and annual_catch; or, for a study that stops "
                "before the assessment, records or species_samples"
            )
        if self.logbook and not (self.grid or self.regions):
            raise ValueError("a logbook needs a grid or regions, to place its days")
        if self.logbook and self.species_samples and not self.grid:
            raise ValueError("species_samples needs a grid")
        if starts and not (self.logbook or self.boat_days or self.abundance):
            raise ValueError("aggregated catch needs boat_days or abundance")
        if self.abundance and not starts:
            raise ValueError("abundance needs the catch: a logbook, catch or annual_catch")
        if self.logbook:
            kind, unused = "a logbook", given & {"boat_days", "records"}
        elif starts or self.records:
            kind = "aggregated catch" if starts else "records"
            unused = given & {"grid", "regions", "species_samples", "landings", "positions"}
            unused |= given & {"vessels"} if not self.records else set()
            unused |= given & {"boat_days"} if not starts else set()
        else:
            kind, unused = "species samples", given - {"species_samples", "grid"}
        if unused:
            raise ValueError(f"{min(unused)} has no use in a study that starts from {kind}")
        return self

    @model_validator(mode="after")
    def _one_account_of_the_climate(self) -> Self:
        if self.climate_phases and (self.soi or self.rainfall):
            raise ValueError("give either climate_phases, or soi and rainfall")
        return self

    @model_validator(mode="after")
    def _covariates_have_one_home(self) -> Self:
        seen: dict[str, str] = {}
        for name, table in self.tables().items():
            homes = (
                "logbook",
                "records",
                "fleets",
                "vessels",
                "grid" if self.grid else "species_samples",
            )
            if table.covariates and name not in homes:
                raise ValueError(
                    f"{name} takes no covariates; the logbook, records, vessels and grid do, and "
                    "species_samples if there is no grid"
                )
            for covariate in table.covariates:
                if seen.setdefault(covariate, name) != name:
                    raise ValueError(
                        f'"{covariate}" is a covariate of {seen[covariate]} and {name}'
                    )
        return self
