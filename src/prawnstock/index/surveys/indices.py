"""Stratified indices of abundance from survey trawls (after Jarrett et al. 2023, factsheet 4)."""

from collections import defaultdict

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.engine.wording import counted, listed, year_ranges
from prawnstock.errors import InputError
from prawnstock.index.surveys.fishery import Rates, compared
from prawnstock.index.surveys.settings import SurveyIndexSettings
from prawnstock.index.surveys.stratified import stratified, stratum_means
from prawnstock.index.surveys.trawls import densities, named_surveys, strata_of
from prawnstock.numerics.cells import cell_centre


def index_surveys(
    trawls: pd.DataFrame,
    strata: pd.DataFrame,
    settings: SurveyIndexSettings,
    rates: Rates | None = None,
    assessment_year: int | None = None,
) -> Tables:
    """The `surveys/` tables. The year after the assessment's is kept, for its recruits."""
    notes = Notes()
    trawls = named_surveys(trawls, "survey_trawls", settings)
    strata = named_surveys(strata, "survey_strata", settings)
    if assessment_year and (late := trawls["year"] > assessment_year + 1).any():
        if late.all():
            raise InputError("inputs.survey_trawls starts after calendar.assessment_year.")
        notes.note(
            f"The surveys of {year_ranges(trawls['year'][late])} are left out, as over a year "
            "after the assessment year."
        )
        trawls = trawls[~late]
    every = densities(trawls, settings, notes)
    found: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for survey, own in trawls.groupby("survey"):
        area, years = strata_of(survey, own, strata, notes), np.unique(own["year"])
        for name in settings.species:
            counts = every[(every["survey"] == survey) & (every["species"] == name)]
            means = stratum_means(counts, settings.min_reference_years)
            whole, regions = stratified(means, area, years, settings)
            for table, frame in {"indices": whole, "regions": regions, "strata": means}.items():
                found[table].append(frame.assign(survey=survey, species=name))
    frames = {table: pd.concat(own, ignore_index=True) for table, own in found.items()}
    _note_gaps(frames, settings, notes)
    frames["maps"] = _maps(every, trawls, settings.map_degrees, notes)
    frames |= compared(frames["indices"], rates or {}, settings, notes)
    return whole_stage("surveys", **frames, notes=notes.table())


def _note_gaps(frames: Tables, settings: SurveyIndexSettings, notes: Notes) -> None:
    def tell(rows: pd.DataFrame, sentence: str, place: str = "") -> None:
        """One sentence for all the species of which it holds."""
        alike = defaultdict(list)
        for (survey, name), own in rows.groupby(["survey", "species"]):
            when = year_ranges(own["year"])
            if place:
                places = own.groupby(place)["year"]
                when = "; ".join(f"{where} in {year_ranges(years)}" for where, years in places)
            alike[survey, when].append(name)
        for (survey, when), names in alike.items():
            of = "" if len(names) == len(settings.species) else f", for {listed(names)}"
            notes.note(f"In the {survey} survey{of}, {sentence}: {when}.")

    whole, regions, strata = (frames[name] for name in ("indices", "regions", "strata"))
    counted_in = whole.loc[whole["trawls"] > 0, ["survey", "species", "year"]]
    whole, regions = whole.merge(counted_in), regions.merge(counted_in)
    why = (
        f"since over {settings.max_unsampled_share:.0%} of the area had no trawl, the rest of a "
        f"gap's region caught nothing, or fewer than {settings.min_reference_years} other years "
        "can fill the gap"
    )
    known = whole["index"].notna()
    tell(whole[known & (whole["sampled_share"] < 1)], "part of the overall index is filled in")
    tell(whole[~known], f"there is no overall index, {why}")
    tell(whole[whole["index"] == 0], "none was caught, so the index is 0 and has no CV")
    tell(
        whole[(whole["index"] > 0) & whole["cv"].isna()],
        "there is no CV, since no stratum with a catch ever had two trawls",
    )
    known, trawled = regions["index"].notna(), regions["trawls"] > 0
    tell(regions[~trawled], "a region had no trawl", "region")
    tell(
        regions[known & (regions["sampled_share"] < 1)],
        "a region's strata with no trawl are filled in",
        "region",
    )
    tell(regions[trawled & ~known], f"a region has no index of its own, {why}", "region")
    tell(
        strata[(strata["trawls"] == 1) & strata["se"].notna()],
        "a stratum had one trawl, and borrows its variance",
        "stratum",
    )


def _maps(every: pd.DataFrame, trawls: pd.DataFrame, size: float, notes: Notes) -> pd.DataFrame:
    axes = ["latitude", "longitude"]
    placed = every.dropna(subset=axes)
    unplaced = every.drop(placed.index).drop_duplicates(["survey", "year", "trawl"])
    if len(placed) and len(unplaced):
        notes.note(f"With no position, and so on no map: {counted(len(unplaced), 'trawl')}.")
    if placed["longitude"].max() - placed["longitude"].min() > 180:  # either side of 180°
        placed = placed.assign(longitude=placed["longitude"] % 360)
    cells = placed.assign(
        latest=placed["year"] == placed["survey"].map(trawls.groupby("survey")["year"].max()),
        **cell_centre(placed[axes], size),
    )
    return cells.groupby(["survey", "species", "latest", *axes], as_index=False)["density"].mean()
