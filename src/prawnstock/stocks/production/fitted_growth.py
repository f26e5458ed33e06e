"""A growth curve from length frequencies, as part of an assessment's biology."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from prawnstock.engine.wording import listed
from prawnstock.errors import FitError, SettingsError
from prawnstock.numerics.units import DAYS_PER_YEAR
from prawnstock.stocks.production.settings import BiologySettings

if TYPE_CHECKING:
    import pandas as pd

# Of the resamples of ELEFAN.
_MOST_AT_AN_EDGE = 0.05


def filled_biology(
    biology: BiologySettings, read: Callable[[str], "pd.DataFrame"]
) -> BiologySettings:
    """What a job is given as `biology`. So a stage that uses that must read both tables."""
    if not biology.growth.from_lengths:
        return biology
    return with_fitted_growth(biology, read("growth/fits"), read("growth/curves"))


def with_fitted_growth(
    biology: BiologySettings, fits: "pd.DataFrame", curves: "pd.DataFrame"
) -> BiologySettings:
    """Raises unless the chosen curve is sound, so that nothing is built on one that is not."""
    chosen, place = biology.growth.from_lengths, "biology.growth.from_lengths"
    assert chosen
    which = f"sex == '{chosen.sex}' and method == '{chosen.method}' and curve == 'standard'"
    if (fit := fits.query(which)).empty:
        raise SettingsError(
            f'{place}.sex is "{chosen.sex}", but the curves from inputs.length_frequencies are '
            f"for {listed(fits['sex'].unique())}. Change it, or growth.by_sex."
        )
    estimates = curves.query(which).set_index("parameter")
    refusal = (
        f"The growth curve that {place} names ({chosen.method}, {chosen.sex}) cannot be used, so "
        "there is no advice."
    )
    if failure := fit["failure"].item():
        raise FitError(f"{refusal} {failure}")
    if fit["edge_share"].item() > _MOST_AT_AN_EDGE:
        raise FitError(
            f"{refusal} Its interval is cut short by the range that was searched. Widen "
            "growth.linf_mm or growth.k_per_year."
        )
    for name, row in (("L∞", estimates.loc["linf"]), ("K", estimates.loc["k"])):
        if row["upper"] > chosen.max_interval_ratio * row["lower"]:
            raise FitError(
                f"{refusal} The interval of {name} runs from {row['lower']:.3g} to "
                f"{row['upper']:.3g}, which is wider than max_interval_ratio allows."
            )
    fitted = {
        "l_infinity_mm": float(estimates.loc["linf", "value"]),
        "kappa_per_day": float(estimates.loc["k", "value"]) / DAYS_PER_YEAR,
        "from_lengths": None,
    }
    return biology.model_copy(update={"growth": biology.growth.model_copy(update=fitted)})
