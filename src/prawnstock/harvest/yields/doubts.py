"""Cautions about the reference points of one stock-recruit curve."""

import pandas as pd

from prawnstock.harvest import plausibility


def about_points(points: pd.DataFrame, level: float) -> list[str]:
    """`points` has one curve's rows of `yields/points`, whose intervals are of this level."""
    own = points.set_index("quantity").reindex(["b_over_bmsy", "b_msy_over_b0", "f_msy"])
    # A status that is not determined says enough. The same cause widens FMSY.
    spread = plausibility.about_status(
        own.loc["b_over_bmsy"], level
    ) or plausibility.about_fishing_rate(own.loc["f_msy"], level)
    return [*spread, *plausibility.about_b_msy(own.loc["b_msy_over_b0", "value"])]
