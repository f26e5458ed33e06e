"""Which inputs go together."""

from collections.abc import Iterator
from typing import Any, Self

from pydantic import model_validator

from prawnstock.engine.settings.faults import Fault, Found, all_at_once
from prawnstock.engine.settings.files import InputFile, InputFiles

_OF_A_LOGBOOK = ("split_by", "unmatched_days", "version", "pooled_vessels", "hours_unit")


class StudyInputs(InputFiles):
    """The files of a study: logbooks, or catch and effort that are already aggregated."""

    @model_validator(mode="after")
    def _go_together(self) -> Self:
        self.check_in(None)
        return self

    @all_at_once
    def check_in(self, fishery: Any) -> Found:
        """These rules ask nothing of the rest of the study."""
        yield from self._one_starting_point()
        if self.climate_phases and (self.soi or self.rainfall):
            yield "give either climate_phases, or soi and rainfall"
        yield from self._covariates_have_one_home()
        for name, table in self.tables().items():
            yield from dict.fromkeys(
                f"{name}: {fault}" for file in table.files for fault in self._faults_of(name, file)
            )

    def _faults_of(self, name: str, file: InputFile) -> Iterator[str]:
        """Settings of a file that could have no effect."""
        for key in () if name == "logbook" else _OF_A_LOGBOOK:
            if getattr(file, key) != InputFile.model_fields[key].default:
                yield f"{key} is a setting of the logbook alone"
        if file.rows == "trips" and name != "logbook":
            yield "only a logbook's rows can be trips"
        if file.record and not file.version:
            yield "record has no use without version"
        if file.unmatched_days != "auto" and not file.where:
            yield "unmatched_days has no use without where"
        if file.trip_unit != "days" and file.rows != "trips":
            yield "trip_unit has no use without rows: trips"
        if file.cell_codes == "grid" and (name == "grid" or not self.grid):
            yield "cell_codes: grid looks codes up in inputs.grid, which must give their positions"
        for key in ("where", "unless"):
            if not all(getattr(file, key).values()):
                yield f"give each header under {key} a value, or a list of values"

    def _one_starting_point(self) -> Found:
        given = {name for name, value in self if value is not None}
        given -= {*self.standing_alone, *(["tags"] if self.regional_catch else [])}
        if given <= {"soi", "rainfall"} and self.tables():
            return
        for alone in sorted(given & {"fleets", "stock"}):
            yield from _unused(given - {alone, "abundance"}, alone)
            if self.fleets and set(self.fleets.covariates.values()) != {"number"}:
                yield Fault(
                    "name each fleet's effort in fleets.covariates, as a number",
                    {} if self.fleets.covariates else {"inputs.fleets.covariates.<name>": "number"},
                )
            return
        starts = given & {"logbook", "catch", "annual_catch"}
        if len(starts) > 1 or not (starts or self.records or self.species_samples):
            likely = "logbook" if given & {"grid", "regions", "vessels"} else "catch"
            yield Fault(
                "give exactly one of logbook, catch and annual_catch; or, for a study that stops "
                "before the assessment, records or species_samples",
                *([] if starts else [f"inputs.{likely}"]),
            )
            return
        if self.logbook and self.species_samples and not self.grid:
            yield Fault("species_samples needs a grid", "inputs.grid")
        elif self.logbook and self.positions and not (self.grid or self.regions):
            yield Fault("positions needs a grid or regions, to place them", "inputs.regions")
        if starts and not (self.logbook or self.boat_days or self.abundance):
            yield Fault(
                "aggregated catch needs boat_days or abundance",
                "inputs.abundance" if self.annual_catch else "inputs.boat_days",
            )
        if self.abundance and not starts:
            yield "abundance needs the catch: a logbook, catch or annual_catch"
        if self.logbook:
            yield from _unused(given & {"boat_days", "records"}, "a logbook")
        elif starts or self.records:
            unused = given & {"grid", "regions", "species_samples", "landings", "positions"}
            unused |= given & {"vessels"} if not self.records else set()
            unused |= given & {"boat_days"} if not starts else set()
            yield from _unused(unused, "aggregated catch" if starts else "records")
        else:
            yield from _unused(given - {"species_samples", "grid", "abundance"}, "species samples")

    def _covariates_have_one_home(self) -> Found:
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
                yield (
                    f"{name} takes no covariates; the logbook, records, vessels and grid do, and "
                    "species_samples if there is no grid"
                )
            for covariate in table.covariates:
                if seen.setdefault(covariate, name) != name:
                    yield f'"{covariate}" is a covariate of {seen[covariate]} and {name}'


def _unused(names: set[str], start: str) -> Found:
    for name in sorted(names):
        yield f"{name} has no use in a study that starts from {start}"
