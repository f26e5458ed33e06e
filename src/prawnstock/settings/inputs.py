"""Where a fishery's files are, and how they are written."""

import codecs
from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from prawnstock.settings.base import Name, Positive, Proportion, Section, Year
from prawnstock.wording import listed

DATE_ORDERS = ("day_first", "month_first", "year_first")


class InputFile(Section):
    """One file, and whatever cannot be told from its content."""

    path: str = Field(min_length=1)
    """The file, relative to the study folder. `*` matches several files."""
    sheet: str | None = Field(default=None, coerce_numbers_to_str=True)
    """The sheet of a workbook that has more than one."""
    columns: dict[str, str | list[str]] = {}
    """The file's own header for a standard column. A list joins the parts of a date or a
    position."""
    mass_unit: Literal["kg", "t", "lb"] | None = None
    """The unit of the catch columns, if it is not the one in their standard names."""
    missing: list[str | int | float] = ["NA"]
    """Codes that mean "not recorded", besides an empty cell."""
    date_format: str = "auto"
    """`day_first`, `month_first`, `year_first`, or strftime codes such as `%d%m%Y`."""
    add_hours: float | None = Field(default=None, ge=-24, le=24)
    """Added to each time to give the local date, as 9.5 for UTC times in the Northern Territory."""
    two_digit_years_from: Year = 1960
    """Two-digit years lie in the century that starts here."""
    decimal: Literal["auto", ".", ","] = "auto"
    """The decimal mark. The other one may group thousands."""
    position_format: Literal["auto", "decimal", "degrees_dot_minutes"] = "auto"
    """With `degrees_dot_minutes`, 13.45 is 13° 45′. `auto` is decimal, but stops if the values
    look like minutes."""
    unsigned_latitude: Literal["north", "south"] = "north"
    """The hemisphere of a latitude that has no sign or letter."""
    unsigned_longitude: Literal["east", "west"] = "east"
    """The same for longitude."""
    rows: Literal["auto", "days", "shots"] = "auto"
    """What a logbook row is. Differing rows for one vessel and date are summed if they are
    `shots`, and conflict if they are `days`."""
    encoding: str | None = None
    """By default the byte-order mark decides, then UTF-8, then Windows-1252."""

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "".encode(codecs.lookup(encoding or "utf-8").name)
        except LookupError:
            raise ValueError(f'"{encoding}" is not an encoding; try utf-8 or cp1252') from None
        return encoding

    @field_validator("date_format")
    @classmethod
    def _whole_date(cls, date_format: str) -> str:
        parts = [("%Y", "%y"), ("%m", "%b", "%B"), ("%d",)]
        whole = all(any(code in date_format for code in codes) for codes in parts)
        if not whole and date_format not in ("auto", *DATE_ORDERS):
            raise ValueError(
                f"give one of {listed(DATE_ORDERS)}, or the day, month and year in strftime "
                "codes, such as %d%m%Y"
            )
        return date_format


class Described(Section):
    """Where an input came from, for the report, `trace` and releases."""

    originator: str = ""
    """Who collected or published the data."""
    period: str = ""
    """The time that the data describe. By default, the years in each file."""
    access: Literal["public", "restricted", "confidential"] = "confidential"
    """A public release holds only `public` inputs."""


class Input(Described):
    """One input table. The settings of a file may stand here too, where they apply to all files."""

    files: list[InputFile] = Field(min_length=1)
    """The files, each a path or a path with its own settings. For one file, give `path` alone."""
    covariates: dict[Name, Literal["number", "category", "kg"]] = {}
    """Further columns that the models may use, and the type of each. `kg` is the catch of another
    species, which is summed over a day's shots."""

    @model_validator(mode="before")
    @classmethod
    def _hand_shared_settings_to_the_files(cls, given: Any) -> Any:
        if isinstance(given, str):
            given = {"path": given}
        if not isinstance(given, dict):
            return given
        if "path" in given and "files" in given:
            raise ValueError("give path or files, not both")
        shared = {key: value for key, value in given.items() if key in InputFile.model_fields}
        files = given.get("files", [{}])

        def merged(file: Any) -> Any:
            file = {"path": file} if isinstance(file, str) else file
            if not isinstance(file, dict):
                return file
            both = shared | file
            if isinstance(shared.get("columns"), dict) and isinstance(file.get("columns"), dict):
                both["columns"] = shared["columns"] | file["columns"]
            return both

        own = {key: value for key, value in given.items() if key not in shared}
        return own | {"files": list(map(merged, files)) if isinstance(files, list) else files}

    @classmethod
    def known_keys(cls) -> list[str]:
        return [*cls.model_fields, *InputFile.model_fields]


