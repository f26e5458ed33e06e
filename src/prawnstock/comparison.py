"""Set the study's results beside published figures."""

import numpy as np
import pandas as pd

from prawnstock.errors import InputError
from prawnstock.schemas import Tables, stage_tables
from prawnstock.settings import ComparisonSettings
from prawnstock.wording import nearest

_FIGURES = ["quantity", "year", "value", "lower", "upper"]


def compare(
    published: pd.DataFrame,
    summary: pd.DataFrame,
    series: pd.DataFrame,
    derived: pd.DataFrame,
    parameters: pd.DataFrame,
    settings: ComparisonSettings,
) -> Tables:
    """The `comparison/figures` table. A published row without a year is a headline or parameter."""
    single = pd.concat(
        [summary, parameters.rename(columns={"name": "quantity", "estimate": "value"})]
    )
    yearly = pd.concat([series, derived[derived["period"].isna()]])
    ours = pd.concat([single.assign(year=pd.NA)[_FIGURES], yearly[_FIGURES]]).astype(
        {"year": "Int64"}
    )
    known = set(ours["quantity"])
    if known and (unknown := sorted(set(published["quantity"]) - known)):
        raise InputError(
            f'inputs.published: "{unknown[0]}" is not a result. {nearest(unknown[0], known)}'
        )
    if settings.assessment_year not in (None, derived["year"].max()):
        ours = ours[ours["year"].notna()]
    names = {"value": "published", "lower": "published_lower", "upper": "published_upper"}
    figures = published.rename(columns=names).merge(
        ours.rename(columns={"value": "ours"}), "left", ["quantity", "year"]
    )
    gap = (figures["ours"] - figures["published"]).astype(float)
    size = figures["published"].abs()
    verdict = np.where(gap.abs() <= settings.tolerance * size, "agrees", "disagrees")
    figures = figures.assign(
        relative_difference=gap / size.where(size > 0),
        verdict=np.where(gap.isna(), "not_available", verdict),
    )
    return stage_tables("comparison", figures=figures)
