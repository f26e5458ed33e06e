"""The report's tables on the checks, sensitivities, risks, low-data study and indicators."""

import calendar

import numpy as np
import pandas as pd

from prawnstock.reporting.results import Results
from prawnstock.reporting.text import (
    METHODS,
    QUANTITIES,
    UNFISHED_LEVELS,
    WITHHELD,
    Markdown,
    interval,
    number,
    percent,
    span,
    spelt,
    table,
)


def acceptance(results: Results) -> Markdown:
    outcomes = {"pass": "Pass", "fail": Markdown("**Fail**"), "not_run": "Not run"}
    rows = [
        [
            c.measures + f" ({c.detail})" * bool(c.detail),
            f"{c.value:.0e}"
            if 0 < abs(c.value) < 1e-3
            else "–"
            if pd.isna(c.value)
            else f"{c.value:.3g}".replace("-", "−"),
            c.passes_if.replace("-", "−"),
            outcomes[c.outcome],
            c.remedy if c.outcome == "fail" else "–",
        ]
        for c in results["diagnostics/checks"].itertuples()
    ]
    failed = (results["diagnostics/checks"]["outcome"] == "fail").any()
    return table(
        ["Check", "Value", "Passes if", "Outcome", "Remedy"],
        rows,
        "lrlll",
        [14, 2, 4, 3, 9 if failed else 3],
    )


def peel_fits(results: Results) -> Markdown:
    unit, decimals = (" (t)", 0) if results.scale_known else (", over K", 2)
    rows = [
        [
            p.last_year,
            number(p.biomass, decimals),
            number(p.full_biomass, decimals),
            p.failure or percent(p.biomass / p.full_biomass - 1),
        ]
        for p in results["diagnostics/peels"].itertuples()
    ]
    return table(["Data to", f"Biomass then{unit}", f"As now estimated{unit}", "Gap"], rows, "lrrr")


def depletion(results: Results) -> Markdown:
    rule, rows = results.settings["advice"], []
    over_mey = (1, 1 / rule.mey_over_msy, rule.limit_over_msy / rule.mey_over_msy)
    for against, years in results["diagnostics/depletion"].groupby("against", sort=False):
        reference = years[rule.reference_years.holds(years["year"])]
        target = np.average(reference["ratio"], weights=reference["level"])
        points = (number(target * share, 2) for share in over_mey)
        rows.append(
            [
                UNFISHED_LEVELS.get(against, against),
                number(years["level"].iloc[-1]) if results.scale_known else "–",
                number(years["ratio"].iloc[-1], 2),
                *points,
            ]
        )
    return table(
        ["Unfished level", "Tonnes", f"B{results.year}", "BMEY", "BMSY", "BLIM"],
        rows,
        "lrrrrr",
        [6, 2, 2, 2, 2, 2],
    )


def sensitivity_fits(results: Results) -> Markdown:
    parameters = results["sensitivities/parameters"].pivot(
        index="case", columns="name", values="estimate"
    )
    cases, rows = results["sensitivities/summary"], []
    sigmas = ["observation_sigma", "recruitment_sigma"]
    parameters = parameters.reindex(
        cases["case"],
        columns=["k_t", "steepness", "hyperstability", "catchability", *sigmas],
    )
    for c, (_, p) in zip(cases.itertuples(), parameters.iterrows(), strict=True):
        aic = number(c.aic, 1)
        rows.append(
            [
                spelt(c.case),
                number(p["k_t"]),
                *(number(p[name], 2) for name in ("steepness", "hyperstability")),
                number(1e4 * p["catchability"], 1),
                *(number(p[name], 2) for name in sigmas),
                number(c.objective, 1),
                number(c.parameters),
                aic if c.comparable or c.failure else f"({aic})",
            ]
        )
    header = ["Case", "K (t)", "h", "Hyp.", "q × 10⁴", "σ", "σR", "−lnL", "Params", "AIC"]
    return table(header, rows, "lrrrrrrrrr", [9, 3, 2, 2, 3, 2, 2, 3, 3, 3])


def sensitivity_advice(results: Results) -> Markdown:
    rows = [
        [
            spelt(c.case),
            c.changes or "–",
            *(
                number(ratio, 2)
                for ratio in (c.b_over_bmsy, c.b_over_bmey, c.b_over_first_year, c.f_multiplier)
            ),
            number(c.tae),
        ]
        for c in results["sensitivities/summary"].itertuples()
    ]
    first = results.settings["calendar"].first_year
    header = ["Case", "Changes", "B / BMSY", "B / BMEY", f"B / B{first}", "F / Ftarg", "TAE"]
    return table(header, rows, "llrrrrr", [8, 13, 3, 3, 3, 3, 2])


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
    year = results.year + 1
    rows = [
        [
            number(d.boat_days),
            number(d.catch_t),
            span(d.catch_low_t, d.catch_high_t, number),
            *(percent(chance, 1) for chance in (d.p_below_blim, d.p_below_blim_after)),
            percent(d.p_above_bmsy),
        ]
        for d in results["risk/decision"].itertuples()
    ]
    header = [
        "Boat days",
        "Mean catch (t)",
        "5% to 95%",
        f"Below BLIM in {year}",
        f"Below BLIM in {year + 1}",
        f"At or above BMSY in {year}",
    ]
    return table(header, rows, "rrrrrr")