class RegionFile(Described):
    """Regions as GeoJSON polygons, in degrees of longitude and latitude."""

    path: str = Field(min_length=1)
    """The file, relative to the study folder."""
    name_property: str = "region"
    """The property that names a feature's region. A lone unnamed polygon is the stock's region."""


# Inputs that need no logbook or catch table beside them.
_STANDING_ALONE = {
    *("banana_logbook", "banana_prices", "survey_trawls", "survey_strata"),
    *("length_frequencies", "regional_catch", "regional_lengths", "environment"),
}


class Inputs(Section):
    """The files of a study: logbooks, or catch and effort that are already aggregated."""

    logbook: Input | None = None
    """One row for each vessel and day, or for each shot."""
    grid: Input | None = None
    """One row for each cell, with its region and covariates."""
    regions: RegionFile | None = None
    """Polygons that place positions in regions, instead of the grid's `region` column."""
    vessels: Input | None = None
    """One row for each vessel and year, with its gear."""
    species_samples: Input | None = None
    """One row for each sample of the catch that was sorted to species."""
    bycatch_samples: Input | None = None
    """The same for the groups of `species.bycatch`. Each group may have its own files."""
    landings: Input | None = None
    """Landed catch by vessel and year, for `reconcile`."""
    positions: Input | None = None
    """Vessel-monitoring positions, for `reconcile`."""
    records: Input | None = None
    """For fishing power without a logbook: a vessel's catch and effort, in shots or totals."""
    catch: Input | None = None
    """Instead of a logbook: the stock's catch in each year and period."""
    annual_catch: Input | None = None
    """Instead of a logbook: the stock's catch in each year, shared out by `cpue.catch_sharing`."""
    boat_days: Input | None = None
    """With aggregated catch: the effort in each year and period."""
    fleets: Input | None = None
    """For `delay_difference` alone: each period's catch, with fleets' efforts as covariates."""
    coverage: Input | None = None
    """For `delay_difference`: the share of a year's fishing that was logged, if not all."""
    surveys: Input | None = None
    """For `size_structured`: the indices of the recruitment and spawning surveys."""
    lengths: Input | None = None
    """For the same: counts by length, from the catch and the surveys."""
    tags: Input | None = None
    """For the same: tagged prawns that were recaptured."""
    accounts: Input | None = None
    """For `bio_economics`: the average vessel's accounts, for the effort that breaks even."""
    stock: Input | None = None
    """For `biomass_dynamics` alone: one stock's annual catch and standardised CPUE."""
    banana_logbook: Input | None = None
    """For `banana`: each boat day's catch of banana prawns."""
    banana_prices: Input | None = None
    """For the same: each year's price of banana prawns, and of the prawns fished instead."""
    survey_trawls: Input | None = None
    """For `survey_indices`: each trawl's count of each species."""
    survey_strata: Input | None = None
    """For the same: each stratum's region and area."""
    length_frequencies: Input | None = None
    """For `growth`: counts by date and length."""
    regional_catch: Input | None = None
    """For `regional`, instead of a logbook: catch and effort by region and week."""
    regional_lengths: Input | None = None
    """For the same: counts by region and length."""
    environment: Input | None = None
    """For `environment` and `regional`: any series, by year or by month."""
    fishing_power: Input | None = None
    """A fishing-power series made elsewhere, instead of `power.terms`."""
    recruitment_priors: Input | None = None
    """Earlier estimates of recruitment deviations, for `assessment.recruitment.prior_years`."""
    soi: Input | None = None
    """The monthly Southern Oscillation Index, for `indicators`, `mse` and `environment`."""
    rainfall: Input | None = None
    """Monthly rainfall at one station, for the same."""
    climate_phases: Input | None = None
    """For `mse`, instead of those two: which years were El Niño or La Niña, and how wet."""
    operating_deviations: Input | None = None
    """For `mse`: the recruitment deviations of the operating models that are `given`."""
    prices: Input | None = None
    """The price in each calendar month, for `mse`."""
    size_grades: Input | None = None
    """Catch by year, month and size grade, for `indicators`."""
    published: Input | None = None
    """Figures from another assessment, for `comparison`."""
    true_figures: Input | None = None
    """The same from a simulation's truth. Only `comparison` reads them."""

    @model_validator(mode="after")
    def _one_starting_point(self) -> Self:
        given = {name for name, value in self if value is not None}
        given -= {*_STANDING_ALONE, *(["tags"] if self.regional_catch else [])}
        if given <= {"soi", "rainfall"} and self.tables():
            return self
        if self.fleets and set(self.fleets.covariates.values()) != {"number"}:
            raise ValueError("name each fleet's effort in fleets.covariates, as a number")
        for alone in sorted(given & {"fleets", "stock"}):
            if unused := given - {alone}:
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
        if starts and not self.logbook and not self.boat_days:
            raise ValueError("aggregated catch needs boat_days")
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

    def tables(self) -> dict[str, Input]:
        """The input tables that were given, by name."""
        return {name: table for name, table in self if isinstance(table, Input)}

    def paths(self) -> list[tuple[str, Described]]:
        """Every path setting, with its input. Two inputs may share a file."""
        paths: list[tuple[str, Described]] = [
            (file.path, table) for table in self.tables().values() for file in table.files
        ]
        return paths + ([(self.regions.path, self.regions)] if self.regions else [])

    @property
    def all_public(self) -> bool:
        return all(about.access == "public" for _, about in self.paths())

    def covariates(self) -> list[str]:
        """The names of all declared covariates."""
        return [name for table in self.tables().values() for name in table.covariates]


