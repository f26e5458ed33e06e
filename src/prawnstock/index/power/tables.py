"""The report's tables of the catch-rate models."""

import numpy as np
import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, model_name, number, percent, spelt, table


def power_steps(results: Results) -> Markdown:
    rows = [
        [
            t.term,
            spelt(t.role) + ", fixed" * t.offset,
            number(t.edf, 1),
            *(percent(share, 1) for share in (t.deviance_explained, t.influence)),
            percent(t.trend, 2),
        ]
        for t in results["power_review/terms"].itertuples()
    ]
    header = ["Term", "Role", "EDF", "Deviance explained", "Influence", "Trend a year"]
    return table(header, rows, "llrrrr", [7, 4, 2, 3, 3, 3])


def power_shares(results: Results) -> Markdown:
    factors = results["power_review/contributions"]
    last = factors[factors["year"] == factors["year"].max()]
    whole = np.log(last["factor"]).sum()
    # Shares of next to no change would be large and meaningless.
    shares = np.log(last["factor"]) / (whole if abs(whole) > 0.05 else np.nan)
    rows = [
        [t, number(f, 3), percent(s)]
        for t, f, s in zip(last["term"], last["factor"], shares, strict=True)
    ]
    rows.append(
        [Markdown("**Fishing power**"), number(np.exp(whole), 3), percent(shares.sum(min_count=1))]
    )
    return table(["Term", "Factor", "Share of the change"], rows, "lrr", [6, 2, 3])


def filling_errors(results: Results) -> Markdown:
    def figures(errors: pd.Series) -> list[str]:
        return [percent(errors.mean(), 1), percent(np.sqrt((errors**2).mean()), 1)]

    rows = [
        [
            f"The slope of {window} year{'s' * (window > 1)}" if window else "No change",
            *(
                cell
                for parity in ("odd", "even")
                for cell in figures(years["error"][years["parity"] == parity])
            ),
        ]
        for window, years in results["power_review/filling"].groupby("window")
    ]
    header = ["Filled in by", "Odd years: bias", "RMS error", "Even years: bias", "RMS error"]
    return table(header, rows, "lrrrr", [5, 4, 3, 4, 3])


def index_models(results: Results) -> Markdown:
    creep = results["indices/creep"]
    models = results["indices/models"].merge(
        creep[creep["region"].isna()], "left", ["family", "form"]
    )
    rows = [
        [
            model_name(m.family, m.form)
            + (f", p = {m.tweedie_power:g}" if m.tweedie_power > 0 else ""),
            number(m.edf, 1),
            number(m.aic - models["aic"].min()),
            percent(m.deviance_explained, 1),
            number(m.r_squared, 3),
            number(m.log_mse, 3),
            percent(m.simple, 1),
            percent(m.compound, 1),
        ]
        for m in models.itertuples()
    ]
    header = [
        "Model",
        "EDF",
        "ΔAIC",
        "Deviance explained",
        "R²",
        "Log MSE",
        "Creep, simple",
        "Creep, compound",
    ]
    return table(header, rows, "lrrrrrrr", [8, 2, 3, 4, 2, 2, 3, 4])


def regional_creep(results: Results) -> Markdown:
    creep = results["indices/creep"].dropna(subset="region").drop_duplicates("region")
    rows = [
        [
            c.region,
            f"{c.first_year}-{c.last_year}",
            number(c.fishing_power, 2),
            percent(c.simple, 1),
            percent(c.compound, 1),
        ]
        for c in creep.itertuples()
    ]
    return table(
        ["Region", "Years", "Implied power", "Creep, simple", "Creep, compound"], rows, "llrrr"
    )


def gear_effects(results: Results) -> Markdown:
    terms = results["power/coefficients"]
    # A factor's levels are left out, because they may name vessels or people.
    shown = terms[(terms["role"] == "efficiency") & ~terms["term"].str.contains("[", regex=False)]
    rows = [
        [t.part.capitalize(), t.term, number(t.estimate, 3), number(t.se, 3, "Fixed")]
        for t in shown.itertuples()
    ]
    rows = rows or [["–", "Only factors and smooths", "–", "–"]]
    return table(["Part", "Term", "Coefficient", "Standard error"], rows, "llrr")


TABLES = (gear_effects, power_steps, power_shares, filling_errors, index_models, regional_creep)
