"""The series of all the inputs, each as a table of its seasons."""

from calendar import month_abbr
from dataclasses import dataclass

import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, JANUARY_TO_DECEMBER, FishingYear
from prawnstock.engine.tables import TABLES, Notes
from prawnstock.engine.wording import listed, nearest, quoted
from prawnstock.errors import InputError, SettingsError
from prawnstock.inputs.climate import note_missing_code
from prawnstock.review.environment.settings import GradedSeries, ReportCardSettings

# The value's column, and the label, unit and summary, of the inputs that hold one series.
_SINGLE = {
    "soi": ("soi", "Southern Oscillation Index", "", "mean"),
    "rainfall": ("rainfall_mm", "Rainfall", "mm", "total"),
}


@dataclass(frozen=True)
class Series:
    """One line of the card."""

    name: str
    region: str | None
    settings: GradedSeries
    seasons: pd.DataFrame
    """By the fishing year that a season ends in, a column for each month; or one, 0, if annual."""

    def __str__(self) -> str:
        return f"{self.name} ({self.region})" if self.region else self.name

    @property
    def monthly(self) -> bool:
        return 0 not in self.seasons

    @property
    def measure(self) -> str:
        """'Nov-Apr total'."""
        if not self.monthly:
            return "Annual"
        return f"{month_names(self.settings.months)} {self.settings.summary}"

    def summarised(self, seasons: pd.DataFrame) -> pd.Series:
        """The value of each year that lacks none of these months."""
        whole = seasons.dropna()
        return whole.sum(axis=1) if self.settings.summary == "total" else whole.mean(axis=1)


def month_names(months: list[int]) -> str:
    """'Nov-Jan and Mar'."""
    runs: list[list[int]] = []
    for month in months:
        if runs and month == runs[-1][-1] % 12 + 1:
            runs[-1].append(month)
        else:
            runs.append([month])
    return listed("-".join(month_abbr[m] for m in dict.fromkeys([r[0], r[-1]])) for r in runs)


def gathered(
    environment: pd.DataFrame | None, single: dict[str, pd.DataFrame | None], notes: Notes
) -> tuple[pd.DataFrame, dict[str, dict[str, str]]]:
    """Every input's rows as those of `ingest/environment`, and the defaults of some series."""
    frames = [TABLES["ingest/environment"].empty() if environment is None else environment]
    taken, defaults = set(frames[0]["series"].str.casefold()), {}
    for given, rows in single.items():
        if rows is None:
            continue
        name, (column, label, unit, summary) = given, _SINGLE[given]
        while name in taken:
            name, label = f"{name}_input", f"{label}, own input"
        if name != given:
            notes.note(
                f"inputs.environment has a series called {given} too, so that of inputs.{given} "
                f"is called {name}."
            )
        frames.append(rows[["year", "month"]].assign(series=name, value=rows[column]))
        defaults[name] = {"label": label, "unit": unit, "summary": summary}
    rows = pd.concat(frames, ignore_index=True)
    if rows["value"].isna().all():
        raise InputError("inputs.environment has no value in any row.")
    return rows, defaults


def series_of(
    rows: pd.DataFrame,
    defaults: dict[str, dict[str, str]],
    settings: ReportCardSettings,
    notes: Notes,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> list[Series]:
    """Those that the settings name, in their order, and then the others."""
    names = {name.casefold(): name for name in sorted(set(rows["series"]))}
    wanted = []
    for key, own in settings.series.items():
        if (source := names.get((own.source or key).casefold())) is None:
            raise SettingsError(
                f"environment.series.{key}: no input has a series {quoted(own.source or key)}. "
                + nearest(own.source or key, names)
            )
        wanted.append((key, source, own))
    others = [name for name in names.values() if name not in {source for _, source, _ in wanted}]
    if settings.other_series == "grade":
        if clash := set(others) & set(settings.series):
            raise SettingsError(
                f"environment.series.{min(clash)}: that is the name of another series than its "
                "source. Choose another key."
            )
        wanted += [(name, name, GradedSeries()) for name in others]
    elif others:
        notes.note(f"In the inputs, and not graded: {listed(others)}.")

    found = []
    for key, source, own in wanted:
        usual = {"summary": "mean"} | defaults.get(source, {})
        usual |= {"label": ""} if own.source else {}
        own = own.model_copy(update={k: v for k, v in usual.items() if not getattr(own, k)})
        values = rows[rows["series"] == source]
        if source not in defaults:
            note_missing_code(values["value"], key, notes)
        monthly = own.model_copy(update={"season": fishing_year.whole})
        for region, part in values.groupby(values["region"].fillna("")):
            whole = own.season == JANUARY_TO_DECEMBER and part["month"].notna().any()
            graded = monthly if whole else own
            found.append(
                Series(key, region or None, graded, _seasons(key, part, graded, fishing_year))
            )
    return found


def _seasons(
    key: str, rows: pd.DataFrame, settings: GradedSeries, fishing_year: FishingYear
) -> pd.DataFrame:
    if rows["month"].isna().all():
        if settings.season != JANUARY_TO_DECEMBER:
            raise SettingsError(f"environment.series.{key}.season: that series has no months.")
        return rows.set_index("year")["value"].to_frame(0).sort_index().dropna()
    month = rows["month"].astype(int)
    rows = rows.assign(
        month=month, year=fishing_year.ending(rows["year"], month, settings.season[1])
    )
    wide = rows.pivot(index="year", columns="month", values="value")
    return wide.reindex(columns=settings.months).dropna(how="all")
