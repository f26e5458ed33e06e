"""Settings of how files are read."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from prawnstock.engine.settings.base import Positive, Proportion, Section
from prawnstock.engine.wording import listed, nearest

SUSPICIONS = {
    "code": "a code for unknown",
    "slip": "a single value far out of line",
    "vessel_unit": "a vessel in another unit",
    "fleet_unit": "the fleet in another unit",
    "zeros": "a run of zeros",
    "repeats": "a run of one value",
}
"""The kinds of finding of the screening, each with its words."""


def _finding_name(name: str) -> str:
    if not re.fullmatch(rf"({'|'.join(SUSPICIONS)})(-\d{{4}}(-[0-9a-f]{{3}})?)?", name):
        raise ValueError(
            "give a name from prawnstock check, such as slip-2021-3fa, or its kind and year, or "
            f"only its kind. {nearest(name.partition('-')[0], SUSPICIONS)}"
        )
    return name


FindingName = Annotated[str, AfterValidator(_finding_name)]


class Limits(Section):
    """Files beyond these sizes are refused before they are read."""

    file_mb: Positive = 1024
    """The size of one file."""
    unpacked_mb: Positive = 1024
    """The size of a gzip, xlsx or parquet file's content."""
    columns: int = Field(default=1000, ge=1)
    """The columns of one table."""
    cells: int = Field(default=100_000_000, ge=1)
    """The filled cells of an xlsx sheet, another workbook's span, or those read from parquet."""


class ScreeningSettings(Section):
    """The search for implausible catch and effort."""

    enabled: bool = True
    """Whether the records are screened. Screening changes nothing that is not under `leave_out`."""
    material_share: Proportion = 0.02
    """Findings that come to this share of a year's catch or effort are a caution on page one."""
    accept: list[FindingName] = []
    """Findings that are real: a name that `check` gives, as `slip-2021-3fa`; or its start, as
    `slip-2021` or `slip`. They are still listed, but raise no caution."""
    leave_out: list[FindingName] = []
    """Findings whose records are set aside, named in the same way. Of implausible hours, only the
    hours are. The longest name that matches a finding decides."""

    @model_validator(mode="after")
    def _in_effect(self) -> Self:
        if both := sorted({*self.accept} & {*self.leave_out}):
            raise ValueError(f"{listed(both)} is under both accept and leave_out; keep one")
        if self.leave_out and not self.enabled:
            raise ValueError("nothing is left out while enabled is false; remove one of the two")
        return self


class IngestSettings(Section):
    """How files become tables."""

    cell_degrees: Positive = 0.1
    """The width of a grid cell."""
    conflicts: Literal["set_aside", "largest", "later_file", "stop"] = "set_aside"
    """For logbook records of one vessel and date that disagree: set all aside, keep the largest
    catch, keep the file that is listed later, or stop."""
    vessel_leading_zeros: Literal["auto", "ignore", "keep"] = "auto"
    """Whether 007 and 7 are one vessel. `auto` says yes, but stops if one table uses both in the
    same year."""
    gear_gaps: Literal["carry", "leave"] = "carry"
    """`carry` fills a gap in a vessel's gear from its latest earlier record, or else its first."""
    max_daily_catch_kg: Positive = 100_000
    """A logbook row with more is taken as mistyped."""
    max_rejected_share: Proportion = 0.05
    """The run stops if a larger share of an input's rows is set aside as faulty or conflicting."""
    max_rejected_catch_share: Proportion = 0.05
    """The same for the logbook's catch."""
    max_rejected_share_of_year: Proportion = 0.5
    """The same for the rows of any one year of the logbook, once 20 of them are set aside."""
    withheld_boat_days: Positive = 2.0
    """The effort assumed for a period that is marked as withheld in `inputs.boat_days`."""
    limits: Limits = Limits()
    """The largest files that are read."""
    screening: ScreeningSettings = ScreeningSettings()
    """The search for implausible catch and effort."""
