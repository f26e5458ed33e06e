"""The report's tables on a size-structured study, its bycatch and its economics."""

import pandas as pd

from prawnstock.reporting.results import Results
from prawnstock.reporting.text import Markdown, number, significant, spelt, stock_name, table

_SHAPES = {
    **{
        f"{name}_{sex}": label.format(f"{sex}s")
        for name, label in [
            ("l_infinity", "L∞ of {} (mm)"),
            ("kappa", "κ of {} (a week)"),
            ("growth_sd", "Spread of the weekly growth of {} (mm)"),
        ]
        for sex in ("female", "male")
    },
    "catch_l50": "Fishery: length of 50% selection (mm)",
    "catch_width": "Fishery: from there to 95% (mm)",
    "recruitment_mode": "Recruitment survey: length most selected (mm)",
    "recruitment_scale": "Recruitment survey: scale of the curve (mm)",
    "spawning_l50": "Spawning survey: length of 50% selection (mm)",
    "spawning_width": "Spawning survey: from there to 95% (mm)",
    "recruitment_added_sd": "Recruitment survey: added log error",
    "spawning_added_sd": "Spawning survey: added log error",
}


def effort_advice(results: Results) -> Markdown:
    year, names = results.year, results.species
    effort = results["optimum/effort"].pivot(index="year", columns="strategy", values="boat_days")[
        names
    ]
    past = (
        results["tally/weeks"].query("year == @year").groupby("species")["boat_days"].sum()[names]
    )
    secret = results.settings["confidentiality"]
    # One vessel fishes at most 366 days.
    small = (past < secret.min_boat_days) | (past <= 366 * (secret.min_vessels - 1))
    withheld = (
        results.by_year("disclosure/annual").loc[year, "days_partial"] or (small & (past > 0)).any()
    )
    columns = {} if withheld else {f"Fished in {year}": past}
    columns |= {f"TAE for {own}": effort.loc[own] for own in (year + 1, year + 2)}
    days = pd.DataFrame(columns | {"At MEY": effort.iloc[-1]})
    rows = [[spelt(name), *map(number, row)] for name, row in days.iterrows()]
    rows.append([Markdown(f"**{cell}**") for cell in ("Total", *map(number, days.sum()))])
    return table(["Strategy", *days], rows, "l" + "r" * days.shape[1])


def yield_points(results: Results) -> Markdown:
    points = results["optimum/points"].set_index(["species", "point"])
    now = results.by_year("optimum/stocks").loc[results.year].set_index("species")
    rows = [
        [
            spelt(name),
            *(
                cell
                for point in ("msy", "mey")
                for column, shown in (
                    ("catch_t", number),
                    ("boat_days", number),
                    ("stock", significant),
                )
                for cell in [shown(points.loc[(name, point), column])]
            ),
            number(row["stock"] / points.loc[(name, "mey"), "stock"], 2),
            number(row["status"], 2),
        ]
        for name, row in now.iterrows()
    ]
    header = [
        "",
        "MSY (t)",
        "EMSY",
        "SMSY",
        "MEY (t)",
        "EMEY",
        "SMEY",
        f"S{results.year} / SMEY",
        "Status",
    ]
    return table(header, rows, "l" + "r" * 8, [5, 3, 3, 3, 3, 3, 3, 3, 3])


def size_parameters(results: Results) -> Markdown:
    fitted, names = results["assessment/parameters"].set_index("name"), results.species
    rows = []
    for shape, label in _SHAPES.items():
        own = (
            fitted.loc[[f"{name}_{shape}" for name in names]]
            .dropna(subset="se")
            .reindex([f"{name}_{shape}" for name in names])
        )
        rows.append(
            [
                label,
                *(
                    cell
                    for p in own.itertuples()
                    for cell in (significant(p.estimate), significant(p.se, 2))
                ),
            ]
        )
    return table(
        ["", *(cell for name in names for cell in (spelt(name), "SE"))],
        rows,
        "lrrrr",
        [10, 2, 2, 2, 2],
    )


def likelihood_parts(results: Results) -> Markdown:
    parts, names = results["assessment/objective"].set_index("component")["value"], results.species
    weights = dict(results.settings["size_structured"].weights) | {"small_penalties": 1}
    rows = [
        [spelt(part), f"{weight:,g}", *(number(parts[f"{name}_{part}"], 1) for name in names)]
        for part, weight in weights.items()
    ]
    return table(["Part", "Weight", *map(spelt, names)], rows, "lrrr")


def schaefer_parameters(results: Results) -> Markdown:
    rows = []
    for stock, own in results["schaefer/parameters"].groupby(["species", "area"], sort=False):
        figures = (
            own.set_index("name")
            .loc[["k", "r", "msy", "b_over_k"], ["value", "lower", "upper"]]
            .map(significant, figures=2)
        )
        rows.append(
            [stock_name(*stock), *("{} ({} to {})".format(*row) for _, row in figures.iterrows())]
        )
    return table(["Stock", "K (t)", "r", "MSY (t)", "Last B / K"], rows, "lrrrr", [5, 6, 5, 4, 5])


def threshold_scenarios(results: Results) -> Markdown:
    effort = results["thresholds/effort"].groupby(["scenario", "year"])["boat_days"].sum()
    year, rows = results.year, []
    for case in results["thresholds/scenarios"].itertuples():
        days = [number(effort.get((case.scenario, year + ahead), float("nan"))) for ahead in (1, 2)]
        rows.append(
            [
                spelt(case.scenario),
                *days,
                number(case.catch_t),
                number(case.npv / 1e6, 1),
                number(case.losses / 1e6, 1),
                case.failure or spelt(case.binding) or "No limit",
            ]
        )
    header = [
        "Scenario",
        f"TAE {year + 1}",
        f"TAE {year + 2}",
        f"Catch {year + 1} (t)",
        "NPV",
        "Losses",
        "Limits that bind",
    ]
    return table(header, rows, "lrrrrrl", [4, 2, 2, 2, 2, 2, 8])


def break_even(results: Results) -> Markdown:
    rows = [
        [
            f"{r.year}{' (projected)' * r.projected}",
            number(r.uncovered),
            number(r.net_revenue_per_day),
            number(r.boat_days, 0, "None would"),
        ]
        for r in results["thresholds/break_even"].itertuples()
    ]
    return table(
        ["Year", "A vessel's uncovered costs", "Net revenue a day", "Fleet days to break even"],
        rows,
        "lrrr",
    )


def case_advice(results: Results) -> Markdown:
    rows = [
        [
            spelt(c.case),
            c.failure or c.changes or "–",
            number(c.b_current),
            number(c.b_over_bmsy, 2),
            number(c.predicted_catch),
            number(c.tae),
        ]
        for c in results["sensitivities/summary"].itertuples()
    ]
    return table(
        ["Case", "Changes", "Spawning biomass (t)", "Lowest status", "Catch (t)", "TAE"],
        rows,
        "llrrrr",
        [4, 7, 3, 2, 2, 2],
    )


SIZE_TABLES = (
    effort_advice,
    yield_points,
    size_parameters,
    likelihood_parts,
    schaefer_parameters,
    threshold_scenarios,
    break_even,
    case_advice,
)
