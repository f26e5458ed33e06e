"""Check the logbook against landings and vessel monitoring (Jarrett et al. 2023, factsheet 13)."""

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.tables import Notes, Tables, stage_tables
from prawnstock.engine.wording import counted, few_or_roughly, year_ranges
from prawnstock.inputs.effort import days_of, has_trips
from prawnstock.inputs.reconcile.settings import ReconcileSettings

EARTH_RADIUS_KM = 6371.0
# Steaming and sheltering may explain this share, or this many, of a year's days in the region.
MOST_UNLOGGED, FEW_DAYS = 0.2, 5
_VESSEL_YEAR = ["vessel", "year"]
_VESSEL_DAY = ["vessel", "date"]


def reconcile(
    logbook: pd.DataFrame,
    landings: pd.DataFrame | None,
    positions: pd.DataFrame | None,
    settings: ReconcileSettings,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Tables:
    """The `reconcile/` tables. Each check covers only the years that its records do."""
    notes = Notes()
    return stage_tables(
        "reconcile",
        landings=None
        if landings is None
        else _against_landings(logbook, landings, settings, notes),
        positions=None
        if positions is None
        else _against_positions(logbook, positions, settings, fishing_year, notes),
        notes=notes.table(),
    )


def scale_to_landings(logbook: pd.DataFrame, landings: pd.DataFrame | None) -> pd.DataFrame:
    """The logbook with the factors of `reconcile/landings`, which are 1 unless scaling is on."""
    if landings is None:
        return logbook
    factor = logbook[_VESSEL_YEAR].merge(landings, "left")["factor"].fillna(1.0)
    return logbook.assign(catch_kg=logbook["catch_kg"] * factor.to_numpy())


def monitored_days(
    logbook: pd.DataFrame,
    positions: pd.DataFrame,
    years: np.ndarray,
    coverage: np.ndarray,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> pd.DataFrame:
    """By year, the vessels' days that were `monitored` in the region, and those `unmonitored`.

    The latter are logged in the region and have no position anywhere, so that a gap in the
    monitoring hides no fishing. They are raised by the share of the fishing that was logged.
    """
    seen = positions.groupby(_VESSEL_DAY, as_index=False)["in_region"].any()
    logged = logbook[logbook["in_region"]].reset_index(drop=True)
    found = _possible_dates(logged).merge(seen)["row"].value_counts()
    unseen = (days_of(logged) - found.reindex(logged.index, fill_value=0)).clip(lower=0)

    def by_year(days: pd.Series, dates: pd.Series) -> pd.Series:
        return days.groupby(fishing_year.of(dates)).sum().reindex(years, fill_value=0)

    return pd.DataFrame(
        {
            "monitored": by_year(seen["in_region"], seen["date"]),
            "unmonitored": by_year(unseen, logged["date"]) / coverage,
        }
    ).rename_axis(None)


def _possible_dates(logbook: pd.DataFrame) -> pd.DataFrame:
    """Each `row`'s vessel and date. A trip's date may be its first or its last, so it has every
    date within its length of that one.
    """
    lengths = days_of(logbook).to_numpy()
    reach = np.where(lengths > 1, np.ceil(lengths), 0).astype(int)
    counts = 2 * reach + 1
    at = np.repeat(np.arange(len(logbook)), counts)
    offsets = np.arange(at.size) - (counts.cumsum() - reach - 1)[at]
    dates = logbook[_VESSEL_DAY].iloc[at].reset_index(names="row")
    return dates.assign(date=dates["date"] + offsets.astype("timedelta64[D]"))


def _against_landings(
    logbook: pd.DataFrame, landings: pd.DataFrame, settings: ReconcileSettings, notes: Notes
) -> pd.DataFrame:
    """Landings come from every area, so they are set beside all of a vessel's days."""
    covered = logbook[logbook["year"].isin(landings["year"])]
    logged = covered.groupby(_VESSEL_YEAR)["catch_kg"].sum().reset_index(name="logged_kg")
    table = logged.merge(landings, "outer")
    gap = (table["logged_kg"] - table["landed_kg"]).abs()
    table["outcome"] = np.select(
        [
            table["landed_kg"].isna(),
            table["logged_kg"].isna(),
            gap > settings.tolerance * table["landed_kg"],
        ],
        ["not_landed", "not_logged", "differs"],
        "agrees",
    )
    ratio = table["landed_kg"] / table["logged_kg"]
    scalable = ratio.between(1 / settings.max_scaling, settings.max_scaling)
    table["factor"] = ratio.where(scalable & settings.scale_to_landings, 1.0)

    if settings.scale_to_landings:
        notes.note(f"Catch is scaled to landings in {year_ranges(table['year'])}.")
        both = table.assign(scaled_kg=table["logged_kg"] * table["factor"]).groupby("year")
        moved = (both["scaled_kg"].sum() / both["logged_kg"].sum() - 1).abs()
        if len(years := moved.index[moved > settings.tolerance]):
            notes.caution(
                f"Scaling to landings moves the catch and CPUE of {year_ranges(years)} by over "
                f"{settings.tolerance:.0%}. It does not add or remove boat days, so if whole days "
                "are wrong in the logbook, that CPUE is too."
            )
        if left := (~scalable & (table["outcome"] != "agrees")).sum():
            notes.caution(
                f"Catch is left as logged for {counted(left, 'vessel-year')}, where the logbook "
                f"or the landings are missing or differ more than {settings.max_scaling:g}-fold."
            )
    elif odd := (table["outcome"] != "agrees").sum():
        notes.caution(
            f"The logbook and the landings disagree for {odd:,} of "
            f"{counted(len(table), 'vessel-year')}. Catch is used as logged."
        )
    return table


def _against_positions(
    logbook: pd.DataFrame,
    positions: pd.DataFrame,
    settings: ReconcileSettings,
    fishing_year: FishingYear,
    notes: Notes,
) -> pd.DataFrame:
    """A monitored day is `not_logged` only if it was in the region; the vessel may have steamed."""
    covered = logbook[logbook["year"].isin(fishing_year.of(positions["date"]))].reset_index(
        drop=True
    )
    dates = _possible_dates(covered)
    pairs = dates.join(covered[["latitude", "longitude"]], "row").merge(
        positions, on=_VESSEL_DAY, suffixes=("", "_seen")
    )
    pairs["distance_km"] = distance_km(
        *(pairs[axis + side] for side in ("", "_seen") for axis in ("latitude", "longitude"))
    )
    nearest = covered[_VESSEL_DAY].assign(
        distance_km=pairs.groupby("row")["distance_km"].min(),
        monitored=covered.index.isin(pairs["row"]),
    )
    logged = nearest.groupby(_VESSEL_DAY, as_index=False).max()
    logged["outcome"] = np.select(
        [~logged.pop("monitored"), logged["distance_km"] > settings.max_distance_km],
        ["not_monitored", "differs"],
        "agrees",
    )
    seen = positions.loc[positions["in_region"], _VESSEL_DAY].drop_duplicates()
    explained = pd.MultiIndex.from_frame(seen).isin(pd.MultiIndex.from_frame(dates[_VESSEL_DAY]))
    table = logged.merge(seen[~explained], "outer").fillna({"outcome": "not_logged"})
    if trips := has_trips(covered):
        notes.note(
            "A trip's dates are not known, so it is set against the monitored positions within "
            "its length of its date, before or after. It counts once, and days that were not "
            "logged go unnoticed if they are that near."
        )
    if covered["latitude"].isna().any():
        notes.note("Where the logbook has no position, only the date is set against monitoring.")
    if far := (table["outcome"] == "differs").sum():
        notes.caution(
            f"On {few_or_roughly(far, 'trip' if trips else 'boat day')} the logged position is "
            f"over {settings.max_distance_km:g} km from every monitored one. The logged one is "
            "used."
        )
    unlogged = (table["outcome"] == "not_logged").groupby(fishing_year.of(table["date"])).sum()
    share = unlogged / fishing_year.of(seen["date"]).value_counts()
    # Monitoring may start before the logbook, or run ahead of it.
    many = unlogged[unlogged > FEW_DAYS].loc[logbook["year"].min() : logbook["year"].max()]
    if len(years := many.index.intersection(share.index[share > MOST_UNLOGGED])):
        notes.caution(
            f"In {year_ranges(years)}, over {MOST_UNLOGGED:.0%} of the days on which a vessel was "
            "seen in the region are not in the logbook. If it fished, catch and effort are too low."
        )
    return table


def distance_km(
    lat_a: pd.Series, lon_a: pd.Series, lat_b: pd.Series, lon_b: pd.Series
) -> pd.Series:
    """Great-circle distance between positions in degrees."""
    north, east = np.radians(lat_b - lat_a), np.radians(lon_b - lon_a)
    across = np.cos(np.radians(lat_a)) * np.cos(np.radians(lat_b))
    return (
        2
        * EARTH_RADIUS_KM
        * np.arcsin(np.sqrt(np.sin(north / 2) ** 2 + across * np.sin(east / 2) ** 2))
    )
