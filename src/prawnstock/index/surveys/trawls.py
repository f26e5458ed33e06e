"""Each trawl's density of each species, with the zeros that the file leaves out."""

import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import counted, listed, nearest, quoted, year_ranges
from prawnstock.errors import InputError
from prawnstock.index.surveys.settings import SurveyIndexSettings

_TRAWL = ["survey", "year", "trawl"]
_MOST_NAMED = 10


def named_surveys(rows: pd.DataFrame, source: str, settings: SurveyIndexSettings) -> pd.DataFrame:
    """With the surveys spelt as the settings spell them."""
    names = {name.lower(): name for name in settings.surveys}
    if unknown := sorted(set(rows["survey"].dropna()) - set(names)):
        raise InputError(
            f"inputs.{source}: the survey {quoted(unknown[0])} is not in survey_indices.surveys. "
            + nearest(unknown[0], names)
        )
    return rows.assign(survey=rows["survey"].map(names))


def strata_of(
    survey: str, trawls: pd.DataFrame, strata: pd.DataFrame, notes: Notes
) -> pd.DataFrame:
    """The survey's area, by stratum: those that are listed for it and that it ever trawled."""
    own = strata[strata["survey"].isna() | (strata["survey"] == survey)].set_index("stratum")
    if len(lost := trawls[~trawls["stratum"].isin(own.index)]):
        row = lost.iloc[0]
        known = {name.lower() for name in own.index}
        raise InputError(
            f"inputs.survey_trawls: {_place(row)} is in the stratum {quoted(row['stratum'])}, "
            "which inputs.survey_strata does not have for that survey. "
            + (nearest(row["stratum"], known) if known else "Add it.")
        )
    trawled = own.index.isin(trawls["stratum"])
    if not trawled.all():
        share = own["area_km2"][~trawled].sum() / own["area_km2"].sum()
        notes.note(
            f"The {survey} survey never trawled {_some(own.index[~trawled])}, with {share:.0%} "
            "of the listed area. Its indices are of the rest."
        )
    return own.loc[trawled, ["region", "area_km2"]]


def densities(rows: pd.DataFrame, settings: SurveyIndexSettings, notes: Notes) -> pd.DataFrame:
    """Prawns a hectare, for every trawl and species in which that species was counted."""
    names = {name.lower(): name for name in settings.species}
    _check_species(rows, names, settings, notes)
    trawls = rows.groupby(_TRAWL, as_index=False)[["stratum", "latitude", "longitude"]].first()
    rows = rows.assign(
        species=rows["species"].map(names),
        density=rows["count"] / rows["subsample"] / rows["swept_ha"],
    ).dropna(subset="species")
    recorded = rows.dropna(subset="density")[["survey", "year", "species"]].drop_duplicates()
    every = trawls.merge(recorded).merge(
        rows[[*_TRAWL, "species", "density"]], how="left", indicator=True
    )
    implied = every.pop("_merge") == "left_only"
    every.loc[implied, "density"] = 0.0
    if implied.any():
        notes.note(
            "A trawl with no row for a species is taken to have caught none: "
            f"{implied.sum():,} of {counted(len(every), 'count')}."
        )
    for name, blank in every[every["density"].isna()].groupby("species"):
        notes.note(
            f"The count of {name} is blank in {counted(len(blank), 'trawl')}, of "
            f"{year_ranges(blank['year'])}. A blank is left out, and is not a zero."
        )
    for survey, years in trawls.groupby("survey")["year"]:
        for name in settings.species:
            own = recorded[(recorded["survey"] == survey) & (recorded["species"] == name)]
            named = rows[(rows["survey"] == survey) & (rows["species"] == name)]
            if blank_years := set(named["year"]) - set(own["year"]):
                notes.note(
                    f"The {survey} survey of {year_ranges(blank_years)} has only blank counts of "
                    f"{name}, and so no index."
                )
            if unrecorded := set(years) - set(named["year"]):
                notes.note(
                    f"The {survey} survey of {year_ranges(unrecorded)} has no row for {name}, "
                    "and so no index. If it was looked for, give one row with a count of 0."
                )
    return every.dropna(subset="density")


def _check_species(
    rows: pd.DataFrame, names: dict[str, str], settings: SurveyIndexSettings, notes: Notes
) -> None:
    others = rows[rows["species"].notna() & ~rows["species"].isin(names)]
    if len(others) and settings.other_species == "stop":
        row = others.iloc[0]
        raise InputError(
            f"inputs.survey_trawls: {_place(row)} has {quoted(row['species'])}, which is not in "
            f"survey_indices.species. {nearest(row['species'], names)} To leave such species out, "
            "set survey_indices.other_species to ignore."
        )
    if absent := sorted(set(names) - set(rows.dropna(subset="count")["species"])):
        raise InputError(
            f"inputs.survey_trawls has no count of {listed(absent)}. Correct the name in the file "
            "or in survey_indices.species."
        )
    if len(others):
        notes.note(f"Caught, and not indexed: {_some(pd.Index(others['species']))}.")


def _place(row: pd.Series) -> str:
    return f"trawl {quoted(row['trawl'])} of the {row['survey']} survey of {row['year']}"


def _some(labels: pd.Index) -> str:
    names = sorted(set(labels))
    more = len(names) - _MOST_NAMED
    return listed([*names[:_MOST_NAMED], *([f"{more} more"] if more > 0 else [])])
