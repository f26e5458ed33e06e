"""The report's tables of the stock's status and the control rule."""

import pandas as pd

from prawnstock.exhibits.intervals import with_intervals
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import (
    QUANTITIES,
    Markdown,
    difference,
    disclosed,
    interval,
    number,
    table,
)


def recent_status(results: Results) -> pd.DataFrame:
    """By year, with what `disclosure/annual` has, and whether the year was `poor`."""
    report = results.settings["report"]
    status = {name: results.series(name)["value"] for name in ("b_over_bmey", "b_over_blim")}
    years = results.by_year("disclosure/annual").join(pd.DataFrame(status))
    years = years.loc[: results.year].tail(report.recent_years)
    return years.assign(poor=years["b_over_bmey"] < report.poor_below_bmey)


def recent_years(results: Results) -> Markdown:
    rows = []
    for year, row in recent_status(results).iterrows():
        cells = [
            year,
            disclosed(row, "standardised", 3),
            number(row["b_over_bmey"], 2),
            number(row["b_over_blim"], 2),
            disclosed(row, "catch_t", 1),
        ]
        rows.append(
            [Markdown(f"**{cell}**") for cell in [*cells, "Poor"]] if row["poor"] else [*cells, ""]
        )
    header = [
        "Year",
        "Standardised CPUE (t a boat day)",
        QUANTITIES["b_over_bmey"],
        QUANTITIES["b_over_blim"],
        "Catch (t)",
        "",
    ]
    return table(header, rows, "lrrrrr", [2, 5, 4, 4, 3, 2])


def advice(results: Results) -> Markdown:
    last, year = results.by_year("disclosure/annual").loc[results.year], results.year
    rows = []
    for name, column, quantity in [
        ("Effort (boat days)", "boat_days", "tae"),
        ("Catch (t)", "catch_t", "predicted_catch"),
    ]:
        if not results.has_headline(quantity):
            continue
        advised = results.headline(quantity)
        rows.append(
            [
                name,
                disclosed(last, column),
                number(advised["value"]),
                interval(advised),
                difference(advised["value"], last[column]),
            ]
        )
    header = ["", f"{year} observed", f"{year + 1} advised", results.interval_label, "Change"]
    return with_intervals(results, header, rows, "lrrrr", at=3)


def status(results: Results) -> Markdown:
    years = [results.year - 1, results.year]
    annual = results.by_year("disclosure/annual")
    rows = [["Catch (t)", *(disclosed(annual.loc[year], "catch_t", 1) for year in years), "–"]]
    for quantity, decimals in [
        *[("spawning_biomass_t", 0)] * results.scale_known,
        ("b_over_bmsy", 2),
        ("b_over_bmey", 2),
        ("b_over_blim", 2),
    ]:
        series = results.series(quantity)
        values = [number(series.loc[year, "value"], decimals) for year in years]
        rows.append([QUANTITIES[quantity], *values, interval(series.loc[results.year], decimals)])
    for quantity in filter(results.has_headline, ("b_mey", "b_msy", "b_lim")):
        point = results.headline(quantity)
        rows.append([QUANTITIES[quantity], "", number(point["value"]), interval(point)])
    rows.append(["BMEY / BMSY", "", f"{results.settings['advice'].mey_over_msy:.2f}", "–"])
    fitted = results["assessment/parameters"].set_index("name")["estimate"]
    rows.append(
        [
            "Steepness",
            "",
            f"{fitted.get('steepness', results.settings['biology'].steepness):.3g}",
            "–",
        ]
    )
    header = ["", *map(str, years), f"{results.interval_label}, {results.year}"]
    return with_intervals(results, header, rows, "lrrr", [5, 2, 2, 4])


def calculation(results: Results) -> Markdown:
    advised = ["f_target", "f_multiplier", "f_advised", "tae", "predicted_catch"]
    other = {
        "projection": ["f_reference", "tae_by_reference_years"],
        "reference_years": ["f_by_projection", "tae_by_projection"],
    }[results.settings["advice"].target_from]
    rows = []
    for quantity in filter(results.has_headline, [*advised, *other]):
        figure = results.headline(quantity)
        decimals = 3 if quantity.startswith("f_") else 0
        rows.append(
            [QUANTITIES[quantity], number(figure["value"], decimals), interval(figure, decimals)]
        )
    return with_intervals(results, ["", "Value", results.interval_label], rows, "lrr", [8, 2, 3])


TABLES = (advice, status, recent_years, calculation)
GLOBALS = (recent_status,)
