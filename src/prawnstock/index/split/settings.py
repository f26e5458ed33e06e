"""Settings of the species split."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from prawnstock.engine.settings.base import MonthDay, Name, Positive, Section
from prawnstock.engine.settings.counts import MOST_BASIS_FUNCTIONS, require_product
from prawnstock.engine.settings.faults import Fault
from prawnstock.engine.wording import nearest

POSITION_AND_TIME = ("latitude", "longitude", "day_of_year", "elapsed_days")
SampleSet = Literal["full", "in_season"]


class Smooth(Section):
    """One term of the species-split GAM: a spline, a tensor product or a thin-plate spline."""

    variables: list[Name] = Field(min_length=1, max_length=3)
    """Any of `latitude`, `longitude`, `day_of_year` (cyclic, from the start of the fishing year),
    `elapsed_days` (since 1970) and the     grid's numeric covariates."""
    splines: list[Annotated[int, Field(ge=4, le=200)]]
    """The number of basis functions for each variable. One number for two variables in the same
    unit gives a thin-plate spline. Their product is at most 2,000."""

    @model_validator(mode="after")
    def _one_size_each(self) -> Self:
        if len(self.variables) != len(self.splines) and not self.thin_plate:
            raise ValueError("give one number in splines for each of the variables")
        if not self.thin_plate and max(self.splines) > 40:
            raise ValueError("a spline of one variable has at most 40 basis functions")
        require_product(
            MOST_BASIS_FUNCTIONS, **dict(zip(self.variables, self.splines, strict=False))
        )
        return self

    @property
    def thin_plate(self) -> bool:
        flat = "day_of_year" not in self.variables
        return flat and (len(self.variables), len(self.splines)) == (2, 1)

    def __str__(self) -> str:
        return " × ".join(self.variables)


class SplitModel(Section):
    """A species-split GAM of your own."""

    extends: Name | None = None
    """A model whose terms this one starts with."""
    terms: list[Smooth] = Field(min_length=1)
    """Further terms. One with the same variables as an inherited term replaces it."""


_STATIONARY = [
    (["longitude", "latitude"], [30]),
    (["day_of_year", "distance_from_coast"], [5, 5]),
    (["day_of_year", "depth"], [5, 5]),
    (["distance_from_coast", "depth"], [5, 5]),
    (["mud"], [5]),
]
_COAST, _TREND = (["distance_along_coast"], [10]), (["elapsed_days"], [10])
# Jarrett et al. (2023), factsheet 6, eqs 1-4, with mgcv's default sizes.
WORKSHOP_MODELS = {
    "stationary_1": _STATIONARY,
    "stationary_2": [*_STATIONARY, _COAST],
    "non_stationary_1": [*_STATIONARY, _TREND],
    "non_stationary_2": [*_STATIONARY, _COAST, _TREND],
}


class BycatchSplit(Section):
    """Where the split of one group of bycatch differs from the main one."""

    model: Name | None = None
    """A built-in model, or one of `split.models`. By default, the main split's."""
    samples: SampleSet | None = None
    """`full` or `in_season`. By default, as in the main split."""


class SplitSettings(Section):
    """The GAM that splits the logged catch between two species."""

    model: Name | None = None
    """`stationary_1`, `stationary_2`, `non_stationary_1`, `non_stationary_2`, or one of `models`.
    REML chooses its smoothness."""
    models: dict[Name, SplitModel] = {}
    """Models of your own, by name."""
    samples: SampleSet = "full"
    """`in_season` fits only the samples that were taken in `seasons`."""
    seasons: list[tuple[MonthDay, MonthDay]] = []
    """The first and last day of each fishing season, as `["04-01", "06-15"]`."""
    terms: list[Smooth] = []
    """Instead of `model`: tensor terms for pyGAM, which share one smoothing weight."""
    smoothing: list[Positive] = Field(default=[0.01, 0.1, 1.0, 10.0, 100.0], min_length=1)
    """With `terms`: the weights among which generalised cross-validation chooses."""
    bycatch: dict[Name, BycatchSplit] = {}
    """By group of `species.bycatch`. One that is not listed is split as the main group is."""

    @model_validator(mode="after")
    def _one_model(self) -> Self:
        if bool(self.model) == bool(self.terms):
            raise Fault("give exactly one of model and terms", {} if self.model else "split.model")
        if any(term.thin_plate for term in self.terms):
            raise ValueError("give one number in splines for each of the variables")
        if taken := sorted(set(self.models) & set(WORKSHOP_MODELS)):
            raise ValueError(f'"{taken[0]}" is a built-in model: give yours another name')
        splits: list[SplitSettings | BycatchSplit] = [self, *self.bycatch.values()]
        for name in filter(None, [*(split.model for split in splits), *self.models]):
            self.terms_of(name)
        if any(split.samples == "in_season" for split in splits) and not self.seasons:
            raise ValueError("in_season samples need seasons")
        return self

    def of_group(self, group: str) -> Self:
        """The settings that split a group of `species.bycatch`."""
        own = self.bycatch.get(group, BycatchSplit())
        model = {"model": own.model, "terms": []} if own.model else {}
        return self.model_copy(update={"samples": own.samples or self.samples, **model})

    def terms_of(self, name: str, via: tuple[str, ...] = ()) -> list[Smooth]:
        """A model's terms, with those that it inherits."""
        if name in WORKSHOP_MODELS:
            return [Smooth(variables=v, splines=k) for v, k in WORKSHOP_MODELS[name]]
        if name not in self.models:
            known = [*WORKSHOP_MODELS, *self.models]
            raise ValueError(f'there is no split model "{name}". {nearest(name, known)}')
        if name in via:
            raise ValueError(f'the split model "{name}" extends itself')
        own = self.models[name]
        inherited = self.terms_of(own.extends, (*via, name)) if own.extends else []
        return list({frozenset(t.variables): t for t in [*inherited, *own.terms]}.values())

    @property
    def terms_in_use(self) -> list[Smooth]:
        return self.terms_of(self.model) if self.model else self.terms

    @property
    def variables(self) -> list[str]:
        return variables_in(self.terms_in_use)


def variables_in(terms: list[Smooth]) -> list[str]:
    return list(dict.fromkeys(name for term in terms for name in term.variables))


class SplitReviewSettings(Section):
    """Compares species-split models, and maps the one in use."""

    models: list[Name] = Field(default=list(WORKSHOP_MODELS), min_length=1)
    """Those to compare with the one in use. With `split.seasons`, each is fitted to both sample
    sets."""
    folds: int = Field(default=5, ge=3, le=20)
    """For cross-validation, which holds out whole cells."""
    map_dates: list[MonthDay] = Field(
        default=["04-15", "06-15", "08-15", "10-15"], min_length=1, max_length=12
    )
    """The days of the year to map."""
    interval_level: float = Field(default=0.9, gt=0, lt=1)
    """The coverage of the trend's interval."""
