"""What came of making results again, and how two versions of a table differ."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

# Two machines round differently, and an optimiser passes that on.
RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 1e-6, 1e-9
# The last gradient is rounding noise, and overlapping splines share their effect almost freely.
LOOSER = {("assessment/fit", "max_gradient"): 1e-4, ("split/coefficients", "estimate"): 1e-3}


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
    found = []
    for column in stored:
        old, new = stored[column], fresh[column]
        if pd.api.types.is_float_dtype(old) and pd.api.types.is_float_dtype(new):
            absolute = LOOSER.get((name, column), ABSOLUTE_TOLERANCE)
            same = np.isclose(old, new, RELATIVE_TOLERANCE, absolute, equal_nan=True)
        else:
            same = ((old == new).fillna(False) | (old.isna() & new.isna())).to_numpy(bool)
        if not same.all():
            row = int(same.argmin())
            found.append(
                f"row {row + 1} of {column} is {old.iloc[row]}; made again, it is {new.iloc[row]}."
            )
    return found
