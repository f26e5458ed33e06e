"""What every section of the settings shares."""

from datetime import date
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

from prawnstock.engine.fishing_year import months_from
from prawnstock.engine.wording import closest, nearest


def _real_day(text: str) -> str:
    try:
        return f"{date.fromisoformat(f'2000-{text}'):%m-%d}"
    except ValueError:
        raise ValueError(f'"{text}" is not a month and day, such as "04-15"') from None


def _in_order(seasons: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """That they lie within the study's fishing year is checked with the whole study."""
    months = [month for season in seasons for month in months_from(*season)]
    if len(set(months)) < len(months):
        raise ValueError("list the seasons in order, each within the year and without overlap")
    return seasons


Year = Annotated[int, Field(ge=1900, le=2200)]
Period = Annotated[int, Field(ge=1, le=12, strict=True)]
Positive = Annotated[float, Field(gt=0)]
NotNegative = Annotated[float, Field(ge=0)]
Proportion = Annotated[float, Field(ge=0, le=1)]
MonthDay = Annotated[str, AfterValidator(_real_day)]
Seasons = Annotated[list[tuple[Period, Period]], Field(min_length=1), AfterValidator(_in_order)]
Name = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_]*$")]


class Section(BaseModel):
    """A group of settings, in which an unknown key is an error."""

    model_config = ConfigDict(
        extra="forbid",
        defer_build=True,
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
    )

    @classmethod
    def known_keys(cls) -> list[str]:
        """What may be written in this section."""
        return list(cls.model_fields)

    @classmethod
    def asked_for(cls) -> list[str]:
        """The keys that a study is told to fill in, if it lacks this section."""
        return [name for name, field in cls.model_fields.items() if field.is_required()]

    def check_in(self, fishery: Any) -> None:
        """Raise ValueError unless the study has what this section needs."""

    def code_files(self) -> list[str]:
        """The study's own Python files that it names."""
        return []

    @model_validator(mode="before")
    @classmethod
    def _suggest_for_unknown_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        unknown = [key for key in given if key not in cls.known_keys()]
        if unknown:
            advice = " ".join(
                f'"{key}" is not a setting. {nearest(str(key), cls.known_keys())}'
                for key in unknown
            )
            meant = {key: closest(str(key), cls.known_keys()) for key in unknown}
            raise PydanticCustomError(
                "unknown_key",
                "{advice}",
                {"advice": advice, "key": str(unknown[0]), "meant": meant},
            )
        return given


class Years(Section):
    """A run of years, both ends included."""

    first: Year
    """The first year."""
    last: Year
    """The last year."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last < self.first:
            raise ValueError(f"the last year, {self.last}, is before the first, {self.first}")
        return self

    def holds(self, years: Any) -> Any:
        """Which of an array of years are among these."""
        return (years >= self.first) & (years <= self.last)

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}-{self.last}"


def require_rising(years: list[int], what: str) -> None:
    """Blocks of years must be listed oldest first, each once."""
    if years != sorted(set(years)):
        raise ValueError(f"list the {what} oldest first, each with its own from_year")


Seed = Annotated[int, Field(ge=0)]


Week = Annotated[int, Field(ge=1, le=52)]
