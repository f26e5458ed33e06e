"""Set the study's results beside published figures."""

import numpy as np
import pandas as pd

from prawnstock.engine.schemas.names import qualified_name
from prawnstock.engine.tables import Tables, stage_tables
from prawnstock.engine.wording import nearest
from prawnstock.errors import InputError, SettingsError
from prawnstock.review.comparison.settings import ComparisonSettings

_FIGURES = ["quantity", "year", "value", "lower", "upper"]


def compare(
    published: pd.DataFrame,
    summary: pd.DataFrame,
    series: pd.DataFrame,
    derived: pd.DataFrame,
    parameters: pd.DataFrame,
    settings: ComparisonSettings,
    beside: pd.DataFrame | None = None,
    further: pd.DataFrame | None = None,
    truth: pd.DataFrame | None = None,
    year: int | None = None,
) -> Tables:
    """The `comparison/` tables. A published row without a year is a headline or parameter.

    `beside` has the `figures_of` a second assessment; with a column `source`, each of its rows
    answers only that source's figure. `further` has any results of the model's own, perhaps
    `qualified`. `truth` has a simulation's true figures, in the form of the published ones.
    `year` is the assessment's, which is by default the last of `derived`.
    """
    ours = figures_of(summary, series, derived, parameters)
    if further is not None:
        ours = pd.concat([ours, further[_FIGURES]]).astype({"year": "Int64"})
    known = set(ours["quantity"])
    # With no assessment, or with its tonnes withheld, a name that is lacking may yet be right.
    whole = further is not None or "b_mey" in known
    if whole and (unknown := sorted(set(published["quantity"]) - known)):
        raise InputError(
            f'inputs.published: "{unknown[0]}" is not a result. {nearest(unknown[0], known)}'
        )
    if unknown := sorted(set(settings.tuned_to) - set(published["quantity"])):
        raise SettingsError(
            f'comparison.tuned_to: "{unknown[0]}" is not in inputs.published. '
            + nearest(unknown[0], set(published["quantity"]))
        )
    same_year = settings.assessment_year in (None, year or derived["year"].max())

    def judged(own: pd.DataFrame, given: pd.DataFrame = published) -> pd.DataFrame:
        return _verdicts(given, own if same_year else own[own["year"].notna()], settings)

    other = None if beside is None else judged(beside.filter([*_FIGURES, "source"]))
    true = None if truth is None else judged(ours, truth)
    return stage_tables("comparison", figures=judged(ours), beside=other, truth=true)


def figures_of(
    summary: pd.DataFrame, series: pd.DataFrame, derived: pd.DataFrame, parameters: pd.DataFrame
) -> pd.DataFrame:
    """Every result of an assessment and its advice, by `quantity` and perhaps `year`."""
    single = pd.concat(
        [summary, parameters.rename(columns={"name": "quantity", "estimate": "value"})]
    )
    yearly = pd.concat([series, derived[derived["period"].isna()]])
    figures = pd.concat([single.assign(year=pd.NA)[_FIGURES], yearly[_FIGURES]])
    return figures.astype({"year": "Int64"}).dropna(subset="value")


def qualified(figures: pd.DataFrame, by: str) -> pd.DataFrame:
    """For a quantity that each curve or species has: `msy` of `ricker` becomes `msy.ricker`."""
    named = figures.assign(quantity=qualified_name(figures["quantity"], figures[by])).drop(
        columns=by
    )
    return named.assign(year=named.get("year", pd.NA)).astype({"year": "Int64"})


def _verdicts(
    published: pd.DataFrame, ours: pd.DataFrame, settings: ComparisonSettings
) -> pd.DataFrame:
    names = {"value": "published", "lower": "published_lower", "upper": "published_upper"}
    keys = [key for key in ("quantity", "year", "source") if key in ours]
    figures = published.rename(columns=names).merge(
        ours.rename(columns={"value": "ours"}), "left", keys
    )
    gap = (figures["ours"] - figures["published"]).astype(float)
    size = figures["published"].abs()
    verdict = np.where(gap.abs() <= settings.tolerance * size, "agrees", "disagrees")
    return figures.assign(
        relative_difference=gap / size.where(size > 0),
        verdict=np.where(gap.isna(), "not_available", verdict),
    )
