"""The columns of each input table."""

import math

from prawnstock.engine.catalogue import METHODS
from prawnstock.engine.settings.common import Species
from prawnstock.engine.settings.files import Input
from prawnstock.engine.tables import TABLES
from prawnstock.errors import SettingsError
from prawnstock.inputs.fields import Context, Spec, extra
from prawnstock.inputs.settings import IngestSettings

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
    method = next(m for m in METHODS if any(given.name == name for given in m.inputs))
    assert method.specs
    spec = next(spec for spec in method.specs(context) if spec.name == name)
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
