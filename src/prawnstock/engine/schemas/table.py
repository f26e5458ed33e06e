"""The declaration of one table. Declaring one imports no table library."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from prawnstock.errors import ArtifactError

if TYPE_CHECKING:
    import pandas as pd
    import pandera.pandas as pandera

_DTYPES = {
    "int": "int64",
    "int?": "Int64",
    "float": "float64",
    "bool": "bool",
    "text": "str",
    "date": "datetime64[ms]",
}


@dataclass(frozen=True)
class Column:
    """A column's type and its allowed values."""

    kind: str
    nullable: bool = False
    minimum: float | None = None
    maximum: float | None = None
    choices: tuple[str, ...] = ()

    @property
    def dtype(self) -> str:
        return _DTYPES["int?" if self.kind == "int" and self.nullable else self.kind]

    def validator(self) -> "pandera.Column":
        import numpy as np
        import pandera.pandas as pandera

        checks = []
        if self.kind == "float":
            checks.append(pandera.Check(np.isfinite, name="finite"))
        if self.minimum is not None:
            checks.append(pandera.Check.ge(self.minimum))
        if self.maximum is not None:
            checks.append(pandera.Check.le(self.maximum))
        if self.choices:
            checks.append(pandera.Check.isin(self.choices))
        return pandera.Column(checks=checks, nullable=self.nullable)


@dataclass(frozen=True)
class Table:
    """A table that is stored as results/<fishery>/<name>.parquet."""

    name: str
    holds: str
    columns: dict[str, Column]
    key: list[str] = field(default_factory=list)
    """Columns that identify a row."""
    covariates: bool = False
    """Whether further columns, named in the settings, may follow."""
    version: int = 1
    """Raise it with any change of columns, and say in `added` or `migrations` what changed."""
    public: Literal["", "rounded", "exact"] = field(default="", repr=False)
    """How a public release keeps it when an input is confidential. By default it does not.

    It must then tell no more of a withheld cell than the report does, and may be `exact` only if
    the withheld catch and effort do not enter it.
    """
    added: tuple[str, ...] = ()
    """The figures that version 2 added, which a table of version 1 gets as unknown."""
    migrations: Mapping[int, Callable[[Any], Any]] = field(default_factory=dict, repr=False)
    """Any other way to turn a frame into the next version, by the version that it starts from."""

    def empty(self) -> "pd.DataFrame":
        """The columns without any row."""
        import pandas as pd

        return pd.DataFrame({n: pd.Series(dtype=c.dtype) for n, c in self.columns.items()})

    def typed(self, frame: "pd.DataFrame") -> "pd.DataFrame":
        """With the declared types. A cast is slow even where it changes nothing."""
        from pandas.api.types import pandas_dtype

        has = frame.dtypes.to_dict()
        casts = {n: c.dtype for n, c in self.columns.items() if has[n] != pandas_dtype(c.dtype)}
        return frame.astype(casts) if casts else frame

    def conform(self, frame: "pd.DataFrame") -> "pd.DataFrame":
        """The frame with the declared order and types, or an error that says how it differs."""
        import pandas as pd
        import pandera.pandas as pandera
        from pandera.errors import SchemaError

        missing = [name for name in self.columns if name not in frame]
        extra = [name for name in frame if name not in self.columns]
        if missing or (extra and not self.covariates):
            raise ArtifactError(
                f"Table {self.name} lacks the columns {missing} or has the undeclared {extra}."
            )
        frame = frame[[*self.columns, *extra]].reset_index(drop=True)
        # pandera takes a millisecond a column, so it gets only those with something to check.
        validators = {
            name: column.validator() for name, column in self.columns.items() if len(frame)
        }
        validators = {name: own for name, own in validators.items() if own.checks}
        try:
            # Before the cast, which would turn a missing flag into True and 1.5 into 1.
            for name, column in self.columns.items():
                values = frame[name]
                if not column.nullable and values.isna().any():
                    raise ValueError(f"{name} has missing values")
                inexact = column.kind == "int" and not pd.api.types.is_integer_dtype(values)
                if inexact and (values.dropna().astype(float) % 1).any():
                    raise ValueError(f"{name} has fractions")
            frame = self.typed(frame)
            if self.key and _repeats(frame[self.key]):
                raise ValueError(f"two rows have the same {self.key}")
            schema = pandera.DataFrameSchema(validators)
            return schema.validate(frame, inplace=True) if validators else frame
        except (SchemaError, TypeError, ValueError) as error:
            raise ArtifactError(f"Table {self.name} does not match its schema: {error}") from error


def with_unknown(*figures: str) -> Callable[[Any], Any]:
    """The migration to a version that adds these figures."""
    return lambda frame: frame.assign(**dict.fromkeys(figures, float("nan")))


def with_fractions(*counts: str) -> Callable[[Any], Any]:
    """The migration to a version in which these whole numbers may be fractions."""
    return lambda frame: frame.astype(dict.fromkeys(counts, float))


def _repeats(keys: "pd.DataFrame") -> bool:
    """Whether two rows are equal. On a large table, sorting one integer a row beats hashing."""
    import numpy as np
    import pandas as pd

    codes = [pd.factorize(column)[0] for _, column in keys.items()]
    codes.sort(key=lambda code: -code.max(initial=0))  # so a table in date order is nearly sorted
    combined = np.ravel_multi_index(codes, [code.max(initial=0) + 1 for code in codes])
    return bool((np.diff(np.sort(combined, kind="stable")) == 0).any())
