"""The von Bertalanffy curve, with the seasonal oscillation of Somers (1988)."""

from dataclasses import dataclass, field
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

# K times the age at which a curve reaches 95% of its asymptote.
GROWN = float(np.log(20))


class Curve(NamedTuple):
    """Each part is a number, or an array with one for each of many curves. Time is in years."""

    linf: Any
    k: Any
    anchor: Any
    """The time of year at which a cohort's length is zero."""
    amplitude: Any = 0.0
    """C. At 1, growth stops for an instant each year."""
    fastest: Any = 0.0
    """The time of year at which the season most favours growth."""

    def season(self, time: Any, xp: ModuleType = np) -> Any:
        """The years of growth that the season has gained by a time, since the anchor."""
        now, then = (xp.sin(2 * np.pi * (t - self.fastest)) for t in (time, self.anchor))
        return self.amplitude / (2 * np.pi) * (now - then)

    def length(self, age: Any, xp: ModuleType = np) -> Any:
        """At so many years since the anchor."""
        return -self.linf * xp.expm1(-self.k * (age + self.season(self.anchor + age, xp)))


@dataclass(frozen=True)
class Outcome:
    """What an estimator found. One that failed has no estimate."""

    checks: dict[str, Any]
    """Columns of `growth/fits`, among them `failure`."""
    estimate: Curve | None = None
    draws: Curve | None = None
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)


def near(times: Any, centre: float) -> Any:
    """Times of year, each moved by whole years to within half a year of the centre."""
    return centre + (times - centre + 0.5) % 1 - 0.5
