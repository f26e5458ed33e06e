"""A delay-difference assessment's figures by curve, and those that published curves would give."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from prawnstock.engine.schemas.names import qualified_name
from prawnstock.errors import InputError
from prawnstock.harvest.yields.points import emsy_table
from prawnstock.numerics.estimation import evaluate
from prawnstock.stocks.delay_difference import (
    CURVES,
    DelaySubject,
    effort_pattern,
    reference_points,
)

_FIGURES = ["value", "lower", "upper"]


def figures_by_curve(
    points: pd.DataFrame, effort: pd.DataFrame, derived: pd.DataFrame
) -> pd.DataFrame:
    """Rows of `curve`, `quantity`, `year` and the estimate, from the `yields/` tables.

    As in the report, α and β are the best fit's, and the rest are medians of the draws.
    """
    best = points["quantity"].isin(["alpha", "beta"])
    points = points.assign(value=points["value"].mask(best, points["estimate"]))
    biomass_t = derived.query("quantity == 'spawning_biomass_t'").set_index("year")["value"]
    frames = [points, effort.query("mean_years == 1").assign(quantity="e_msy")]
    for curve, own in points.groupby("curve"):
        by_name = own.set_index("quantity")
        for ratio, level in (("b_over_b0", "b_0"), ("b_over_bmsy", "b_msy")):
            yearly = (biomass_t / by_name.loc[level, "value"]).to_frame().reindex(columns=_FIGURES)
            yearly.iloc[-1] = by_name.loc[ratio, _FIGURES].astype(float)  # as page one has it
            frames.append(yearly.reset_index().assign(curve=curve, quantity=ratio))
    return pd.concat(frames)[["curve", "quantity", "year", *_FIGURES]]


def replay_curves(
    subject: DelaySubject, x: np.ndarray, published: pd.DataFrame
) -> pd.DataFrame | None:
    """The same rows for each `source` that gives a curve's α and β, or None if none does.

    The curve is theirs. The biology, the seasons of recruitment and effort, and the CPUE are ours.
    """
    shares, frames = evaluate(subject.model, x)["recruitment_shares"][None], []
    for source, kind, alpha, beta in _curves_in(published):
        pattern = effort_pattern(subject, x)
        found = reference_points(subject.model, kind, alpha, beta, shares, pattern)
        own = pd.Series({name: values.item() for name, values in found.items()})
        own["b_msy_over_b0"] = own["b_msy"] / own["b_0"] if own["b_0"] else np.nan
        msy = {"value": own["msy"], "lower": np.nan, "upper": np.nan}
        effort = emsy_table(subject.series.annual_cpue_kg, msy, (1,)).assign(quantity="e_msy")
        rows = pd.concat([own.rename_axis("quantity").reset_index(name="value"), effort])
        frames.append(rows.assign(curve=kind, source=source))
    return pd.concat(frames)[["source", "curve", "quantity", "year", *_FIGURES]] if frames else None


def _curves_in(published: pd.DataFrame) -> Iterator[tuple[str, str, np.ndarray, np.ndarray]]:
    for source, own in published.groupby("source", sort=False):
        for kind in CURVES:
            alpha, beta = (
                own.loc[own["quantity"] == qualified_name(name, kind), "value"].to_numpy()
                for name in ("alpha", "beta")
            )
            if not (alpha.size and beta.size):
                continue
            if alpha.size > 1 or beta.size > 1 or min(alpha[0], beta[0]) <= 0:
                raise InputError(
                    f'inputs.published: the source "{source}" must give alpha.{kind} and '
                    f"beta.{kind} once each, and above 0. Give each assessment its own source."
                )
            yield source, kind, alpha, beta
