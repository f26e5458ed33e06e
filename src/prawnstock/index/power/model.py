"""A whole catch-rate model: lognormal, delta-lognormal or Tweedie, as a GLM or a GAM."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import counted, listed, quoted, roughly, year_ranges
from prawnstock.errors import FitError
from prawnstock.index.power.design import Design, build_design, evaluate
from prawnstock.index.power.fishing import Fishing
from prawnstock.index.power.formulas import bad_formula, require_known, variables_of
from prawnstock.index.power.glm import Part, fit_harvest, fit_search, fit_tweedie
from prawnstock.index.power.left_out import lacking, note_left_out
from prawnstock.index.power.settings import PowerSettings
from prawnstock.index.power.variables import CATCHES, strategy
from prawnstock.inputs.effort import is_pooled
from prawnstock.numerics.regression.uncertainty import totalling

# An efficiency term is queried if less of its variance than this is among boats fishing together.
LEAST_SEPARATE = 0.02
# Errors that are clustered in fewer vessels than this are themselves unreliable.
FEWEST_VESSELS = 10
# A lognormal model is queried if it has to leave out a larger share of days as zeros.
MOST_ZEROS_IGNORED = 0.05
# Days of no catch may lack a covariate more often than others by this share, and this many days.
MOST_EXTRA_LOST, FEW_DAYS = 0.1, 5
_NO_VALUE = "a term that has no value, such as the log of 0"


@dataclass(frozen=True)
class CatchModel:
    """A fitted model, with the rows of its designs."""

    days: pd.DataFrame
    """Its index points into `Fishing.rows`."""
    catch_kg: np.ndarray
    effort: np.ndarray
    usable: np.ndarray
    """The days whose every term is known."""
    harvest: Part
    search: Part | None
    years: list[int]
    """Those with enough fishing for a value of their own."""
    whole: pd.DataFrame
    """The `year`, `vessel`, `catch_kg` and `effort` of all its days, usable or not."""

    @property
    def year_groups(self) -> np.ndarray:
        """Each usable day's position in `years`, and otherwise −1."""
        return np.where(self.usable, pd.Index(self.years).get_indexer(self.days["year"]), -1)


def fit_model(fishing: Fishing, settings: PowerSettings, notes: Notes) -> CatchModel:
    """Fit the model of these settings, and note whatever it had to leave out."""
    delta, noun = settings.family == "delta_lognormal", fishing.noun
    terms = [term for term in settings.terms if delta or term.belongs_to("harvest")]
    variables = variables_of(terms, fishing.covariates, fishing.standard)
    days = fishing.select(dict.fromkeys(["vessel", "year", *variables]))
    catch_kg = _catch(fishing, settings.catch)
    wanted = np.ones(len(days), bool)
    if settings.strategy != "all":
        wanted = (strategy(fishing.rows) == settings.strategy).to_numpy()
    causes = lacking(days[variables])
    if "vessel" in variables:
        causes[is_pooled(days["vessel"])] = "a code that stands for many boats"
    known = wanted & causes.isna().to_numpy() & np.isfinite(catch_kg)
    if not known.any():
        raise FitError(_why_no_days(days[wanted], noun, settings.strategy))
    whole = (
        days[["year", "vessel"]].assign(catch_kg=catch_kg, effort=fishing.effort)[wanted].dropna()
    )
    length = "days" if fishing.of_trips else "effort"
    if np.ptp(fishing.effort) and not {length, *["hours"] * fishing.of_trips} & set(variables):
        notes.caution(
            "No term allows for the effort of a record, so longer records pass for a larger stock. "
            f"Add log({length}), with the role effort."
        )
    days, catch_kg = days[known], catch_kg[known]

    harvest = build_design(days, terms, "harvest")
    search = build_design(days, terms, "search") if delta else None
    searched = (search or harvest).finite  # a day of no catch may log no hours
    usable = searched & harvest.finite
    counts = pd.Series(fishing.boat_days[known], days.index)
    if wanted.sum() > usable.sum():
        left_out = round(fishing.boat_days[wanted].sum() - counts[usable].sum())
        notes.note(
            f"For want of a usable covariate, the GLM leaves out {roughly(left_out, noun)}. "
            "Their catch and effort still count."
        )
    described = days.index[searched]
    rare = _at_rare_levels(harvest, usable & (catch_kg > 0), noun, notes)
    # A day of no catch that the search part has is not lost, whatever its hours.
    causes[days.index[~usable & ~(searched & (catch_kg == 0))]] = _NO_VALUE
    causes[days.index[rare]] = "a level with under two catches"
    searched, usable = searched & ~rare, usable & ~rare

    vessels, search_part = pd.factorize(days["vessel"])[0], None
    zeros = searched & (catch_kg == 0)
    if settings.family == "tweedie":
        harvest_part = fit_tweedie(harvest, catch_kg, usable, vessels, settings.tweedie_power)
    else:
        harvest_part = fit_harvest(harvest, catch_kg, usable, vessels)
    if search and zeros.sum() >= settings.min_zero_days:
        search_part = fit_search(search, catch_kg, searched, vessels)
    if search and not search_part:
        notes.note("So few days had no catch that search power is taken as constant.")
    elif settings.family == "lognormal" and zeros.any():
        (notes.caution if zeros.sum() > MOST_ZEROS_IGNORED * usable.sum() else notes.note)(
            f"The lognormal model leaves out {roughly(round(counts[zeros].sum()), noun)} with no "
            "catch."
        )
    _note_years(days["year"][searched], zeros[searched], search_part is not None, notes)
    _note_weak_terms(harvest_part, days["year"].to_numpy(), notes)
    if (count := np.unique(vessels[usable]).size) < FEWEST_VESSELS:
        notes.note(f"The model's intervals rest on only {counted(count, 'vessel')}, and are rough.")

    effort = fishing.effort[known]
    by_year = counts[usable & (effort > 0)].groupby(days["year"]).sum()
    years = sorted(fishing.sufficient & set(by_year.index[by_year >= settings.min_usable_days]))
    note_left_out(whole, causes, years, notes)
    if delta:
        _note_lost_zeros(whole, described, notes)
    return CatchModel(days, catch_kg, effort, usable, harvest_part, search_part, years, whole)


