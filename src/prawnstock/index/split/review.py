"""Compare species-split models by cross-validation, and map the one in use."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import expit

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.errors import FitError
from prawnstock.index.split.gam import SplitGam, deviance_explained, fit_split
from prawnstock.index.split.groups import Group
from prawnstock.index.split.samples import Samples, predictors, usable_samples
from prawnstock.index.split.settings import Smooth, SplitReviewSettings, SplitSettings, variables_in
from prawnstock.numerics.cells import cell_number
from prawnstock.numerics.normal import z_of

# The trend is drawn this far past the samples, where it is flat.
_TREND_MARGIN = pd.Timedelta(days=730)


def review_split(
    samples: pd.DataFrame,
    grid: pd.DataFrame,
    last_year: int | None,
    cell_degrees: float,
    split: SplitSettings,
    settings: SplitReviewSettings,
    bycatch: Sequence[Group] = (),
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Tables:
    """The `split_review/` tables. Every model sees the samples that all of them can use."""
    notes, of_groups = Notes(), defaultdict(list)
    tables = _review(samples, grid, last_year, cell_degrees, split, settings, notes, fishing_year)
    for group in bycatch:
        with group.named_in(notes) as own_notes:
            own = _review(
                group.samples,
                grid,
                last_year,
                cell_degrees,
                group.settings,
                settings,
                own_notes,
                fishing_year,
            )
        for name, table in own.items():
            of_groups[f"bycatch_{name}"].append(table.assign(group=group.name))
    tables |= {name: pd.concat(frames) for name, frames in of_groups.items()}
    return whole_stage("split_review", **tables, notes=notes.table())


def _review(
    samples: pd.DataFrame,
    grid: pd.DataFrame,
    last_year: int | None,
    cell_degrees: float,
    split: SplitSettings,
    settings: SplitReviewSettings,
    notes: Notes,
    fishing_year: FishingYear,
) -> Tables:
    models = {name: split.terms_of(name) for name in [*settings.models, split.model] if name}
    terms = [term for model in models.values() for term in model]
    variables = list(dict.fromkeys(["longitude", "latitude", *variables_in(terms)]))
    full = usable_samples(samples, grid, variables, last_year or np.inf, notes, fishing_year)
    sets = {"full": full}
    if split.seasons:
        sets["in_season"] = full.where(full.in_season(split.seasons))

    rows, frames = (
        [],
        {name: [TABLES[f"split_review/{name}"].empty()] for name in ("terms", "trend", "maps")},
    )
    for which, sampled in sets.items():
        for name, model in models.items():
            key, in_use = (
                {"model": name, "samples": which},
                (name, which) == (split.model, split.samples),
            )
            row = key | {"in_use": in_use, "count": len(sampled.x), "failure": ""}
            gam = None
            try:
                gam = fit_split(sampled, model)
                row |= {
                    "edf": gam.fitted.edf.sum(),
                    "scale": gam.fitted.scale,
                    "deviance_explained": gam.deviance_explained,
                }
                row |= _cross_validate(sampled, model, cell_degrees, split, settings.folds)
            except FitError as error:
                if in_use and gam is None:
                    raise
                row["failure"] = ("In cross-validation: " if gam else "") + str(error)
            rows.append(row)
            if gam is None:
                continue
            frames["terms"].append(_terms(gam).assign(**key))
            if "elapsed_days" in gam.owners:
                frames["trend"].append(_trend(gam, settings.interval_level).assign(**key))
            if in_use:
                frames["maps"].append(_maps(gam, grid, settings.map_dates, fishing_year))
    table = pd.DataFrame(rows, columns=list(TABLES["split_review/models"].columns))
    return {"models": table} | {name: pd.concat(own) for name, own in frames.items()}


def cell_folds(x: pd.DataFrame, cell_degrees: float, folds: int) -> np.ndarray:
    """Whole cells, laid out by knight's moves so that no two that share an edge share a fold."""
    east, south = (cell_number(v, cell_degrees) for v in (x["longitude"], -x["latitude"]))
    return ((east + 2 * south) % folds).to_numpy(int)


def _cross_validate(
    samples: Samples, terms: list[Smooth], cell_degrees: float, split: SplitSettings, folds: int
) -> dict[str, float]:
    """Knots, smoothness and coefficients are all found again without the fold."""
    fold, logits = cell_folds(samples.x, cell_degrees, folds), np.empty(len(samples.x))
    for held_out in np.unique(fold)[:, None] == fold:
        logits[held_out] = fit_split(samples.where(~held_out), terms).logits(samples.x[held_out])
    scores = {"held_out_deviance_explained": deviance_explained(samples, logits)}
    if len(set(samples.share[in_season := samples.in_season(split.seasons)])) > 1:
        scores["held_out_in_season"] = deviance_explained(
            samples.where(in_season), logits[in_season]
        )
    return scores


def _terms(gam: SplitGam) -> pd.DataFrame:
    by_term = pd.Series(gam.fitted.edf[1:]).groupby(gam.owners[1:], sort=False)
    return by_term.agg(size="size", edf="sum").reset_index(names="term")


def _trend(gam: SplitGam, level: float) -> pd.DataFrame:
    samples, own = gam.samples, gam.owners == "elapsed_days"
    first, last = samples.date.min(), samples.date.max()
    dates = pd.date_range(first - _TREND_MARGIN, last + _TREND_MARGIN, freq="QS")
    x = samples.x.iloc[np.zeros(len(dates), int)].assign(
        elapsed_days=(dates - pd.Timestamp(0)).days
    )
    average = np.average(gam.design(samples.x)[:, own], axis=0, weights=samples.weights)
    contrast = gam.design(x)[:, own] - average
    effect = contrast @ gam.fitted.coefficients[own]
    reach = z_of(level) * np.sqrt(
        (contrast @ gam.covariance[np.ix_(own, own)] * contrast).sum(axis=1)
    )
    table = {
        "date": dates,
        "value": expit(effect),
        "lower": expit(effect - reach),
        "upper": expit(effect + reach),
        "sampled": dates.to_period("Q").isin(samples.date.dt.to_period("Q")),
    }
    return pd.DataFrame(table)


def _maps(
    gam: SplitGam, grid: pd.DataFrame, days: list[str], fishing_year: FishingYear
) -> pd.DataFrame:
    year = fishing_year.of(gam.samples.date).max()
    dates = pd.to_datetime(
        [fishing_year.date_in(year, day.replace("02-29", "02-28")) for day in days]
    )
    cells = pd.DataFrame({"date": dates}).merge(grid[["cell", "latitude", "longitude"]], "cross")
    x = predictors(cells, grid, variables_in(gam.terms), fishing_year).dropna()
    beyond = gam.samples.do_not_reach(x.drop(columns="elapsed_days", errors="ignore"))
    return (
        cells.loc[x.index]
        .drop(columns="cell")
        .assign(proportion=gam.predict(x), extrapolated=beyond)
    )