def coverage(results: Results) -> Markdown:
    def ratio(value: float) -> str:
        return number(value, 2)

    def share(value: float) -> str:
        return percent(value, 1)

    summary = results.by_method("self_test/summary")
    summary = summary.loc[[method for method in METHODS if method in summary.index]]
    rows = [
        [label, *map(shown, summary[column])]
        for label, column, shown in (
            ("Coverage of B / BMSY", "coverage", share),
            ("Coverage of the TAE", "tae_coverage", share),
            ("Median bias of B / BMSY", "median_bias", share),
            ("TAE over its truth", "tae_ratio", ratio),
            ("BMEY over its truth", "tonnage_ratio", ratio),
            ("σ over its truth", "sigma_ratio", ratio),
            ("σR over its truth", "recruitment_sigma_ratio", ratio),
            ("Fits that failed", "failed", number),
            ("Fits with K boundless", "boundless", number),
        )
    ]
    return table(["", *(METHODS[m] for m in summary.index)], rows, "l" + "r" * len(summary))


def thinned_years(results: Results) -> Markdown:
    rows = [
        [
            t.boat_days,
            t.years,
            t.failed,
            percent(t.median_error),
            percent(t.largest_error),
            percent(t.share_within),
        ]
        for t in results["low_data/thresholds"].itertuples()
    ]
    return table(
        ["Boat days", "Years", "Failed fits", "Median error", "Largest error", "Acceptable"],
        rows,
        "rrrrrr",
    )


def gap_years(results: Results) -> Markdown:
    rows = []
    for size, refits in results["low_data/refits"].query("trial == 'gap'").groupby("size"):
        errors = (
            refits[["previous_error", "error"]].abs().agg(["median", "max"]).T.to_numpy().ravel()
        )
        rows.append([size, refits["error"].isna().sum(), *map(percent, errors)])
    header = [
        "Gap years",
        "Failed fits",
        "Last gap year: median",
        "Largest",
        "The year after: median",
        "Largest",
    ]
    return table(header, rows, "rrrrrr", [2, 2, 4, 2, 4, 2])


def _recent(results: Results, name: str) -> pd.DataFrame:
    return results[f"indicators/{name}"].tail(results.settings["report"].recent_years)


def outlooks(results: Results) -> Markdown:
    phases = {"el_nino": "El Niño", "la_nina": "La Niña", "neutral": "Neutral"}
    rows = [
        [
            y.year,
            number(y.soi, 1),
            phases.get(y.phase, "–"),
            number(y.rainfall_mm),
            spelt(y.outlook) if pd.notna(y.outlook) else "Unknown",
        ]
        for y in _recent(results, "environment").itertuples()
    ]
    return table(
        ["Year", "January SOI", "Phase", "Rain (mm)", "Outlook for CPUE"],
        rows,
        "lrlrl",
        [2, 3, 3, 3, 7],
    )


def forgone_catch(results: Results) -> Markdown:
    retired, rows = results.by_year("indicators/season_rule"), []
    hidden = results["indicators/months"].set_index(["year", "month"])["withheld"]
    for y in _recent(results, "trigger").itertuples():
        if pd.isna(y.first_month):
            month = "–"
        else:
            month = (
                WITHHELD if hidden[y.year, y.first_month] else calendar.month_name[y.first_month]
            )
        rows.append([y.year, month, WITHHELD if y.withheld else percent(y.forgone_share)])
        if len(retired):
            rule = retired.loc[y.year] if y.year in retired.index else None
            rows[-1].append(
                "–"
                if rule is None
                else WITHHELD
                if rule["withheld"]
                else "Closes"
                if rule["closes"]
                else "Open"
            )
    header = [
        "Year",
        "First month below",
        "Catch forgone",
        *["Next first season"] * bool(len(retired)),
    ]
    return table(header, rows, "llrl"[: len(header)])


SCRUTINY_TABLES = (
    acceptance,
    peel_fits,
    depletion,
    sensitivity_fits,
    sensitivity_advice,
    method_intervals,
    stage_shares,
    decision_table,
    coverage,
    thinned_years,
    gap_years,
    outlooks,
    forgone_catch,
)
