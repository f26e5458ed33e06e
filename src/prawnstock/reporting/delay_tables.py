"""The report's tables on a delay-difference assessment, after Turnbull (2019)."""

import pandas as pd

from prawnstock.reporting.results import Results
from prawnstock.reporting.text import (
    CURVES,
    QUANTITIES,
    WITHHELD,
    Markdown,
    interval,
    number,
    percent,
    significant,
    spelt,
    table,
)
from prawnstock.wording import year_ranges

_NAMES = {
    "recruitment_peak": "Peak of recruitment (share of the year)",
    "recruitment_concentration": "Concentration of recruitment",
    "starting_factor": "Starting stock over the unfished one",
}


def delay_parameters(results: Results) -> Markdown:
    fitted = results["assessment/parameters"].query(
        "not name.str.startswith('recruits_') and treatment != 'fixed'"
    )
    rows = [
        [
            (_NAMES | QUANTITIES).get(p.name) or f"Catchability, {p.name[2:].replace('_', ' ')}",
            significant(p.estimate),
            significant(p.se, 2),
        ]
        for p in fitted.itertuples()
    ]
    biology = results.settings["delay_difference"].biology
    fixed = {
        "rho": "Weekly growth coefficient ρ",
        "recruit_g": "Mass at recruitment (g)",
        "week_before_g": "Mass a week before (g)",
    } | QUANTITIES
    rows += [[fixed.get(name, spelt(name)), f"{value:g}", "Fixed"] for name, value in biology]
    return table(["Parameter", "Value", "Standard error"], rows, "lrr", [7, 3, 3])


def _by_curve(results: Results, names: dict[str, str], column: str) -> Markdown:
    points = results["yields/points"].pivot(index="quantity", columns="curve", values=column)
    rows = [[label, *map(significant, points.loc[name])] for name, label in names.items()]
    return table(["", *points.columns.map(CURVES)], rows, "lrr")


def curve_parameters(results: Results) -> Markdown:
    return _by_curve(results, {"alpha": "α", "beta": "β"}, "estimate")


def _level(results: Results) -> str:
    return f"{percent(results.settings['delay_difference'].yields.interval_level)} interval"


def _with_interval(row: pd.Series, decimals: int = 0) -> list[str]:
    return [number(row["value"], decimals, "Boundless"), interval(row, decimals)]


def tae_bases(results: Results) -> Markdown:
    rows = [
        [
            year_ranges(range(row["first_year"], row["last_year"] + 1))
            + ", as the strategy has it" * row["chosen"],
            number(row["cpue_kg"], 1, WITHHELD),
            number(row["e_msy"]),
            number(row["value"])
            + " (the cap)" * (row["value"] >= results.settings["triggers"].max_tae),
            interval(row),
        ]
        for _, row in results.tae_bases().iterrows()
    ]
    header = ["CPUE of", "kg a day", "Emsy", "TAE (boat days)", _level(results)]
    return table(header, rows, "lrrrr", [8, 3, 3, 4, 4])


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
        ["", *(cell for name in CURVES.values() for cell in (name, _level(results)))], rows, "lrrrr"
    )


def msy_points(results: Results) -> Markdown:
    rows = [
        [CURVES[row["curve"]], *_with_interval(row)]
        for _, row in results["yields/points"].query("quantity == 'msy'").iterrows()
    ]
    return table(["Curve", "MSY (t)", _level(results)], rows, "lrr")


def emsy_points(results: Results) -> Markdown:
    rows = [
        [CURVES[row["curve"]], row["year"], number(row["cpue_kg"], 1), *_with_interval(row)]
        for _, row in results.chosen_emsy().iterrows()
    ]
    return table(["Curve", "CPUE of", "kg a day", "Emsy", _level(results)], rows, "lrrrr")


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


DELAY_TABLES = (
    tae_bases,
    delay_parameters,
    curve_parameters,
    biomass_points,
    msy_points,
    emsy_points,
    emsy_series,
)
