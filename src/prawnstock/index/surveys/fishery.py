"""The fishery's catch rates, and how well the surveys agree with them."""

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import ConfidentialitySettings, Species
from prawnstock.engine.tables import TABLES, Notes
from prawnstock.index.surveys.settings import SurveyIndexSettings
from prawnstock.inputs.effort import cell_sizes, with_days

Rates = dict[str, pd.Series]


def logbook_rates(
    catch: pd.DataFrame,
    strategies: pd.DataFrame | None,
    power: pd.DataFrame,
    periods: pd.DataFrame,
    names: list[str],
    species: Species,
    secret: ConfidentialitySettings,
) -> Rates:
    """By species and year, the catch of a day over fishing power, without any withheld period.

    A species of the split has the days of its own strategy, and a bycatch all that record it.
    """
    roles, rates = {species.target: "target", species.other: "other"}, {}
    fishing_power = power.set_index("year")["fishing_power"]
    assessed = catch["in_region"] & catch["year"].isin(periods["year"][periods["year_sufficient"]])
    for name in names:
        if (column := f"{roles.get(name, name)}_kg") not in catch:
            continue
        chosen = assessed & catch[column].notna()
        if name in roles and strategies is not None:
            chosen &= strategies["strategy"] == roles[name]
        days = with_days(catch[chosen])
        days = days[~secret.withholds(*cell_sizes(days, ["year", "period"]))]
        totals = days.groupby("year")[[column, "boat_days"]].sum()
        rates[name] = (totals[column] / totals["boat_days"] / fishing_power).dropna()
    return rates


def aggregated_rates(
    annual: pd.DataFrame, periods: pd.DataFrame, species: Species, secret: ConfidentialitySettings
) -> Rates:
    """The stock's standardised CPUE, but for years with a withheld period or too few days."""
    small = periods["boat_days"].between(0, secret.min_boat_days, inclusive="neither")
    hidden = periods["year"][small | periods["withheld"] | ~periods["year_sufficient"]]
    shown = annual[~annual["year"].isin(hidden)]
    return {species.target: shown.set_index("year")["standardised"].dropna()}


def compared(
    indices: pd.DataFrame, rates: Rates, settings: SurveyIndexSettings, notes: Notes
) -> dict[str, pd.DataFrame]:
    """`surveys/cpue` and `surveys/agreement`. A survey is paired with its own year's CPUE."""
    series, agreement = [TABLES["surveys/cpue"].empty()], []
    for (survey, name), own in indices.groupby(["survey", "species"], sort=False):
        if name not in rates:
            continue
        pair = pd.DataFrame({"index": own.set_index("year")["index"], "cpue": rates[name]})
        both = pair.sort_index().dropna()
        if len(both) < settings.min_cpue_years or not both.any().all():
            notes.note(
                f"The {survey} index of {name} is not compared with CPUE: they share fewer than "
                f"{settings.min_cpue_years} years, or one is always 0."
            )
            continue
        relative = pair.sort_index().loc[own["year"].min() :] / both.mean()
        series.append(relative.reset_index(names="year").assign(survey=survey, species=name))
        signs = np.sign(both.diff().dropna())
        correlation = both.corr("spearman").iloc[0, 1]
        agreement.append(
            (survey, name, len(both), correlation, (signs["index"] == signs["cpue"]).sum())
        )
    return {
        "cpue": pd.concat(series),
        "agreement": pd.DataFrame(agreement, columns=list(TABLES["surveys/agreement"].columns)),
    }