class Species(Section):
    """The names that begin the catch columns, as in `<group>_kg`."""

    group: Name = "catch"
    """What the logbook records, which may be a mix of two species."""
    target: Name = "target"
    """The species that is assessed."""
    other: Name = "other"
    """The species that is logged with it."""
    bycatch: dict[Name, tuple[Name, Name]] = {}
    """Further groups that the logbook records, each with the two species that it is split into, as
    `{endeavour: [blue_endeavour, red_endeavour]}`."""

    @model_validator(mode="after")
    def _two_species(self) -> Self:
        if self.target == self.other:
            raise ValueError("target and other must differ")
        taken = {self.group, self.target, self.other, "catch", "target", "other"}
        for name in (name for group, pair in self.bycatch.items() for name in (group, *pair)):
            if name in taken:
                raise ValueError(f'bycatch: "{name}" already names a species or a group')
            taken.add(name)
        return self

    @property
    def split_columns(self) -> list[str]:
        """The catches that the split of `bycatch` adds to the logbook, pair by pair."""
        return [f"{name}_kg" for pair in self.bycatch.values() for name in pair]


class Limits(Section):
    """Files beyond these sizes are refused before they are read."""

    file_mb: Positive = 1024
    """The size of one file."""
    unpacked_mb: Positive = 1024
    """The size of a gzip, xlsx or parquet file's content."""
    columns: int = Field(default=1000, ge=1)
    """The columns of one table."""
    cells: int = Field(default=100_000_000, ge=1)
    """Rows × columns of a sheet, or of the columns that are read from a parquet file."""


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


class ReconcileSettings(Section):
    """Checks of the logbook against `inputs.landings` and `inputs.positions`."""

    tolerance: Positive = 0.1
    """A vessel's year differs if its logged catch is further than this share from its landings."""
    scale_to_landings: bool = False
    """Whether each vessel's daily catches are scaled to sum to its landings for the year."""
    max_scaling: float = Field(default=2.0, gt=1)
    """A catch is left as logged if it would be multiplied or divided by more than this."""
    max_distance_km: Positive = 20.0
    """A logged position differs if none of that day's monitored positions is this near."""
