"""Conventional indices over a fixed grid, in several models (Jarrett et al. 2023, factsheet 8)."""

import re
from itertools import product

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import expit

from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.engine.wording import year_ranges
from prawnstock.errors import FitError
from prawnstock.index.power.fishing import Fishing
from prawnstock.index.power.formulas import without_smooths
from prawnstock.index.power.model import CatchModel, fit_model
from prawnstock.index.power.settings import IndicesSettings, PowerSettings
from prawnstock.numerics.cells import cell_number
from prawnstock.numerics.normal import z_of
from prawnstock.numerics.regression.families import Tweedie
from prawnstock.numerics.regression.uncertainty import averaging

_POSITION = ["latitude", "longitude"]


def compare_indices(
    fishing: Fishing,
    cell_degrees: float,
    power: PowerSettings,
    settings: IndicesSettings,
    secrecy: ConfidentialitySettings | None = None,
) -> Tables:
    """The `indices/` tables. A model that cannot be fitted is listed with the reason."""
    # An index for each year needs one effect for each year.
    terms = settings.terms or [
        term.model_copy(
            update={
                "formula": re.sub(
                    r"(?:C|(?:as\.)?factor)\(year_period\)|\byear_period\b",
                    "(C(year) + C(period))",
                    term.formula,
                )
            }
        )
        for term in power.terms
    ]
    forms = {"glm": without_smooths(terms), "gam": terms}
    wanted = list(dict.fromkeys(settings.forms)) if forms["glm"] != terms else ["glm"]
    rows, frames, notes = [], [TABLES["indices/series"].empty()], Notes()
    for family, form in product(dict.fromkeys(settings.families), wanted):
        key, own = {"family": family, "form": form}, Notes()
        try:
            model = fit_model(
                fishing, power.model_copy(update={"family": family, "terms": forms[form]}), own
            )
        except FitError as error:
            rows.append(key | {"failure": str(error)})
            continue
        rows.append(key | goodness(model) | {"failure": ""})
        index = grid_index(
            model,
            fishing,
            cell_degrees,
            settings.by,
            power.interval_level,
            secrecy or ConfidentialitySettings(),
            own,
        )
        frames.append(index.assign(**key))
        for message in own.table()["message"]:
            notes.note(message)
    series = pd.concat(frames, ignore_index=True)
    return whole_stage(
        "indices",
        models=pd.DataFrame(rows, columns=list(TABLES["indices/models"].columns)),
        series=series,
        creep=_creep(series),
        notes=notes.table().drop_duplicates(),
    )


def goodness(model: CatchModel) -> dict[str, float]:
    """AIC is of the catch itself, zeros included, so that it compares families."""
    harvest, search = model.harvest, model.search
    fitted, y = harvest.fitted, harvest.response
    family, edf = fitted.family, fitted.edf.sum()
    catch_kg, expected = model.catch_kg[model.usable], np.zeros(model.usable.size)
    if isinstance(family, Tweedie):
        scale = family.likeliest_scale(y, fitted.eta)[0]
        aic = 2 * (edf + 2 - family.log_likelihood(y, fitted.eta, scale))
        null = np.full(y.size, np.log(y.mean()))
        expected[harvest.rows] = np.exp(fitted.eta)
    else:
        variance = fitted.deviance / y.size
        aic = y.size * (np.log(2 * np.pi * variance) + 1) + 2 * y.sum() + 2 * (edf + 1)
        null = np.full(y.size, y.mean())
        expected = np.nan_to_num(np.exp(harvest.predict(harvest.design.columns) + variance / 2))
        if search:
            used = model.usable[search.rows]
            misfit = search.fitted.family.deviance(search.response, search.fitted.eta)[used].sum()
            aic, edf = aic + misfit + 2 * search.fitted.edf.sum(), edf + search.fitted.edf.sum()
            expected *= np.nan_to_num(expit(search.predict(search.design.columns)))
        elif (catch_kg == 0).any():
            aic = np.nan
    expected, caught = expected[model.usable], catch_kg > 0
    return {
        "rows": model.usable.sum() if search or isinstance(family, Tweedie) else y.size,
        "edf": edf,
        "tweedie_power": getattr(family, "power", np.nan),
        "aic": aic if np.isfinite(aic) else np.nan,
        "deviance_explained": 1 - fitted.deviance / family.deviance(y, null).sum(),
        "r_squared": 1 - np.mean((catch_kg - expected) ** 2) / catch_kg.var(),
        "log_mse": np.mean(np.log(catch_kg[caught] / expected[caught]) ** 2),
    }


