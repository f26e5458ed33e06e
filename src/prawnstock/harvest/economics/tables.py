"""The report's tables on the bio-economic optimum."""

from collections.abc import Callable
from functools import partial

from prawnstock.engine.schemas.names import qualified_name
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import (
    WITHHELD,
    Markdown,
    chance,
    number,
    significant,
    spelt,
    table,
    with_span,
)

_RATIO = partial(number, decimals=2)


def _cell(
    results: Results, quantity: str, shown: Callable[[float], str] = number, year: int = 0
) -> str:
    figures = results["optimum/figures"]
    rows = figures[(figures["quantity"] == quantity) & (figures["year"].fillna(0) == year)]
    if rows.empty:
        return "–"
    value, lower, upper = rows.iloc[0][["value", "lower", "upper"]]
    return with_span(value, lower, upper, shown)


def _assessed(results: Results) -> list[str]:
    return list(results["optimum/stocks"]["species"].unique())


def effort_advice(results: Results) -> Markdown:
    year, names = results.year, results.species
    past = results.last_effort()
    columns = {} if past is None else {f"Fished in {year}": list(map(number, [*past, past.sum()]))}
    years = {f"TAE for {own}": own for own in (year + 1, year + 2)}
    quantities = [*(qualified_name("boat_days", name) for name in names), "boat_days"]
    for heading, own in (years | {"At MEY": results["optimum/effort"]["year"].max()}).items():
        columns[heading] = [_cell(results, quantity, year=own) for quantity in quantities]
    *rows, total = zip([*map(spelt, names), "Total"], *columns.values(), strict=True)
    rows.append(tuple(Markdown(f"**{cell}**") for cell in total))
    widths = [3, *[4] * (past is not None), 6, 6, 6]
    return table(["Strategy", *columns], rows, "l" + "r" * len(columns), widths)


def species_status(results: Results) -> Markdown:
    names, chances = _assessed(results), results["optimum/chances"].query("kind == 'status'")
    rows = [["Status", *(_cell(results, qualified_name("status", name), _RATIO) for name in names)]]
    if len(chances):
        rows.append(
            ["Chance under the limit", *map(chance, chances.set_index("name")["chance"][names])]
        )
    return table(["", *map(spelt, names)], rows, "l" + "r" * len(names))


def yield_points(results: Results) -> Markdown:
    names, now = _assessed(results), f"S{results.year}"
    figures: dict[str, tuple[str, Callable[[float], str]]] = {
        "msy": ("MSY (t)", number),
        "e_msy": ("EMSY", number),
        "s_msy": ("SMSY", significant),
        "s_over_smsy": (f"{now} / SMSY", _RATIO),
        "mey": ("MEY (t)", number),
        "e_mey": ("EMEY", number),
        "s_mey": ("SMEY", significant),
        "s_over_smey": (f"{now} / SMEY", _RATIO),
    }
    rows = [
        [label, *(_cell(results, qualified_name(quantity, name), shown) for name in names)]
        for quantity, (label, shown) in figures.items()
    ]
    return table(["", *map(spelt, names)], rows, "l" + "r" * len(names), [3, *[5] * len(names)])


def limit_chances(results: Results) -> Markdown:
    rows = results["optimum/chances"].query("kind == 'effort'")
    wide = rows.pivot_table("chance", "name", "year", fill_value=0, sort=False).sort_index(axis=1)
    return table(
        ["Limit", *map(str, wide.columns)],
        [[spelt(name), *map(chance, own)] for name, own in wide.iterrows()],
        "l" + "r" * wide.shape[1],
        [7, *[3] * wide.shape[1]],
    )


def threshold_scenarios(results: Results) -> Markdown:
    effort = results.scenario_effort().groupby(["scenario", "year"])["boat_days"].sum()
    year, rows = results.year, []
    for case in results["thresholds/scenarios"].itertuples():
        days = [number(effort.get((case.scenario, year + ahead), float("nan"))) for ahead in (1, 2)]
        if not case.failure and case.scenario not in effort:
            days = [WITHHELD] * 2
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


TABLES = (
    effort_advice,
    species_status,
    yield_points,
    limit_chances,
    threshold_scenarios,
    break_even,
    case_advice,
)
