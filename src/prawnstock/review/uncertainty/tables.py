"""The report's tables of the intervals and risks."""

import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import (
    METHODS,
    QUANTITIES,
    Markdown,
    filled_table,
    interval,
    number,
    percent,
    span,
    table,
)


def method_intervals(results: Results) -> Markdown:
    intervals, rows = results["risk/intervals"].set_index(["quantity", "method"]), []
    fits, advises = results.by_method("uncertainty/methods"), results.settings["assessment"]
    methods = [method for method in METHODS if method in results["risk/intervals"]["method"].array]
    for quantity in [name for name in QUANTITIES if name in intervals.index.levels[0]]:
        decimals, cells = 2 * ("_over_" in quantity), []
        for method in methods:
            own = intervals.loc[quantity, method] if (quantity, method) in intervals.index else None
            cells.append(
                "Not determined"
                if own is None
                else f"{number(own['value'], decimals)} ({interval(own, decimals)})"
            )
        rows.append([QUANTITIES[quantity], *cells])
    for sigma in ("observation_sigma", "recruitment_sigma"):
        rows.append([QUANTITIES[sigma], *(number(value, 2) for value in fits.loc[methods, sigma])])
    header = [METHODS[m] + " (advises)" * (m == advises.estimation.method) for m in methods]
    return table(["", *header], rows, "l" + "r" * len(methods))


def stage_shares(results: Results) -> Markdown:
    names = {
        "split": "Species split",
        "power": "Fishing power",
        "assessment": "The assessment",
        "all": Markdown("**Together**"),
    }
    shares = results["risk/shares"].set_index(["quantity", "stage"])
    tae, status = shares.loc["tae"], shares.loc["b_over_bmsy"]
    rows = [
        [
            names[stage],
            percent(own["share"], 1),
            interval(own),
            percent(status.loc[stage, "share"], 1),
            interval(status.loc[stage], 2),
        ]
        for stage, own in tae.iterrows()
    ]
    return table(
        ["Stage", "Share, TAE", "TAE's interval", "Share, status", "B / BMSY's interval"],
        rows,
        "lrrrr",
    )


def decision_table(results: Results) -> Markdown:
    year, options = results.year + 1, results["risk/decision"]
    rows = [
        [
            number(d.boat_days),
            number(d.catch_t if pd.isna(d.tac) else d.tac),
            span(d.catch_low_t, d.catch_high_t, number) if pd.isna(d.tac) else "–",
            percent(d.p_over_fmsy),
            *(percent(chance, 1) for chance in (d.p_below_blim, d.p_below_blim_after)),
            percent(d.p_above_bmsy),
        ]
        for d in options.itertuples()
    ]
    header = [
        "Boat days",
        "Mean catch (t)" if options["tac"].isna().all() else "Catch (t)",
        "5% to 95%",
        f"F over FMSY in {year}",
        f"Below BLIM in {year}",
        f"Below BLIM in {year + 1}",
        f"At or above BMSY in {year}",
    ]
    return filled_table(header, rows, "r" * 7, [3] * 7)


TABLES = (method_intervals, stage_shares, decision_table)
