"""Tables of the regional model."""

from collections.abc import Callable

import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import (
    WITHHELD,
    Markdown,
    difference,
    number,
    percent,
    significant,
    spelt,
    table,
    with_interval,
)
from prawnstock.review.regional.settings import OTHER_STOCK

_ALL = "All regions"
_PARAMETERS = {
    "catchability": "Catchability q (a standard boat day)",
    "unfished_recruits": "Recruits of the unfished stock (millions)",
    "starting_factor": "First stock over the unfished",
    "catch_error": "Error of a week's catch (√t)",
    "catch_correlation": "Correlation of those errors among regions",
    **{
        f"{name}_{sex}": label.format(f"{sex}s")
        for name, label in {
            "l_infinity": "L∞ of {} (mm)",
            "kappa": "κ of {} (a week)",
            "oldest_sd": "Spread of length among old {} (mm)",
        }.items()
        for sex in ("female", "male")
    },
    "recruit_mm": "Length at recruitment (mm)",
    "recruit_sd": "Spread of that length (mm)",
    "recruitment_sd": "Log error of recruitment",
    "correlation_among_regions": "Its correlation among regions",
    "correlation_between_years": "Its correlation from year to year",
    "recruitment_peak": "Peak of recruitment (share of the year)",
    "recruitment_concentration": "Concentration about that peak",
}


def _change(ratio: float) -> str:
    return difference(ratio, 1.0)


def _last_year(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["year"] == rows["year"].max()].fillna({"region": _ALL})


def regional_fits(results: Results) -> Markdown:
    effects, rows = results["regional/effects"].set_index("driver"), []
    for fit in results["regional/fits"].itertuples():
        name = fit.drivers.replace("_", " ") or "No driver"
        if fit.model == OTHER_STOCK:
            name += f", with a {fit.spawning_stock} spawning stock"
        effect = "failed" if fit.failure else ""
        if fit.model in effects.index:
            own = effects.loc[fit.model]
            effect = f"{spelt(own['acts_on'])} {with_interval(own, _change)}"
        scores = number(fit.aic_change, 1), number(fit.mase, 2)
        rows.append([name, effect, *scores, "Chosen" * fit.chosen])
    header = ["Drivers", "Effect", "Change in AIC", "Hindcast error", ""]
    return table(header, rows, "llrrr", [6, 7, 2, 2, 2])


def regional_status(results: Results) -> Markdown:
    shown: dict[str, Callable[[float], str]] = {
        "recruits_millions": significant,
        "biomass_t": number,
        "spawners_millions": significant,
        "depletion": percent,
    }
    last = _last_year(results["regional/stocks"]).set_index("quantity")
    # With its depletion, a region's size gives its catch roughly.
    secret = _last_year(results["regional/catch"])["observed_t"].isna().all()
    rows = [
        [
            region,
            *(
                WITHHELD if secret and name != "depletion" else with_interval(own.loc[name], show)
                for name, show in shown.items()
            ),
        ]
        for region, own in last.groupby("region", sort=False)
    ]
    header = [
        "Region",
        "Recruits (millions)",
        "Biomass (t)",
        "Spawners (millions)",
        "Spawners left",
    ]
    return table(header, rows, "lrrrr", [2, 3, 4, 3, 3])


def regional_parameters(results: Results) -> Markdown:
    rows = [
        [
            _PARAMETERS.get(row["name"])
            or spelt(row["name"]) + ", as a multiple" * row["name"].startswith("catchability_of"),
            row["region"],
            with_interval(row),
        ]
        for _, row in results["regional/parameters"].fillna({"region": "All"}).iterrows()
    ]
    return table(["Quantity", "Region", "Estimate"], rows, "llr", [6, 2, 5])


def regional_optimum(results: Results) -> Markdown:
    course = results["regional/optimum"]
    first, last = (
        course[course["year"] == year].set_index("region")
        for year in course["year"].agg(["min", "max"])
    )
    figures = pd.DataFrame(
        {
            "Recent days": first["recent_days"],
            f"Best days in {first['year'].iloc[0]}": first["boat_days"],
            "Long-run days": last["boat_days"],
            "Long-run catch (t)": last["catch_t"],
            "Long-run profit (thousands)": last["profit"] / 1000,
        }
    )
    figures.loc[_ALL] = figures.sum(skipna=False)
    rows = [
        [region, *(number(value, absent=WITHHELD) for value in row)]
        for region, row in figures.iterrows()
    ]
    return table(["Region", *figures], rows, "lrrrrr")


def regional_scenarios(results: Results) -> Markdown:
    last = _last_year(results["regional/scenarios"]).set_index("quantity")
    rows = [
        [
            spelt(scenario),
            region,
            *(
                with_interval(own.loc[name], _change) if name in own.index else "–"
                for name in ("catch_t", "spawners_millions")
            ),
        ]
        for (scenario, region), own in last.groupby(["scenario", "region"], sort=False)
    ]
    return table(["Scenario", "Region", "Catch", "Spawners"], rows, "llrr")


TABLES = (regional_fits, regional_status, regional_parameters, regional_optimum, regional_scenarios)
