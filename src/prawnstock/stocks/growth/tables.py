"""Tables of growth from length frequencies."""

import math
from datetime import date, timedelta
from functools import partial

import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, number, percent, span, spelt, table, with_interval

METHODS = {"elefan": "ELEFAN", "cohort": "Cohort model"}
SEXES = {"female": "Females", "male": "Males", "all": "All animals"}
_FIT = ["sex", "method", "curve"]


def _name(sex: str, method: str, curve: str) -> list[str]:
    return [spelt(sex), f"{METHODS[method]}, {curve}"]


def _day(fraction: float) -> str:
    day = date(2001, 1, 1) + timedelta(int(365 * (fraction % 1)))
    return f"{day.day} {day:%b}"


def growth_estimates(results: Results) -> Markdown:
    rows = []
    for fit, own in results["growth/curves"].groupby(_FIT, sort=False):
        by_name = own.set_index("parameter")
        rows.append(
            [
                *_name(*fit),
                with_interval(by_name.loc["linf"], partial(number, decimals=1)),
                with_interval(by_name.loc["k"], partial(number, decimals=2)),
                _day(by_name.loc["anchor", "value"]),
                number(by_name.loc["phi_prime", "value"], 2),
            ]
        )
    for given in results["growth/published"].itertuples():
        anchor = "–" if pd.isna(given.anchor) else _day(given.anchor)
        shown = [number(given.linf, 1), number(given.k, 2), anchor]
        rows.append(
            [spelt(given.sex), given.source, *shown, number(math.log10(given.k * given.linf**2), 2)]
        )
    header = ["Sex", "Curve", "L∞ (mm)", "K (a year)", "Anchor", "φ′"]
    return table(header, rows, "llrrrr", [2, 6, 5, 5, 2, 2])


def growth_seasons(results: Results) -> Markdown:
    evidence = results["growth/fits"].set_index(_FIT)["log_evidence"]
    rows = []
    for fit, own in results["growth/curves"].query("curve == 'seasonal'").groupby(_FIT, sort=False):
        amplitude, when = (own.set_index("parameter").loc[n] for n in ("amplitude", "fastest"))
        gain = evidence[fit] - evidence.get((*fit[:2], "standard"), math.nan)
        rows.append(
            [
                spelt(fit[0]),
                METHODS[fit[1]],
                with_interval(amplitude, partial(number, decimals=2)),
                with_interval(when, _day),
                number(gain, 1),
            ]
        )
    header = ["Sex", "Method", "Amplitude C", "Fastest growth", "Evidence"]
    return table(header, rows, "llrrr", [2, 3, 4, 6, 2])


def growth_checks(results: Results) -> Markdown:
    rows = []
    for fit in results["growth/fits"].itertuples():
        if fit.failure:
            checks = "Failed"
        elif fit.method == "elefan":
            checks = (
                f"Rn {number(fit.rn, 3)}, over {fit.moving_average} classes; "
                f"{percent(fit.edge_share)} of resamples at an edge"
            )
        else:
            checks = (
                f"R-hat {number(fit.r_hat, 3)}; effective size {number(fit.effective_size)}; "
                f"{fit.divergences} diverged; {percent(fit.rival_share)} in other modes"
            )
        ranges = [
            span(low, high) for low, high in ((fit.linf_from, fit.linf_to), (fit.k_from, fit.k_to))
        ]
        rows.append([*_name(fit.sex, fit.method, fit.curve), *ranges, checks])
    header = ["Sex", "Curve", "Range of L∞", "Range of K", "Checks"]
    return table(header, rows, "lllll", [2, 4, 3, 3, 7])


TABLES = (growth_estimates, growth_seasons, growth_checks)
