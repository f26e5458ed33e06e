"""From the estimated seasons and the prices, what a future season may bring."""

import pandas as pd

from prawnstock.engine.tables import TABLES, Notes, Tables
from prawnstock.engine.wording import listed, year_ranges
from prawnstock.errors import FitError
from prawnstock.stocks.depletion.regressions import FEWEST_YEARS, regress_effort, regress_price
from prawnstock.stocks.depletion.season import EFFORT_TERMS, Seasons
from prawnstock.stocks.depletion.settings import BananaEconomics, BananaSettings

_DAYS_A_WEEK = 7


def look_ahead(
    weeks: pd.DataFrame,
    seasons: pd.DataFrame,
    prices: pd.DataFrame,
    unfinished: int | list[int] | None,
    settings: BananaSettings,
    notes: Notes,
) -> Tables:
    """`regressions`, `basis` and `outlook`, and `weeks` with its fitted days."""
    economics = settings.economics
    assert economics
    first_year = max(seasons["year"].max() - economics.years + 1, seasons["year"].min())
    recent = seasons[seasons["year"] >= first_year]
    starts = recent[recent["status"] == "estimated"]
    priced = seasons[seasons["catch_t"] > 0].merge(prices)
    if unpriced := set(recent["year"]) - set(prices["year"]):
        notes.note(
            f"inputs.banana_prices lacks {year_ranges(unpriced)}, which the regressions leave out."
        )
    whole = priced[
        ~priced["year"].isin(unfinished if isinstance(unfinished, list) else [unfinished])
    ]
    by_price = regress_price(whole[whole["year"] >= first_year])
    regressions = pd.concat([TABLES["banana/regressions"].empty(), by_price])
    basis, frames = {"failure": "", "first_year": first_year}, {"weeks": weeks}
    fished = weeks[weeks["year"].isin(starts["year"]) & (weeks["boat_days"] > 0)]
    if len(fished) and (idle := set(settings.weeks) - set(fished["week"])):
        notes.note(
            f"No recent season fished week {listed(sorted(idle))}, but the projection does. Check "
            "banana.first_week and last_week."
        )
    try:
        by_effort, fitted_days = regress_effort(
            fished.join(prices.set_index("year"), on="year", how="inner"),
            starts["biomass_t"].mean(),
            economics,
        )
        frames["weeks"] = weeks.assign(fitted_days=fitted_days)
        regressions = pd.concat([by_effort, regressions])
        _note_terms(by_effort, notes)
        basis |= _reference(priced, economics.reference_year or whole["year"].max()) | {
            "flexibility": _flexibility(by_price, economics),
            "most_weekly_days": _DAYS_A_WEEK * fished["vessels"].max(),
        }
    except FitError as error:
        basis["failure"] = str(error)
    else:
        outcome = Seasons.of(settings, starts, regressions, pd.Series(basis)).play()
        frames["outlook"] = starts[["year", "biomass_t", "catchability"]].assign(
            **outcome._asdict()
        )
    columns = list(TABLES["banana/basis"].columns)
    return frames | {"regressions": regressions, "basis": pd.DataFrame([basis], columns=columns)}


def _note_terms(coefficients: pd.DataFrame, notes: Notes) -> None:
    found = coefficients.set_index("term")["estimate"]
    if absent := [term.replace("_", " ") for term in EFFORT_TERMS if term not in found]:
        notes.note(
            f"No fished week bears on the effort regression's term for {listed(absent)}, which is "
            "taken as zero."
        )
    if found["biomass"] < 0 or found.get("price_ratio", 0) > 0:
        notes.note(
            "The regression has effort rising as the stock falls, or as the other prawns grow "
            "dearer. That is not to be expected, so treat the outlook with care."
        )


def _reference(priced: pd.DataFrame, year: int) -> dict:
    if year not in set(priced["year"]):
        raise FitError(
            f"banana.economics.reference_year is {year}, which lacks a catch or a row of "
            "inputs.banana_prices."
        )
    row = priced.set_index("year").loc[year, ["price_per_kg", "other_price_per_kg", "catch_t"]]
    return {"reference_year": year, **row}


def _flexibility(by_price: pd.DataFrame | None, economics: BananaEconomics) -> float:
    if economics.flexibility is not None:
        return economics.flexibility
    remedy = "Set banana.economics.flexibility."
    if by_price is None:
        raise FitError(f"The price flexibility needs {FEWEST_YEARS} different catches. {remedy}")
    if not -1 < (found := by_price["estimate"].item()) <= 0:
        raise FitError(f"The price flexibility comes to {found:.2f}, outside -1 to 0. {remedy}")
    return found
