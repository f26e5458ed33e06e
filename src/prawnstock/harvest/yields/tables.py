"""The report's tables of the stock-recruit curves, MSY and Emsy."""

import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import CURVES, Markdown, interval, number, percent, significant, table


def _by_curve(results: Results, names: dict[str, str], column: str) -> Markdown:
    points = results["yields/points"].pivot(index="quantity", columns="curve", values=column)
    rows = [[label, *map(significant, points.loc[name])] for name, label in names.items()]
    return table(["", *points.columns.map(CURVES)], rows, "lrr")


def curve_parameters(results: Results) -> Markdown:
    return _by_curve(results, {"alpha": "α", "beta": "β"}, "estimate")


def interval_heading(results: Results) -> str:
    return f"{percent(results.settings['delay_difference'].yields.interval_level)} interval"


def _with_interval(row: pd.Series, decimals: int = 0) -> list[str]:
    return [number(row["value"], decimals, "Boundless"), interval(row, decimals)]


def biomass_points(results: Results) -> Markdown:
    points = results["yields/points"].set_index(["quantity", "curve"])
    names = {
        "b_0": "B0 (t)",
        "b_msy": "BMSY (t)",
        "b_msy_over_b0": "BMSY / B0",
        "b_over_b0": f"B{results.year} / B0",
        "b_over_bmsy": f"B{results.year} / BMSY",
    }
    rows = [
        [
            label,
            *(
                cell
                for curve in CURVES
                for cell in _with_interval(points.loc[name, curve], 2 * ("over" in name))
            ),
        ]
        for name, label in names.items()
    ]
    return table(
        ["", *(cell for name in CURVES.values() for cell in (name, interval_heading(results)))],
        rows,
        "lrrrr",
    )


def msy_points(results: Results) -> Markdown:
    rows = [
        [CURVES[row["curve"]], *_with_interval(row)]
        for _, row in results["yields/points"].query("quantity == 'msy'").iterrows()
    ]
    return table(["Curve", "MSY (t)", interval_heading(results)], rows, "lrr")


def emsy_points(results: Results) -> Markdown:
    rows = [
        [CURVES[row["curve"]], row["year"], number(row["cpue_kg"], 1), *_with_interval(row)]
        for _, row in results.chosen_emsy().iterrows()
    ]
    return table(["Curve", "CPUE of", "kg a day", "Emsy", interval_heading(results)], rows, "lrrrr")


def emsy_series(results: Results) -> Markdown:
    wide = results.running_emsy().pivot(
        index="year", columns="mean_years", values=["cpue_kg", "value"]
    )
    rows = [
        [year, *(number(v, 1) for v in row["cpue_kg"]), *map(number, row["value"])]
        for year, row in wide.iterrows()
    ]
    header = [
        f"{what}, {count}-year" if count > 1 else what
        for what in ("CPUE", "Emsy")
        for count in wide["value"].columns
    ]
    return table(["Year", *header], rows, "l" + "r" * len(header))


TABLES = (curve_parameters, biomass_points, msy_points, emsy_points, emsy_series)
