"""The regressions of weekly effort (eq 30) and of price on catch (eq 33)."""

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.regression.linear_model import OLS

from prawnstock.errors import FitError
from prawnstock.stocks.depletion.season import EFFORT_TERMS, effort_terms
from prawnstock.stocks.depletion.settings import BananaEconomics

FEWEST_YEARS = 3


def regress_effort(
    weeks: pd.DataFrame, mean_biomass_t: float, economics: BananaEconomics
) -> tuple[pd.DataFrame, pd.Series]:
    """The coefficients and fitted days, from weeks with their biomass and their year's prices.

    A term that is zero in every week is left out. The errors are clustered by year, since a
    year's weeks share one estimate of its biomass.
    """
    if weeks["year"].nunique() < FEWEST_YEARS:
        raise FitError(
            f"The effort regression needs {FEWEST_YEARS} recent years with both a starting "
            f"biomass and prices, and has {weeks['year'].nunique()}."
        )
    ratio = weeks["other_price_per_kg"] / weeks["price_per_kg"]
    terms = effort_terms(
        weeks["week"].to_numpy(),
        weeks["biomass_t"].to_numpy() / mean_biomass_t,
        ratio.to_numpy(),
        economics,
    )
    design = pd.DataFrame(terms, weeks.index, EFFORT_TERMS).loc[:, terms.any(axis=0)]
    if np.linalg.matrix_rank(design) < design.shape[1]:
        raise FitError("The weeks that were fished cannot tell the terms of effort apart.")
    fit = OLS(weeks["boat_days"].astype(float), design).fit(
        cov_type="cluster", cov_kwds={"groups": weeks["year"].to_numpy()}
    )
    se = np.sqrt(np.diag(fit.cov_params()).clip(min=0))
    table = pd.DataFrame({"term": design.columns, "estimate": fit.params.to_numpy(), "se": se})
    return table, fit.fittedvalues


def regress_price(years: pd.DataFrame) -> pd.DataFrame | None:
    """The flexibility is the slope of log price on log catch. Too few years give none."""
    if years["catch_t"].nunique() < FEWEST_YEARS:
        return None
    fit = stats.linregress(np.log(years["catch_t"]), np.log(years["price_per_kg"]))
    se = np.nan_to_num(fit.stderr)  # which is NaN for a price that never changes
    return pd.DataFrame([{"term": "flexibility", "estimate": fit.slope, "se": se}])
