"""The acceptance table: each check's value, threshold, outcome and remedy."""

from collections.abc import Hashable, Mapping

import numpy as np
import pandas as pd

from prawnstock.numerics.estimation.interface import Check
from prawnstock.numerics.normal import PROFILE_LIMIT
from prawnstock.review.diagnostics.settings import DiagnosticsSettings

# A fit is better than the base fit if its −lnL is lower by more than this.
BETTER_BY = 0.01


def checks_of(
    settings: DiagnosticsSettings,
    max_gradient: float,
    profiled: Mapping[str, bool],
    deviations: Hashable = None,
) -> dict[str, Check]:
    """`profiled` says of each profiled parameter whether it is estimated.

    `deviations` names a model's yearly errors, if they are not those of recruitment.
    """
    errors = str(deviations or "recruitment deviations").lower()
    restart = "The base fit is not the best. Do not use its advice until a refit finds this one."
    profiles = {
        f"profile_{name}": Check(
            f"Gain in −lnL along the profile of {name}",
            None,
            BETTER_BY if estimated else PROFILE_LIMIT,
            restart
            if estimated
            else "The data favour another value than the one assumed. Run it as a sensitivity, and "
            "see in the profile which component pulls.",
        )
        for name, estimated in profiled.items()
    }
    return {
        "gradient": Check(
            "Largest gradient",
            None,
            max_gradient,
            "Check the data for errors, or allow more iterations.",
        ),
        "hessian": Check(
            "Smallest eigenvalue of the Hessian",
            np.finfo(float).tiny,
            None,
            "The data do not determine some parameter. Fix it, or supply more data.",
        ),
        "bounds": Check(
            "Parameters on a bound", None, 0, "Check the data that bear on them, or fix them."
        ),
        "correlation": Check(
            "Largest correlation of two parameters",
            None,
            settings.max_correlation,
            "The data cannot tell the pair apart. Fix one of them, or read their intervals "
            "together.",
        ),
        "jitter": Check("Gain in −lnL of the best jitter", None, BETTER_BY, restart),
        "jitter_failures": Check(
            "Share of jitters that did not converge",
            None,
            settings.max_failed_jitters,
            "The likelihood is rough, and a better fit may be missed. Simplify the model.",
        ),
        "runs_cpue": Check(
            "Runs test of the CPUE residuals, p",
            settings.runs_level,
            None,
            "The misfit lasts for years. Look for a change in catchability or availability.",
        ),
        "runs_recruitment": Check(
            f"Runs test of the {errors}, p",
            settings.runs_level,
            None,
            "Good or poor years come together. Look for a change in productivity, in fishing power "
            "or in reporting, and doubt a projection at mean recruitment.",
        ),
        **profiles,
        "peel_failures": Check(
            "Peels that could not be fitted",
            None,
            0,
            "The fit rests on the last few years. Mohn's rho and MASE lack those peels.",
        ),
        "mohns_rho": Check(
            f"Mohn's rho of {'biomass' if deviations else 'spawning biomass'}",
            *settings.mohns_rho,
            "Each new year revises the past one way. Look for unreported catch, or for a change in "
            "catchability or mortality.",
        ),
        "mase": Check(
            "Hindcast error against a naive forecast, MASE",
            None,
            settings.max_mase,
            "The model forecasts CPUE no better than last year's value does. Treat the predicted "
            "catch as rough, and watch the coming year's catch rates.",
        ),
    }


def acceptance_table(
    checks: Mapping[str, Check], found: Mapping[str, tuple[float, str]]
) -> pd.DataFrame:
    """`found` has a value and some detail for each check that was run."""
    rows = []
    for name, check in checks.items():
        value, detail = found.get(name, (np.nan, ""))
        lowest, highest = check.lowest, check.highest
        within = (lowest is None or value >= lowest) and (highest is None or value <= highest)
        if lowest is None or highest is None:
            rule = (
                f"at most {highest:g}"
                if lowest is None
                else "above 0"
                if lowest < 1e-300
                else f"at least {lowest:g}"
            )
        else:
            rule = f"{lowest:g} to {highest:g}"
        # Of two bounds, the one that is nearer.
        bounds = [round(bound, 12) for bound in (lowest, highest) if bound is not None]
        rows.append(
            {
                "check": name,
                "value": value if np.isfinite(value) else np.nan,
                "threshold": min(bounds, key=lambda bound: abs(bound - np.nan_to_num(value))),
                "outcome": "not_run" if np.isnan(value) else "pass" if within else "fail",
                "remedy": check.remedy,
                "measures": check.measures,
                "passes_if": rule,
                "detail": detail,
            }
        )
    return pd.DataFrame(rows)
