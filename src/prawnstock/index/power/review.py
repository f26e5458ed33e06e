"""What drives a fishing-power series, how well its model fits, and other series beside it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtri

from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.errors import FitError, TrustError
from prawnstock.index.power.fishing import Fishing
from prawnstock.index.power.influence import Influence
from prawnstock.index.power.model import CatchModel, fit_model
from prawnstock.index.power.series import length_terms, power_of
from prawnstock.index.power.settings import PowerReviewSettings, PowerSettings
from prawnstock.numerics.regression.uncertainty import averaging

SPREAD, SEARCH = "spread within the fleet", "search"
_RESIDUAL_GROUPS, _QUANTILES = 20, 199


def review_power(
    series: pd.DataFrame,
    fishing: Fishing | None,
    power: PowerSettings,
    settings: PowerReviewSettings,
    secrecy: ConfidentialitySettings,
) -> Tables:
    """The `power_review/` tables. A series that was made elsewhere has only the filling study."""
    notes, frames = Notes(), {"filling": filling_study(series, settings.filling_windows)}
    if fishing and power.terms:
        model = fit_model(fishing, power, Notes())
        private = {"vessel"} | (set(fishing.covariates) - {*fishing.spatial, *settings.show_levels})
        frames |= Influence(model, power, private, secrecy, fishing.boat_days).tables()
        frames |= {
            "contributions": contributions(model, power, fishing.of_trips),
            "residuals": residuals(model),
        }
    others = [TABLES["power_review/series"].empty()]
    of_trips = bool(fishing and fishing.of_trips)
    for name, changes in settings.series.items() if fishing else ():
        other, own_notes = changes.applied_to(power), Notes()
        try:
            model = fit_model(fishing, other, own_notes)  # type: ignore[arg-type]
            table = power_of(model, other.base_year, other.interval_level, of_trips).table
        except (FitError, TrustError) as error:
            notes.note(f"The series {name} could not be estimated. {error}")
            continue
        for message in own_notes.table().query("level == 'caution'")["message"]:
            notes.note(f"In the series {name}: {message}")
        table = table.rename(columns={"fishing_power": "value"})[["value", "lower", "upper"]]
        others.append(table.reset_index(names="year").assign(series=name))
    return whole_stage("power_review", **frames, series=pd.concat(others), notes=notes.table())


def contributions(
    model: CatchModel, settings: PowerSettings, of_trips: bool = False
) -> pd.DataFrame:
    """Each efficiency term's geometric mean effect against the base year.

    Fishing power is an arithmetic mean, so a widening gap between boats adds a factor of its own.
    """
    part = model.harvest
    series = power_of(model, settings.base_year, settings.interval_level, of_trips).table
    means = (
        averaging(model.year_groups, model.effort, len(series)) @ part.design.columns
    ).toarray()
    effects = pd.DataFrame(
        (means - means[model.years.index(settings.base_year)]) * part.coefficients
    )
    labels, gear = part.design.each(lambda block: block.term.label), part.design.efficiency
    logs = effects.T[gear].groupby(labels[gear], sort=False).sum().T.set_axis(series.index)
    for label in length_terms(model)[:1] if of_trips else ():
        lengths = averaging(model.year_groups, model.effort, len(series)) @ np.log(model.effort)
        logs[label] -= lengths - lengths[model.years.index(settings.base_year)]
    if model.search:
        logs.insert(
            logs.shape[1], SEARCH, np.log(series["fishing_power"] / series["harvest"]), True
        )
    spread = np.log(series["fishing_power"]) - logs.sum(axis=1)
    logs.insert(logs.shape[1], SPREAD, spread, True)
    return (
        np.exp(logs)
        .melt(var_name="term", value_name="factor", ignore_index=False)
        .reset_index(names="year")
    )


def residuals(model: CatchModel) -> pd.DataFrame:
    """Standardised deviance residuals in groups, so that no single day is shown."""
    part = model.harvest
    fitted, y = part.fitted, part.response
    deviance = fitted.family.deviance(y, fitted.eta).clip(min=0)
    residual = pd.Series(np.sign(fitted.scores) * np.sqrt(deviance / max(fitted.scale, 1e-300)))

    def quartiles(groups: np.ndarray) -> pd.DataFrame:
        table = residual.groupby(groups).quantile([0.25, 0.5, 0.75]).unstack()
        return table.set_axis(["lower", "value", "upper"], axis=1).reset_index(names="at")

    def group_means(values: np.ndarray) -> np.ndarray:
        count = int(np.clip(values.size // 20, 1, _RESIDUAL_GROUPS))
        groups = pd.Series(values).rank(method="first").sub(1).mul(count) // values.size
        return pd.Series(values).groupby(groups).transform("mean").to_numpy()

    count = min(_QUANTILES, y.size // 5)
    levels = np.arange(1, count + 1) / (count + 1)
    by_year = quartiles(model.days["year"].to_numpy()[part.rows])
    frames = {
        "fitted": quartiles(group_means(fitted.eta)),
        "year": by_year[by_year["at"].isin(model.years)],
        "normal": pd.DataFrame({"at": ndtri(levels), "value": np.quantile(residual, levels)}),
    }
    if search := model.search:
        chance = group_means(search.fitted.family.mean(search.fitted.eta))
        observed = pd.Series(search.response).groupby(chance).mean()
        frames["chance"] = observed.rename_axis("at").reset_index(name="value")
    return pd.concat(frame.assign(against=name) for name, frame in frames.items())


def filling_study(series: pd.DataFrame, windows: Sequence[int]) -> pd.DataFrame:
    """Each year as it would be filled in if the model were run only every second year.

    The year before is then known, and so are all earlier ones, since each run gives a whole series
    (Plagányi et al. 2022, revision, 5.2).
    """
    known = series.set_index("year")["fishing_power"].where(series["basis"].to_numpy() != "carried")
    frames = []
    for window in sorted({0, *windows}):
        slope = known.diff(window) / max(window, 1)
        table = {"window": window, "estimated": known, "filled": (known + slope).shift()}
        frames.append(pd.DataFrame(table).dropna())
    table = pd.concat(frames).reset_index()
    # Windows can be compared only on the years that all of them reach.
    table = table[table.groupby("year")["window"].transform("size") == table["window"].nunique()]
    return table.assign(
        parity=np.where(table["year"] % 2, "odd", "even"),
        error=table["filled"] / table["estimated"] - 1,
    )
