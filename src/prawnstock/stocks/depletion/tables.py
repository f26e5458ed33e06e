"""The report's tables of the banana prawn season."""

import pandas as pd

from prawnstock.engine.schemas.names import BASE_CASE
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import WITHHELD, Markdown, number, percent, significant, spelt, table

_MILLION = 1e6
_NO_ESTIMATE = {
    "no_depletion": "No depletion",
    "too_few_weeks": "Too few weeks",
    "failed": "Fit failed",
}
_TERMS = {
    "intercept": "Boat days a week: constant",
    "biomass": "For the biomass, over its mean at the start",
    "price_ratio": "For the other prawns' price over this one, once they can be fished",
    "late": "In the late weeks",
    "flexibility": "Price flexibility, from past prices and catches",
}


def _hidden(results: Results, cells: pd.DataFrame) -> pd.Series:
    days = cells["boat_days"]
    return (days > 0) & results.settings["confidentiality"].withholds(days, cells["vessels"])


def shown_weeks(results: Results) -> pd.DataFrame:
    """`banana/weeks`, blank where it is withheld.

    A year's fitted values go too from such a week on, since their next step gives its catch.
    """
    weeks = results["banana/weeks"]
    hidden = _hidden(results, weeks)
    secret = weeks["year"].isin(_secret_years(results))
    after = hidden.groupby(weeks["year"]).cummax() | secret
    return weeks.assign(
        **weeks[["catch_t", "boat_days"]].mask(hidden, axis=0),
        **weeks[["biomass_t", "fitted_kg_per_day", "fitted_days"]].mask(after, axis=0),
        withheld=hidden,
    )


def _secret_years(results: Results) -> pd.Index:
    """Those whose estimates rest on a withheld week's catch rate."""
    weeks = results["banana/weeks"]
    return pd.Index(weeks.loc[_hidden(results, weeks) & weeks["used"], "year"].unique())


def shown_seasons(results: Results, name: str = "banana/seasons") -> pd.DataFrame:
    """The rows of a table by year, without the years whose estimates are withheld."""
    rows, weeks = results.by_year(name), results["banana/weeks"]
    if "lower" in rows:  # it may be cut at the whole catch, withheld weeks and all
        partial = rows.index.isin(weeks.loc[_hidden(results, weeks), "year"])
        rows = rows.assign(lower=rows["lower"].mask(partial))
    return rows.drop(_secret_years(results), errors="ignore")


def banana_seasons(results: Results) -> Markdown:
    seasons, rows = shown_seasons(results), []
    for year, weeks in shown_weeks(results).groupby("year"):
        partial = weeks["withheld"].any()
        totals = [
            number(weeks[column].sum()) + "†" * int(partial) for column in ("catch_t", "boat_days")
        ]
        if partial and not weeks["boat_days"].sum():
            totals = [WITHHELD] * 2
        if year not in seasons.index:
            estimates = [WITHHELD, "–", "–"]
        elif (own := seasons.loc[year])["status"] in _NO_ESTIMATE:
            estimates = [_NO_ESTIMATE[own["status"]], "–", "–"]
        else:
            estimates = [
                f"{significant(own['biomass_t'])} ({significant(own['biomass_se'], 2)})",
                f"{'Up' if pd.isna(own['lower']) else significant(own['lower'])} to "
                f"{significant(own['upper'])}",
                f"{significant(1000 * own['catchability'])} "
                f"({significant(1000 * own['catchability_se'], 2)})",
            ]
        rows.append([year, *totals, *estimates])
    header = ["Year", "Catch (t)", "Boat days", "Starting biomass (t)", "Interval", "1,000 q"]
    return table(header, rows, "lrrrrr", [2, 3, 3, 5, 5, 4])


