"""Multispecies MSY, and the effort that gives MEY (Jarrett et al. 2023, factsheets 2 and 11)."""

from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.engine.wording import counted, year_ranges
from prawnstock.errors import FitError
from prawnstock.harvest.economics.draws import Uncertainty
from prawnstock.harvest.economics.fleet import Economy
from prawnstock.harvest.economics.intervals import with_intervals
from prawnstock.harvest.economics.solution import Solution, solve
from prawnstock.harvest.economics.thresholds import banana_table
from prawnstock.harvest.economics.whole_fleet import NO_BANANA

# At the multispecies MSY, a species under this share of its unfished stock is being given up.
_GIVEN_UP = 0.2


def optimise_effort(economy: Economy | None, uncertainty: Uncertainty | None = None) -> Tables:
    """The `optimum/` tables. Without `uncertainty`, they have no intervals."""
    if economy is None:
        return whole_stage("optimum")
    try:
        solution, notes = solve(economy), Notes()
    except FitError as error:
        raise FitError(f"No advice is given for {economy.first_year}. {error}") from None
    _about_stocks(solution, notes)
    _about_profit(solution, notes)
    return whole_stage(
        "optimum",
        **solution.tables(),
        **with_intervals(solution, uncertainty, notes),
        banana=banana_table(economy, solution.best),
        notes=notes.table(),
    )


def _about_stocks(solution: Solution, notes: Notes) -> None:
    for name, course in solution.settled["msy"].items():
        if (left := course.stock[-1] / solution.settled["unfished"][name].stock[-1]) < _GIVEN_UP:
            notes.caution(
                f"The largest total catch leaves {name} at {left:.0%} of its unfished stock, so "
                f"its status against SMSY flatters it."
            )
    for name, reason in solution.economy.no_status.items():
        notes.caution(f"There is no status for {name}, which may be under its limit. {reason}")


def _about_profit(solution: Solution, notes: Notes) -> None:
    economy, profits = solution.economy, solution.best.profits
    settings, banana = economy.settings, economy.banana
    if not solution.agreed:
        notes.caution(
            "Two searches for the best effort did not agree. The better is used, and a still "
            "better one may exist."
        )
    if (losses := profits < -1e-6 * economy.fleet.fixed - 1).any():
        notes.caution(
            f"The fleet makes a loss in {losses.sum()} of the "
            f"{counted(settings.years, 'projected year')}, of "
            f"{-profits[losses].sum() / 1e6:,.1f} million in all."
        )
    if settings.banana and banana.left_out:
        notes.caution(
            f"The expected banana prawn season leaves out {year_ranges(banana.left_out)}, "
            "for want of a starting biomass. If those seasons were unlike the rest, the fleet's "
            "profit is misjudged."
        )
    if (
        settings.banana
        and banana.seasons
        and banana.seasons.most_weekly_days > 7 * settings.vessels
    ):
        notes.caution(
            f"The banana prawn revenue is that of a fleet larger than the {settings.vessels} "
            "vessels whose fixed costs are counted, so the profit is too high."
        )
    if settings.shares_fleet and banana.seasons is None and banana is not NO_BANANA:
        notes.caution(
            "The banana prawn season cannot be projected, so the weekly maximum leaves it no days. "
            + banana.failure
        )