def grid_index(
    model: CatchModel,
    fishing: Fishing,
    cell_degrees: float,
    by: str,
    level: float,
    secrecy: ConfidentialitySettings,
    notes: Notes,
) -> pd.DataFrame:
    """The mean prediction over every place ever fished, for the whole area and each region."""
    places, regions = _places(model, fishing, cell_degrees, by)
    grid = places.merge(pd.Series(model.years, name="year"), "cross")
    boats = grid.assign(year=model.years[0] if model.years else 0)
    x = model.harvest.design.at(grid, boats)
    expected, slopes = np.exp(model.harvest.predict(x)), [(x, model.harvest)]
    if model.search:
        z = model.search.design.at(grid, boats)
        chance = expit(model.search.predict(z))
        expected = np.where(chance == 0, 0.0, expected * chance)
        slopes.append((sparse.diags_array(np.nan_to_num(1 - chance)) @ z, model.search))

    count, frames = len(model.years), []
    year = np.tile(np.arange(count), len(places))
    whole = model.whole.assign(days=fishing.boat_days[model.whole.index])
    fished_in = fishing.rows.loc[model.whole.index, by].astype("str")
    for region in [None, *sorted(set(regions.dropna()))] if regions.nunique() > 1 else [None]:
        groups = year if region is None else np.where(np.repeat(regions == region, count), year, -1)
        by_year = (whole if region is None else whole[fished_in == region]).groupby("year")
        totals = by_year.agg(
            catch_kg=("catch_kg", "sum"),
            effort=("effort", "sum"),
            days=("days", "sum"),
            vessels=("vessel", "nunique"),
        )
        totals = totals.reindex(model.years)
        nominal = (totals["catch_kg"] / totals["effort"]).to_numpy()
        index = averaging(groups, np.ones(year.size), count) @ expected
        index[nominal == 0] = np.nan_to_num(index[nominal == 0])  # only zeros, and no year effect
        if not (known := np.isfinite(index)).all():
            notes.note(
                f"There is no index of {region or 'the whole area'} for "
                f"{year_ranges(np.array(model.years)[~known])}: a term needs fishing at a place or "
                "season that had none."
            )
        known &= ~secrecy.withholds(totals["days"], totals["vessels"]).to_numpy()
        if not (index[known].sum() > 0 and np.isfinite(nominal[known]).any()):
            continue
        shares = averaging(groups, np.nan_to_num(expected), count)[known]
        index, nominal, variance = index[known], nominal[known], 0.0
        for design, part in slopes:
            slope = (shares @ design).toarray()
            slope -= index @ slope / index.sum()
            variance += (slope @ part.covariance * slope).sum(axis=1)
        factor = np.exp(z_of(level) * np.sqrt(np.clip(variance, 0, 100)))
        index, nominal = index / index.mean(), pd.Series(nominal).replace(np.inf, np.nan)
        power = (nominal / np.where(index > 0, index, np.nan)).where(nominal > 0)
        table = {
            "region": region,
            "year": np.array(model.years)[known],
            "value": index,
            "lower": index / factor,
            "upper": index * factor,
            "nominal": nominal / nominal.mean(),
            "fishing_power": power / power.bfill().iloc[0],
        }
        frames.append(pd.DataFrame(table))
    return pd.concat([TABLES["indices/series"].empty().drop(columns=["family", "form"]), *frames])


def _places(
    model: CatchModel, fishing: Fishing, cell_degrees: float, by: str
) -> tuple[pd.DataFrame, pd.Series]:
    """One row for each place, with a standard vessel in a typical season, and its region."""
    days = model.days[model.usable]
    rows = fishing.rows.loc[days.index]
    keys = [rows[by], rows["region"]]
    if "cell" in rows and rows["cell"].notna().all():
        keys.append(rows["cell"])
    else:
        keys += [cell_number(rows[axis], cell_degrees) for axis in _POSITION]
    place = rows.groupby(keys, dropna=False).ngroup()
    spatial = [name for name in days if name in ("region", "cell", *_POSITION, *fishing.spatial)]
    places = days[["year", *spatial]].groupby(place).first().drop(columns="year")
    for axis in set(_POSITION) & set(spatial):
        places[axis] = days[axis].groupby(place).mean()
    others = days.drop(columns=["year", *spatial])
    # A vessel or month that never failed to catch would have a chance of 1 in every year.
    if model.search and (uncertain := model.search.rows[model.usable]).any():
        others = others[uncertain]
    typical = {name: _typical(values) for name, values in others.items()}
    return places.assign(**typical), rows[by].astype("str").groupby(place).first()


def _typical(values: pd.Series) -> object:
    """The commonest label, code or month, or else a middle value that was really seen."""
    if pd.api.types.is_numeric_dtype(values) and values.nunique() > 12:
        return values.quantile(0.5, interpolation="lower")
    return values.mode().iloc[0]


def _creep(series: pd.DataFrame) -> pd.DataFrame:
    """`simple` is the workshop's: the whole rise over the number of years, both ends counted."""
    by_index = series.dropna(subset="fishing_power").groupby(
        ["family", "form", "region"], dropna=False, sort=False
    )
    table = by_index.agg(
        first_year=("year", "first"),
        last_year=("year", "last"),
        fishing_power=("fishing_power", "last"),
    ).query("last_year > first_year")
    span, power = table["last_year"] - table["first_year"], table["fishing_power"]
    return table.assign(
        simple=(power - 1) / (span + 1), compound=power ** (1 / span) - 1
    ).reset_index()
