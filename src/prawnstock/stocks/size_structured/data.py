"""One species' model, from the tables and settings."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.tables import TABLES, Notes, Tables
from prawnstock.engine.wording import counted, listed, year_ranges
from prawnstock.errors import InputError
from prawnstock.numerics.weeks import weeks_since
from prawnstock.stocks.refitting import neighbour_weights
from prawnstock.stocks.size_structured.dynamics import WEEKS, Known, logistic, weekly
from prawnstock.stocks.size_structured.indices import indices_of
from prawnstock.stocks.size_structured.model import (
    SEXES,
    SOURCES,
    SURVEYS,
    Compositions,
    Indices,
    SizeModel,
    Tags,
)
from prawnstock.stocks.size_structured.samples import pooled
from prawnstock.stocks.size_structured.settings import SizeBiology, SizeStructuredSettings

Read = Callable[[str], pd.DataFrame | None]
SHORTEST_LIBERTY_DAYS = 14
_LITTLE_FISHING = 0.05
# Page one is told if more of the measured prawns than this lie beyond the size classes.
_MOST_BEYOND = 0.05


def known_of(
    biology: SizeBiology,
    settings: SizeStructuredSettings,
    strategies: list[str],
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Known:
    lengths = np.arange(settings.smallest_mm, settings.largest_mm + 1) + 0.5
    availability, spawning = (
        weekly(values, fishing_year) for values in (biology.availability, biology.spawning)
    )
    half, most = biology.maturity_mm
    return Known(
        lengths=lengths,
        mortality=biology.natural_mortality_per_week,
        mass_g=np.array([a * lengths**b for a, b in (biology.female_mass, biology.male_mass)]),
        maturity=np.asarray(logistic(lengths, half, most - half)),
        spawning=spawning / spawning.sum(),
        catchability=np.outer(availability, [biology.catchability[name] for name in strategies]),
        late=np.arange(WEEKS) + 1 >= settings.new_year_week,
    )


def by_week(weeks: pd.DataFrame, column: str, names: list[str]) -> np.ndarray:
    """A column of `tally/weeks` as (year, week, species or strategy)."""
    wide = weeks.pivot(index=["year", "week"], columns="species", values=column)
    return wide[names].to_numpy(float).reshape(-1, WEEKS, len(names))


def model_of(
    name: str,
    names: list[str],
    read: Read,
    settings: SizeStructuredSettings,
    notes: Notes,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> SizeModel:
    """`read` gives None for a table that the study lacks."""

    def own(table: str) -> pd.DataFrame:
        rows = TABLES[table].empty() if (given := read(table)) is None else given
        return rows[rows["species"] == name]

    weeks, known = (
        read("tally/weeks"),
        known_of(settings.species[name], settings, names, fishing_year),
    )
    effort = by_week(weeks, "boat_days", names) * by_week(weeks, "fishing_power", names)
    catch_t, first = by_week(weeks, "catch_t", [name])[..., 0], own("tally/weeks")["year"].min()
    if len(shut := np.flatnonzero((catch_t > 0).any(axis=0) & ~known.catchability.any(axis=1))):
        raise InputError(
            f"size_structured.species.{name}.availability is 0 in week {shut[0] + 1}, in which "
            f"some were caught."
        )

    if (periods := read("sufficiency/periods")) is not None:
        thin = np.unique(periods.loc[~periods["year_sufficient"], "year"])
        thin = thin[catch_t[thin - first].any(axis=1)]
        catch_t = catch_t * ~np.isin(first + np.arange(len(catch_t)), thin)[:, None]
        if thin.size:
            notes.note(
                f"The {name} catch of {year_ranges(thin)} is not fitted, for too few boat days. "
                f"Their effort still acts."
            )
    # The model has no effort after the logbook, so it can see only a survey that precedes fishing.
    ahead = (
        effort[-1, : settings.survey_weeks.recruitment].sum() <= _LITTLE_FISHING * effort[-1].sum()
    )

    def timely(source: np.ndarray, week: np.ndarray, what: str) -> np.ndarray:
        kept = (week >= 0) & (week < catch_t.size + WEEKS * ahead * (source == "recruitment"))
        if not kept.all():
            notes.note(
                f"Outside the study's years, and not fitted: "
                f"{counted((~kept).sum(), f'{name} {what}')}."
            )
        return kept

    rows = indices_of(name, read, settings, notes)
    survey = rows["survey"].to_numpy()
    week = (
        (rows["year"] - first) * WEEKS
        + rows["survey"].map(dict(settings.survey_weeks)).astype(float)
        - 1
    ).to_numpy(int)
    kept = timely(survey, week, "survey value")
    indices = Indices(
        _codes(survey[kept], SURVEYS),
        week[kept],
        rows["index"].to_numpy()[kept],
        np.log1p(rows["cv"].to_numpy()[kept] ** 2),
        np.ones(kept.sum()),
    )

    rows = own("ingest/lengths").query("count > 0")
    rows = rows.assign(
        week=weeks_since(first, rows["date"], fishing_year),
        size=_classes(rows["length_mm"], known),
        sample=rows["date"].astype(str) + rows["sample"],
    )
    # A survey takes some weeks, and the model sees it in one.
    surveyed = (
        rows["week"] // WEEKS * WEEKS
        + rows["source"].map(dict(settings.survey_weeks)).astype(float)
        - 1
    )
    if (far := (surveyed - rows["week"]).abs() > WEEKS / 4).any():
        odd = rows[far].iloc[0]
        raise InputError(
            f"inputs.lengths: the {odd['source']} survey of {odd['date']:%Y-%m-%d} is far from "
            f"its week in size_structured.survey_weeks."
        )
    rows["week"] = surveyed.fillna(rows["week"]).astype(int)
    rows = rows[timely(rows["source"].to_numpy(), rows["week"].to_numpy(), "length record")]
    needed = {"catch", *np.array(SURVEYS)[indices.survey]}
    if lacking := sorted(needed - set(rows["source"])):
        raise InputError(
            f"inputs.lengths has no {name} prawns from the source {listed(lacking)}, whose "
            f"selectivity the model must estimate."
        )
    beyond = ~rows["length_mm"].between(settings.smallest_mm, settings.largest_mm + 1, "left")
    if share := rows["count"][beyond].sum() / rows["count"].sum():
        (notes.caution if share > _MOST_BEYOND else notes.note)(
            f"Of the {name} prawns measured, {share:.1%} lie beyond the size classes, and count "
            f"in the nearest."
        )
    counts = rows.pivot_table("count", ["source", "week", "sex", "sample"], "size", "sum", 0)
    shares, effective, unmeasured = pooled(
        counts.reindex(columns=range(known.lengths.size), fill_value=0)
    )
    if unmeasured:
        notes.caution(
            f"The {name} lengths from the source {listed(unmeasured)} have one sample at a time, "
            f"so each prawn counts as independent. That gives them too much weight."
        )
    source, week, sex = (shares.index.get_level_values(level).to_numpy() for level in range(3))
    compositions = Compositions(
        _codes(source, SOURCES), week, _codes(sex, SEXES), shares.to_numpy(), effective.to_numpy()
    )

    rows = own("ingest/tags")
    if (brief := rows["days_at_liberty"] < SHORTEST_LIBERTY_DAYS).any():
        notes.note(
            f"At liberty for under two weeks, and not fitted: "
            f"{counted(brief.sum(), f'{name} tag')}."
        )
    rows = rows[~brief]
    tags = Tags(
        _codes(rows["sex"].to_numpy(), SEXES),
        (rows["days_at_liberty"] / 7).round().to_numpy(int),
        _classes(rows["release_mm"], known),
        _classes(rows["recapture_mm"], known),
        np.ones(len(rows)),
    )
    model = SizeModel(
        known=known,
        effort=np.concatenate([effort, 0 * effort[:1]]),
        catch_t=np.concatenate([catch_t, 0 * catch_t[:1]]),
        indices=indices,
        per_prawn=known.mass_g ** (settings.survey_unit == "mass"),
        compositions=compositions,
        tags=tags,
        neighbours=np.empty(0),
        weights=dict(settings.weights),
        ranges=_ranges(settings),
        longest_liberty=int(tags.weeks.max(initial=0)),
    )
    return until(model, len(model.catch_t))


def until(model: SizeModel, years: int) -> SizeModel:
    """With the catches and surveys of only so many years. The effort and the tags stay."""
    indices, samples, count = model.indices, model.compositions, len(model.catch_t)
    indices = indices._replace(used=indices.used * (indices.week < years * WEEKS))
    catch_t = model.catch_t * (np.arange(count) < years)[:, None]
    weights = np.array([model.weights[f"{survey}_survey"] for survey in SURVEYS])
    # A survey's only value sets its catchability, and so tells nothing of that year.
    telling = (weights > 0) & (np.bincount(indices.survey, indices.used, len(SURVEYS)) > 1)
    surveyed = indices.week[indices.used * telling[indices.survey] > 0] // WEEKS
    neighbours = neighbour_weights(np.union1d(np.flatnonzero(catch_t.any(axis=1)), surveyed), count)
    samples = samples._replace(effective=samples.effective * (samples.week < years * WEEKS))
    return replace(
        model, catch_t=catch_t, indices=indices, compositions=samples, neighbours=neighbours
    )


def _codes(labels: np.ndarray, choices: tuple[str, ...]) -> np.ndarray:
    return np.array([choices.index(label) for label in labels], int)


def _classes(lengths_mm: pd.Series, known: Known) -> np.ndarray:
    return (
        np.floor(lengths_mm.to_numpy() - known.lengths[0] + 0.5)
        .clip(0, known.lengths.size - 1)
        .astype(int)
    )


def _ranges(settings: SizeStructuredSettings) -> np.ndarray:
    """In the order of SHAPES."""
    low, high = settings.smallest_mm, settings.largest_mm
    growth = [(low, 2 * high), (0.002, 0.5), (0.1, 5)]
    selectivity = [(low / 2, high), (0.1, high)]
    pairs = [*np.repeat(growth, 2, axis=0), *selectivity * 3, *[(1e-4, 10)] * 2]
    return np.log(pairs).T


def same_data(
    settings: SizeStructuredSettings, tables: Tables, other: SizeStructuredSettings, others: Tables
) -> bool:
    """Whether two fits have the same catches, indices and size classes, and weigh them alike."""

    def indices(of: SizeStructuredSettings, given: Tables) -> pd.DataFrame:
        rows = (indices_of(name, given.get, of, Notes()) for name in of.species)
        return pd.concat(rows, ignore_index=True)

    def sufficient(given: Tables) -> list[bool] | None:
        periods = given.get("sufficiency/periods")
        return None if periods is None else periods["year_sufficient"].tolist()

    return (
        settings.weights == other.weights
        and (settings.smallest_mm, settings.largest_mm) == (other.smallest_mm, other.largest_mm)
        and sufficient(tables) == sufficient(others)
        and indices(settings, tables).equals(indices(other, others))
        and tables["tally/weeks"]["catch_t"].equals(others["tally/weeks"]["catch_t"])
    )
