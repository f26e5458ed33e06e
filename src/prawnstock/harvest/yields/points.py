"""Stock-recruit curves, MSY from the seasonal equilibrium, and Emsy (Turnbull 2019)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.errors import FitError, SettingsError
from prawnstock.harvest.yields.doubts import about_points
from prawnstock.numerics.units import KG_PER_T
from prawnstock.stocks.delay_difference import (
    CURVES,
    STILL_RISING_F,
    DelaySubject,
    Draws,
    effort_pattern,
    recruits_by,
    reference_points,
)
from prawnstock.stocks.series import Series

RUNNING_MEANS = (1, 3, 5)


def estimate_yields(subject: DelaySubject | None, assessment: Mapping[str, pd.DataFrame]) -> Tables:
    """The `yields/` tables, from `assessment/state` and `covariance`."""
    notes = Notes()
    if subject is None:
        return whole_stage("yields")
    series, settings, paired = subject.series, subject.settings.yields, subject.paired
    frames = effort_regression(series)
    try:
        draws = Draws.of(subject, assessment, settings.draws)
    except FitError as too_few:
        notes.caution(str(too_few))
        return whole_stage("yields", **frames, notes=notes.table())
    (spawners, recruits), pattern, points = draws.pairs, effort_pattern(subject, draws.best), []
    for kind in CURVES:
        curve = draws.curve(kind)
        values = reference_points(
            subject.model, kind, curve.alpha, curve.beta, draws.past.shares, pattern
        )
        with np.errstate(invalid="ignore", divide="ignore"):
            last_t = draws.past.biomass_t[:, -1]
            values |= {
                "b_msy_over_b0": values["b_msy"] / values["b_0"],
                "b_over_bmsy": last_t / values["b_msy"],
                "b_over_b0": last_t / values["b_0"],
                "alpha": curve.alpha,
                "beta": curve.beta,
            }
        if (boundless := (curve.beta[1:] <= 0).mean()) > (1 - settings.interval_level) / 2:
            notes.caution(
                f"In {boundless:.0%} of draws the {kind.replace('_', '-').title()} curve does "
                f"not level off, so its MSY has no upper limit."
            )
        if values["f_msy"][0] > STILL_RISING_F:
            notes.caution(
                f"With the {kind.replace('_', '-').title()} curve, yield goes on rising with "
                f"fishing, so BMSY and the status against it are not determined."
            )
        points += [
            {"curve": kind, "quantity": name, **_spread(own, settings.interval_level)}
            for name, own in values.items()
        ]
    table = pd.DataFrame(points).replace([np.inf, -np.inf], np.nan)
    for kind, own in table.groupby("curve"):  # the advice makes cautions of its own curve's
        for doubt in about_points(own, settings.interval_level):
            notes.note(f"By the {kind.replace('_', '-').title()} curve: {doubt}")
    best = table.set_index(["curve", "quantity"])["estimate"]
    pairs = pd.DataFrame(
        {
            "year": series.years[paired],
            "spawners_millions": spawners[0],
            "recruits_millions": recruits[0],
        }
    )
    grid = np.linspace(0, 1.3 * spawners[0].max(), 60)
    lines = (
        pd.DataFrame(
            {
                "curve": k,
                "spawners_millions": grid,
                "recruits_millions": recruits_by(k, best[k, "alpha"], best[k, "beta"], grid),
            }
        )
        for k in CURVES
    )
    if absent := sorted(set(settings.cpue_years) - set(series.annual_cpue_kg.dropna().index)):
        raise SettingsError(
            f"delay_difference.yields.cpue_years: there is no CPUE for {absent[0]}."
        )
    effort = pd.concat(
        emsy_table(series.annual_cpue_kg, msy).assign(curve=msy["curve"])
        for _, msy in table.query("quantity == 'msy'").iterrows()
    )
    return whole_stage(
        "yields",
        **frames,
        pairs=pairs,
        curves=pd.concat(lines),
        points=table,
        effort=effort,
        notes=notes.table(),
    )


def _spread(values: np.ndarray, level: float) -> dict[str, float]:
    drawn = values[1:][~np.isnan(values[1:])]
    levels = [0.5, (1 - level) / 2, (1 + level) / 2]
    found = np.quantile(drawn, levels, method="inverted_cdf") if drawn.size else [np.nan] * 3
    return dict(zip(("estimate", "value", "lower", "upper"), (values[0], *found), strict=True))


def emsy_table(
    cpue_kg: pd.Series, msy: Mapping[str, float], means: tuple[int, ...] = RUNNING_MEANS
) -> pd.DataFrame:
    """MSY over each year's standardised CPUE and over its running means, in standard boat days.

    A mean leaves out the years that have no CPUE.
    """
    frames = []
    for count in means:
        rate = cpue_kg.rolling(count, 1).mean().iloc[count - 1 :].where(lambda kg: kg > 0).dropna()
        days = {column: KG_PER_T * msy[column] / rate for column in ("value", "lower", "upper")}
        frames.append(
            pd.DataFrame({"mean_years": count, "cpue_kg": rate, **days}).reset_index(names="year")
        )
    return pd.concat(frames, ignore_index=True)


def effort_regression(series: Series) -> Tables:
    """Log standardised CPUE on the square root of the previous period's boat days."""
    before, used = np.roll(series.boat_days, 1), series.used & np.roll(series.used, 1)
    used[0, 0] = False
    row, column = np.nonzero(used & (series.cpue > 0))
    points = pd.DataFrame(
        {
            "year": series.years[row],
            "period": column + 1,
            "previous_days": before[row, column],
            "cpue_kg": KG_PER_T * series.cpue[row, column],
        }
    )
    if points["previous_days"].nunique() < 3:
        return {"depletion": points}
    from scipy import stats  # slow to import, and the advice loads this module without needing it

    line = stats.linregress(np.sqrt(points["previous_days"]), np.log(points["cpue_kg"]))
    figures = [len(points), line.intercept, line.slope, line.stderr, line.rvalue**2]
    return {
        "depletion": points,
        "regression": pd.DataFrame([figures], columns=list(TABLES["yields/regression"].columns)),
    }
