"""What came of making results again, and how two versions of a table differ."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

# Two machines round differently, and an optimiser passes that on.
RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 1e-6, 1e-9
# The last gradient is rounding noise, and overlapping splines share their effect almost freely.
LOOSER = {("assessment/fit", "max_gradient"): 1e-4, ("split/coefficients", "estimate"): 1e-3}
# A marginal Hessian is a difference of differences, with steps of 1e-6 and 1e-3. So rounding
# reaches its fifth figure, and what rests on it is held to the three that a report prints.
SPREAD_TOLERANCE = 1e-3


@dataclass
class Remade:
    """What came of making results again. Each line begins with a file or folder."""

    findings: list[str] = field(default_factory=list)
    """What differs, and what the advice needs and could not be made."""
    not_run: list[str] = field(default_factory=list)
    """What else was not made again, though it might have been."""
    beyond: list[str] = field(default_factory=list)
    """A release's stages after the advice, which are never made again."""


def gaps(name: str, stored: pd.DataFrame, fresh: pd.DataFrame) -> list[str]:
    """How two versions of a table differ beyond the tolerances: the first row of each column."""
    if stored.shape != fresh.shape or list(stored) != list(fresh):
        return [
            f"it has {len(stored):,} rows and {stored.shape[1]} columns; made again, it has "
            f"{len(fresh):,} and {fresh.shape[1]}."
        ]
    if turned := name == "split/coefficients":
        stored, fresh = _by_size_of_term(stored), _by_size_of_term(fresh)
    found = []
    for column in stored:
        old, new = stored[column], fresh[column]
        if pd.api.types.is_float_dtype(old) and pd.api.types.is_float_dtype(new):
            absolute = LOOSER.get((name, column), ABSOLUTE_TOLERANCE)
            same = np.isclose(old, new, RELATIVE_TOLERANCE, absolute, equal_nan=True)
            if not name.startswith("ingest/"):
                spread = _spread(column, fresh)
                same |= ((old - new).abs() / spread <= SPREAD_TOLERANCE) & np.isfinite(spread)
        else:
            same = ((old == new).fillna(False) | (old.isna() & new.isna())).to_numpy(bool)
        if not same.all():
            row = int(same.argmin())
            what = "its term's root sum of squares" if turned and column == "estimate" else column
            found.append(
                f"row {row + 1} of {what} is {old.iloc[row]}; made again, it is {new.iloc[row]}."
            )
    return found


def _spread(column: str, table: pd.DataFrame) -> pd.Series | float:
    """What the error of a measure of uncertainty is in proportion to. NaN for any other column."""
    prefix, _, kind = column.rpartition("_")
    limits = [f"{prefix}_{side}".lstrip("_") for side in ("lower", "upper")]
    if column in limits and set(limits) <= set(table):
        return (table[limits[1]] - table[limits[0]]).abs()
    if column == "covariance" and {"row", "column"} <= set(table):
        matrix = [table[name] for name in table if name not in ("row", "column", column)]
        variance = table[column].where(table["row"] == table["column"])
        of_row, of_column = (
            variance.groupby([*matrix, table[side]]).transform("max") for side in ("row", "column")
        )
        return (of_row * of_column) ** 0.5
    return table[column].abs() if kind == "se" else 1.0 if kind == "correlation" else np.nan


def _by_size_of_term(coefficients: pd.DataFrame) -> pd.DataFrame:
    """Two machines may turn a smooth's basis differently, which keeps its coefficients' length."""
    squares = (coefficients["estimate"] ** 2).groupby(coefficients["term"])
    return coefficients.assign(estimate=squares.transform("sum", skipna=False) ** 0.5)
