"""The lengths and tags that the growth curve is fitted to."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from prawnstock.engine.tables import TABLES, Notes
from prawnstock.engine.wording import counted, listed
from prawnstock.errors import InputError
from prawnstock.numerics.weeks import weeks_since
from prawnstock.review.regional.catches import Catches
from prawnstock.review.regional.settings import RegionalGrowth
from prawnstock.stocks.size_structured import SEXES, SHORTEST_LIBERTY_DAYS, WEEKS, Read, pooled

# Ages are followed until natural mortality alone has left e^−6 of a cohort.
_LIFETIMES = 6
# This share of the measured prawns at either end joins the open end classes.
_TAIL = 0.001


class Tags(NamedTuple):
    sex: np.ndarray
    weeks: np.ndarray
    release_mm: np.ndarray
    recapture_mm: np.ndarray


class Samples(NamedTuple):
    mass: np.ndarray
    """(sex, a and b)."""
    ages: np.ndarray
    """Whole years of weeks."""
    edges: np.ndarray
    region: np.ndarray
    week: np.ndarray
    """Of each composition, from 0 at the model's start."""
    counts: np.ndarray
    """(composition, sex, class), summing to the effective sample size."""
    tags: Tags


def samples_of(
    read: Read,
    species: str,
    catches: Catches,
    growth: RegionalGrowth,
    mortality: float,
    notes: Notes,
) -> Samples:
    """A recorded length stands for the middle of its millimetre, as in the pooled model."""

    def own(table: str) -> pd.DataFrame:
        rows = TABLES[table].empty() if (given := read(table)) is None else given
        if len(rows) and not (rows["species"] == species).any():
            notes.note(f"inputs.{table.partition('/')[2]} has no {species} prawns.")
        return rows[rows["species"] == species]

    tags = own("ingest/tags")
    if (brief := tags["days_at_liberty"] < SHORTEST_LIBERTY_DAYS).any():
        notes.note(
            f"At liberty for under two weeks, and not fitted: {counted(brief.sum(), 'tag')}."
        )
    tags, lengths = tags[~brief], own("ingest/regional_lengths").query("count > 0")
    if unknown := sorted(set(lengths["region"]) - set(catches.regions)):
        raise InputError(
            f"inputs.regional_lengths names {listed(unknown)}, but the regions with a catch are "
            f"{listed(catches.regions)}."
        )
    if not (timely := catches.fishing_year.of(lengths["date"]).isin(catches.years)).all():
        notes.note(
            f"Outside the model's years, and not fitted: "
            f"{counted((~timely).sum(), 'length record')}."
        )
    lengths = lengths[timely]
    if lacking := sorted(set(SEXES) - {*tags["sex"], *lengths["sex"]}):
        raise InputError(
            f"regional.growth needs lengths or tags of {listed(lacking)} {species} prawns."
        )
    return Samples(
        np.array([growth.female_mass, growth.male_mass]),
        np.arange(WEEKS * np.ceil(_LIFETIMES / mortality / WEEKS)),
        *_compositions(lengths, catches, growth, notes),
        Tags(
            pd.Index(SEXES).get_indexer(tags["sex"]),
            tags["days_at_liberty"].to_numpy() / 7,
            *(np.floor(tags[f"{when}_mm"].to_numpy()) + 0.5 for when in ("release", "recapture")),
        ),
    )


def _compositions(
    rows: pd.DataFrame, catches: Catches, growth: RegionalGrowth, notes: Notes
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    if rows.empty:
        return np.ones(1), np.zeros(0, int), np.zeros(0, int), np.zeros((0, 2, 2))
    size = (rows["length_mm"] // growth.class_mm).astype(int)
    low, high = np.quantile(size, [_TAIL, 1 - _TAIL], weights=rows["count"], method="inverted_cdf")
    if low == high:
        raise InputError(
            "inputs.regional_lengths fills only one class of regional.growth.class_mm."
        )
    rows = rows.assign(
        source=rows["region"],
        week=weeks_since(catches.years[0], rows["date"], catches.fishing_year),
        size=size.clip(low, high),
        sample=rows["date"].astype(str) + rows["sample"],
    )
    classes = np.arange(low, high + 1)
    counts = rows.pivot_table("count", ["source", "week", "sex", "sample"], "size", "sum", 0)
    shares, effective, unmeasured = pooled(counts.reindex(columns=classes, fill_value=0))
    if unmeasured:
        notes.note(
            f"The lengths of {listed(unmeasured)} have one sample at a time, so only "
            "regional.growth.max_effective_size limits their weight."
        )
    weighted = shares.mul(effective.clip(upper=growth.max_effective_size), axis=0)
    wide = weighted.unstack("sex", 0).swaplevel(axis=1)
    wide = wide.reindex(columns=pd.MultiIndex.from_product([SEXES, classes]), fill_value=0)
    return (
        growth.class_mm * classes[1:].astype(float),
        pd.Index(catches.regions).get_indexer(wide.index.get_level_values("source")),
        wide.index.get_level_values("week").to_numpy(int),
        wide.to_numpy(float).reshape(len(wide), len(SEXES), -1),
    )
