"""The report's tables of a replay beside a fit, and of both beside published figures."""

from typing import Any

import numpy as np
import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import (
    QUANTITIES,
    Markdown,
    difference,
    number,
    quantity_name,
    significant,
    table,
    with_span,
)

BASES = {"replay": "Replay", "fit": "Fit"}
# A quantity that is published for at least so many years is also compared as a whole.
FEWEST_IN_SERIES = 5
_SIDE_BY_SIDE = (
    "k_t",
    "b_mey",
    "b_current",
    "b_over_bmsy",
    "f_reference",
    "tae",
    "tae_by_projection",
    "predicted_catch",
)


def _with_range(value: float, lower: float, upper: float, ranged: bool = True) -> str:
    text = significant(value, 2 if 0.1 <= abs(value) < 1 else 3)
    decimals = len(text.partition(".")[2])
    return with_span(value, lower, upper, lambda x: number(x, decimals)) if ranged else text


def _disclosed(results: Results, figures: pd.DataFrame) -> pd.DataFrame:
    """Without ours where it is a year's whole catch or CPUE over a figure that is shown."""
    direct = figures["quantity"].str.match(r"e_msy\.|fished_proportion$|f_over_f_reference$")
    hidden = direct & figures["year"].isin(results.partial_years(drawn=True))
    blank = figures[["ours", "lower", "upper", "relative_difference"]].mask(hidden, axis=0)
    return figures.assign(**blank, verdict=figures["verdict"].mask(hidden, "not_available"))


def _compared(results: Results) -> dict[str, pd.DataFrame]:
    """Our figures by their column's heading, with those that give the advice first."""
    if not results.has("comparison/beside"):
        return {"Ours": _disclosed(results, results["comparison/figures"])}
    names = list(BASES.values())[:: 1 if results.replayed else -1]
    tables = results["comparison/figures"], results["comparison/beside"]
    return {name: _disclosed(results, own) for name, own in zip(names, tables, strict=True)}


def _name(figure: Any) -> str:
    return quantity_name(figure.quantity) + ("" if pd.isna(figure.year) else f", {figure.year}")


def _true(figure: Any) -> str:
    """In bold if our interval misses it."""
    if figure is None:
        return "–"
    text, slack = _with_range(figure.published, np.nan, np.nan), 1e-4 * abs(figure.published)
    missed = figure.published < figure.lower - slack or figure.published > figure.upper + slack
    return Markdown(f"**{text}**") if missed else text


def comparison(results: Results) -> Markdown:
    compared, tuned, rows = _compared(results), results.settings["comparison"].tuned_to, []
    truth = results["comparison/truth"] if results.has("comparison/truth") else None
    true = {_name(row): row for row in ([] if truth is None else truth.itertuples())}
    for own in zip(*(figures.itertuples() for figures in compared.values()), strict=True):
        f, ranged = own[0], pd.notna([own[0].published_lower, own[0].published_upper]).any()
        row = [
            _name(f) + " ‡" * (f.quantity in tuned),
            f.source,
            _with_range(f.published, f.published_lower, f.published_upper),
        ]
        for ours in own:
            gap = difference(1 + ours.relative_difference, 1)
            row += [
                _with_range(ours.ours, ours.lower, ours.upper, ranged or bool(true)),
                Markdown(f"**{gap}**") if ours.verdict == "disagrees" else gap,
            ]
        rows.append(row + [_true(true.get(_name(f)))] * bool(true))
    published = set(map(_name, results["comparison/figures"].itertuples()))
    for name, f in true.items():
        if name not in published:
            ours = _with_range(f.ours, f.lower, f.upper)
            rows.append([name, "–", "–", ours, *["–"] * (2 * len(compared) - 1), _true(f)])
    header = ["Quantity", "Source", "Published", *(h for name in compared for h in (name, "Gap"))]
    widths = [13, 8, 7]
    for own in compared.values():
        widths += [7 if own["lower"].notna().any() else 4, 3]
    if true:
        header, widths = (
            [*header, "Truth"],
            [12, 5, 5, *(width + 3 * (width > 4) for width in widths[3:]), 3],
        )
    return table(header, rows, "ll" + "r" * (len(header) - 2), widths)


def compared_series(results: Results) -> Markdown:
    compared, rows = _compared(results), []
    for quantity, published in results["comparison/figures"].groupby("quantity", sort=False):
        if published["year"].nunique() >= FEWEST_IN_SERIES:
            gaps = (own.loc[published.index, "relative_difference"] for own in compared.values())
            errors = (number(100 * np.sqrt((gap**2).mean()), 1) + "%" for gap in gaps)
            rows.append([quantity_name(quantity), len(published), *errors])
    return table(["Quantity", "Figures", *compared], rows, "lr" + "r" * len(compared))


def replay_beside_fit(results: Results) -> Markdown:
    figures = results["replay/figures"]
    figures = figures[figures["year"].isna()].set_index(["basis", "quantity"])
    rows = [
        [
            QUANTITIES[quantity],
            *(
                _with_range(*figures.loc[(basis, quantity), ["value", "lower", "upper"]])
                if (basis, quantity) in figures.index
                else "–"
                for basis in BASES
            ),
        ]
        for quantity in _SIDE_BY_SIDE
    ]
    return table(["", "Replay", f"Fit, with its {results.interval_label}"], rows, "lrr", [7, 3, 5])


TABLES = (comparison, compared_series, replay_beside_fit)
GLOBALS = {"fewest_in_series": FEWEST_IN_SERIES}