def banana_closures(results: Results) -> Markdown:
    weeks, rows = shown_weeks(results), []
    last = weeks[weeks["boat_days"] > 0].groupby("year")["week"].max()
    # Whether a withheld week was under the trigger is withheld too.
    first_hidden = weeks[weeks["withheld"]].groupby("year")["week"].min()
    for row in results["banana/closures"].itertuples():
        cells = [number(row.week_under, absent="No week"), number(row.closed_from)]
        if row.year in first_hidden and (
            pd.isna(row.week_under) or first_hidden[row.year] <= row.week_under
        ):
            cells = [WITHHELD] * 2
        trigger = number(row.trigger_kg_per_day, absent="No rate pays")
        rows.append([row.year, trigger, *cells, number(last.get(row.year))])
    header = [
        "Year",
        "Trigger (kg a day)",
        "First week under",
        "Closes from week",
        "Last week fished",
    ]
    return table(header, rows, "lrrrr", [2, 4, 4, 4, 4])


def banana_regressions(results: Results) -> Markdown:
    rows = [
        [_TERMS[row.term], significant(row.estimate), significant(row.se, 2)]
        for row in results["banana/regressions"].itertuples()
    ]
    return table(["", "Estimate", "SE"], rows, "lrr", [12, 2, 2])


def banana_outlook(results: Results) -> Markdown:
    seasons = shown_seasons(results, "banana/outlook").sort_values("net_revenue")
    columns = ["biomass_t", "boat_days", "catch_t", "price_per_kg", "net_revenue"]
    chosen = {"Mean": seasons[columns].mean()}
    if len(seasons):
        chosen = {f"Poorest, as {seasons.index[0]}": seasons.iloc[0], **chosen}
        chosen[f"Best, as {seasons.index[-1]}"] = seasons.iloc[-1]
    rows = [
        [
            label,
            *(number(row[column]) for column in columns[:3]),
            number(row["price_per_kg"], 2),
            number(row["net_revenue"] / _MILLION, 1),
        ]
        for label, row in chosen.items()
    ]
    header = ["Season", "Starting biomass (t)", "Boat days", "Catch (t)", "Price a kg"]
    return table([*header, "Net revenue (millions)"], rows, "lrrrrr", [4, 4, 3, 3, 3, 4])


def banana_included(results: Results) -> Markdown:
    """One column for the advice, if it includes the season, and one for each such scenario."""
    year, cases = results.year + 1, {}
    if results.has("optimum/banana"):
        cases["The advice"] = [results[f"optimum/{n}"] for n in ("banana", "effort", "value")]
    if results.has("thresholds/banana"):
        for name in results["thresholds/banana"]["scenario"].unique():
            own = [results[f"thresholds/{n}"] for n in ("banana", "scenarios")]
            own.insert(1, results.scenario_effort())
            if name != BASE_CASE:
                cases[spelt(name)] = [t[t["scenario"] == name] for t in own]
    labels = {
        "net_revenue": f"Net revenue of the {results.settings['species'].group} prawn season",
        "banana_net_revenue": "Mean net revenue of the banana prawn season",
        "fixed_costs": "All fixed costs",
        "profit": "Expected profit",
        "lowest_profit": "Profit in the poorest banana prawn season",
        "highest_profit": "Profit in the best",
    }
    columns = []
    for accounts, effort, value in cases.values():
        now = accounts.set_index("year").loc[year]
        columns.append(
            [
                number(
                    effort.loc[effort["year"] == year, "boat_days"].sum(min_count=1), 0, WITHHELD
                ),
                *(number(now[name] / _MILLION, 1) for name in labels),
                percent(now["chance_of_loss"]),
                number(value["npv"].item() / _MILLION, 1),
            ]
        )
    names = ["TAE (boat days)", *labels.values(), "Seasons that bring a loss"]
    rows = zip([*names, "Net present value of all years"], *columns, strict=True)
    return table([f"In {year}", *cases], rows, "l" + "r" * len(cases), [8, *[4] * len(cases)])


TABLES = (banana_seasons, banana_closures, banana_regressions, banana_outlook, banana_included)