def _catch(fishing: Fishing, expression: str) -> np.ndarray:
    offered = [*(name for name in CATCHES if name in fishing.rows), *fishing.covariates]
    require_known(f"I({expression})", offered)
    catch_kg = evaluate(expression, fishing.rows)
    if (catch_kg < 0).any():
        raise bad_formula(expression, "it gives a negative catch")
    return catch_kg


def _why_no_days(days: pd.DataFrame, noun: str, chosen: str) -> str:
    if days.empty:
        return f'No {noun} belongs to the strategy "{chosen}", so it has no fishing power.'
    empty = days.columns[days.isna().all()]
    if placed := [name for name in empty if name in ("cell", "local_effort")]:
        return f'"{placed[0]}" in power.terms needs inputs.grid, which gives each day its cell.'
    return (
        f"No {noun} has every variable of power.terms"
        + (f': "{empty[0]}" is never known' if len(empty) else "")
        + ". Check the inputs, and that the vessels file names the vessels as they do."
    )


def _at_rare_levels(design: Design, caught: np.ndarray, noun: str, notes: Notes) -> np.ndarray:
    """The days at an efficiency level with under two catches: its effect would be pure luck."""
    x, levels = design.columns, design.levels > 0
    rare = np.zeros(caught.size, bool)
    while True:
        once = levels & ((caught & ~rare) @ x < 2) & (~rare @ x > 0)
        if not (once & design.efficiency).any():
            break
        for term in np.unique(design.terms[once & design.efficiency]):
            count = (once & (design.terms == term)).sum()
            notes.note(
                f'The term "{term}" has {counted(count, "level")} with fewer than two catches. '
                f"Such {noun}s are left out of the model, and their catch and effort still count."
            )
        rare |= x @ (once & design.efficiency) > 0
    return rare


def _note_years(years: pd.Series, zeros: np.ndarray, searched: bool, notes: Notes) -> None:
    by_year = pd.Series(zeros).groupby(years.to_numpy())
    share = by_year.mean()
    if len(barren := share.index[share == 1]):
        notes.caution(
            f"Nothing at all was caught in {year_ranges(barren)}. Fishing power there comes from "
            "the gear's effects in other years, and the index is zero. Check the records."
        )
    # A year of few days may well have no zero by chance.
    if searched and len(full := share.index[(share == 0) & (by_year.size() * zeros.mean() > 5)]):
        notes.note(
            f"Every day of {year_ranges(full)} had a catch. If days without one went unrecorded "
            "then, the catch rate is too high."
        )


def _note_lost_zeros(whole: pd.DataFrame, searched: pd.Index, notes: Notes) -> None:
    lost, nil = ~whole.index.isin(searched), (whole["catch_kg"] == 0).to_numpy()
    usual = lost[~nil].mean() if (~nil).any() else 0.0
    if (lost & nil).sum() > (usual + MOST_EXTRA_LOST) * nil.sum() + FEW_DAYS:
        notes.caution(
            "Days with no catch lack a covariate more often than other days, so the chance of a "
            "catch is overstated. Fill in the blanks. A day's hours may be 0 if their term has "
            '"part: harvest".'
        )


def _note_weak_terms(part: Part, years: np.ndarray, notes: Notes) -> None:
    """Efficiency terms that are all but confounded with abundance or year, or with each other."""
    design, information = part.design, part.fitted.information
    plain = design.penalties.sum(axis=0)[part.kept] == 0
    gear, rest = (
        np.flatnonzero(plain & (design.efficiency[part.kept] == e)) for e in (True, False)
    )
    shared = information[np.ix_(rest, gear)]
    explained = (shared * np.linalg.solve(information[np.ix_(rest, rest)], shared)).sum(axis=0)
    whole = np.diag(information)[gear]
    separate = (whole - explained) / (whole - information[0, gear] ** 2 / information[0, 0])
    # A smooth or linear year term would let a step in gear take the place of a step in the stock.
    x, year = (
        design.columns[:, np.flatnonzero(part.kept)[gear]][part.rows],
        pd.factorize(years[part.rows])[0],
    )
    sums, counts = (
        (totalling(year, np.ones(year.size), year.max() + 1) @ x).toarray(),
        np.bincount(year),
    )
    squares = x.power(2).sum(axis=0)
    within = (squares - (sums**2 / counts[:, None]).sum(axis=0)) / (
        squares - sums.sum(axis=0) ** 2 / year.size
    )
    separate = np.minimum(separate, within)
    for alias in part.aliases.T:
        tied = (np.abs(alias) > 1e-6) & design.efficiency
        if (tied & (design.levels == 0)).any() and len(terms := np.unique(design.terms[tied])) > 1:
            notes.note(
                f"The terms {listed(map(quoted, terms))} cannot be told apart. The series is "
                f"sound, "
                "but their separate coefficients and contributions mean nothing."
            )
            break
    for term in np.unique(design.terms[part.kept][gear][separate < LEAST_SEPARATE]):
        notes.caution(
            f'The efficiency term "{term}" is nearly confounded with the abundance terms: under '
            f"{LEAST_SEPARATE:.0%} of its variation is among boats that fish at the same time. "
            "Its effect on fishing power rests on those few; consider fixing its coefficient."
        )
