"""Each branch of the strategy in a manager's words."""

from collections.abc import Mapping, Sequence

import numpy as np

from prawnstock.engine.wording import counted, percent_beside
from prawnstock.harvest.hockey_stick.settings import AdviceSettings
from prawnstock.harvest.hockey_stick.strategy import Branch, Finding
from prawnstock.stocks.production import FLOOR_STARTS

# Between the TAE by projection and the TAE by the reference years.
LARGEST_USUAL_GAP = 1.5
# Between the projection's recruitment and the mean of the fitted years.
LARGEST_RECRUITMENT_GAP = 0.1
HYPERDEPLETION = (
    "With a hyperstability above 1, a boat day takes a smaller share of a smaller stock. The TAE "
    "can then rise as the stock falls, though the fishing rate does not."
)


def not_assessed(year: int, min_days: float, settings: AdviceSettings) -> str:
    """It leaves out the year's boat days, which may be too few to publish."""
    return (
        f"{year} had fewer than the {counted(min_days, 'boat day')} that an assessment needs. "
        f"The strategy sets no new TAE, and {settings.open_season} is open in {year + 1}."
    )


def assessed(
    branch: Branch, year: int, b_over_bmsy: float, past: Sequence[Finding], settings: AdviceSettings
) -> str:
    share = percent_beside(b_over_bmsy, [settings.limit_over_msy, 1.0])
    status = f"The stock in {year} is at {share} of BMSY"
    if branch == Branch.AT_OR_ABOVE_BMSY:
        return f"{status}. At or above BMSY, the strategy allows the full target fishing rate."
    if branch == Branch.BELOW_BMSY:
        return (
            f"{status}. Between the limit and BMSY, the strategy cuts the fishing rate in "
            f"proportion, to {share} of its target."
        )
    status += ", below the limit."
    if branch == Branch.FIRST_BREACH:
        return (
            f"{status} {_previous(year, past, settings)} The strategy cuts the fishing rate to "
            f"{settings.breach_multiplier:.0%} of its target; a second breach in "
            "succession would close the fishery."
        )
    if branch == Branch.SECOND_BREACH:
        return (
            f"{status} {_previous(year, past, settings)} After two breaches in succession the "
            f"fishery is closed for {year + 1}."
        )
    return (
        f"{status} This breach follows the closure of {past[-1].year + 1}, {_source(past[-1])}. "
        f"The fishery is closed again for {year + 1}, and the assessment group must review the "
        "stock."
    )


def _previous(year: int, past: Sequence[Finding], settings: AdviceSettings) -> str:
    if not past:
        return "No earlier year was assessed."
    last = past[-1]
    if year - last.year > settings.max_years_between_breaches:
        return f"The previous data-sufficient year, {last.year}, is too long ago to count."
    standing = "also below it" if last.below_limit else "not below it"
    return f"In {last.year}, the previous data-sufficient year, it was {standing}, {_source(last)}."


def _source(finding: Finding) -> str:
    if finding.recorded:
        return "according to the recorded history"
    return f"according to the current fit, as there is no record of {finding.year}'s assessment"


def fallback(unfished_over_target: float, year: int, settings: AdviceSettings) -> str:
    """What the target F is when the projection has no solution."""
    goal = year + settings.years_to_target
    other = f"advice.target_from: reference_years would take the mean of {settings.reference_years}"
    if unfished_over_target <= 1:
        return (
            "Even with no fishing the stock reaches only "
            f"{percent_beside(unfished_over_target, [1])} of BMEY by {goal}, so the target "
            f"fishing rate, and with it the TAE, is zero. The setting {other} instead."
        )
    return (
        f"No fishing rate brings the stock down to BMEY by {goal}, so the target is the highest "
        f"that the model can describe. Do not use this TAE without review. The setting {other} "
        "instead."
    )


def about_recruitment(values: Mapping[str, np.ndarray], settings: AdviceSettings) -> list[str]:
    """A caution if the projection expects recruitment unlike the past's."""
    gap = float(values["projected_recruitment"] / values["mean_recruitment"]) - 1
    if not abs(gap) > LARGEST_RECRUITMENT_GAP:
        return []
    rests = "The TAE and" if settings.target_from == "projection" else "The TAE by projection and"
    return [
        f"The projection expects {abs(gap):.0%} {'more' if gap > 0 else 'fewer'} recruits from "
        f"its spawners than past years gave on average. {rests} the predicted catch rest on "
        "that. To expect the same, set advice.recruitment: fitted_mean."
    ]


def doubts(
    values: Mapping[str, np.ndarray], most_days: float, settings: AdviceSettings
) -> list[str]:
    """Cautions about a TAE that follows from the rule but should be looked at twice."""
    tae, by_reference, found = values["tae"], values["tae_by_reference_years"], []
    if values["harvest_sought"] > FLOOR_STARTS + 1e-9:
        found.append(
            f"The advised fishing rate asks for over {FLOOR_STARTS:.0%} of the stock in one "
            "period, which is beyond what the model can describe."
        )
    if tae > most_days:
        found.append("The TAE is more than the fleet has fished in any year whose effort is known.")
    if max(tae, by_reference) > LARGEST_USUAL_GAP * min(tae, by_reference):
        found.append(
            f"The mean fishing rate of {settings.reference_years} would give {by_reference:,.0f} "
            "days instead. The TAE rests heavily on the projection, and so on the assumed "
            "recruitment."
        )
    return found
