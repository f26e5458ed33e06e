"""The columns of each input table."""

import math

from prawnstock.errors import SettingsError
from prawnstock.ingest.specs import banana, bycatch, environment, fishery, growth, regional, surveys
from prawnstock.ingest.specs.fields import HOURS_PER_DAY, Context, Field, Kind, Spec, extra
from prawnstock.schemas import TABLES
from prawnstock.settings import IngestSettings, Input, Species

__all__ = ["HOURS_PER_DAY", "Field", "Kind", "Spec", "spec_of"]

# Names that the stages give to columns of their own.
_RESERVED = {
    *TABLES["split/catch"].columns,
    *("file", "line", "shot", "time", "imputed", "month", "year_period", "tide", "day_of_year"),
    *("day", "faulty"),
}


def spec_of(
    name: str,
    table: Input,
    species: Species,
    periods_per_year: int,
    settings: IngestSettings,
    polygons: bool = False,
) -> Spec:
    """The named input's columns, followed by its declared covariates."""
    context, logged = Context(species, periods_per_year, settings, polygons), f"{species.group}_kg"
    topics = (fishery, bycatch, banana, surveys, growth, regional, environment)
    spec = next(spec for topic in topics for spec in topic.specs(context) if spec.name == name)
    for covariate, kind in table.covariates.items():
        if covariate in (*_RESERVED, *(field.header for field in spec.fields), logged):
            raise SettingsError(
                f'inputs.{name}.covariates: "{covariate}" is already a column of the study. '
                "Choose another name, and map it to the file's header under columns."
            )
        lowest = 0 if kind == "kg" else -math.inf
        spec.fields.append(
            extra(covariate, "text" if kind == "category" else kind, covariate=True, minimum=lowest)
        )
    return spec
