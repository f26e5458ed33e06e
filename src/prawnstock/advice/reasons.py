"""Each branch of the strategy in a manager's words."""

from collections.abc import Sequence

from prawnstock.harvest.strategy import Branch, Finding
from prawnstock.settings import AdviceSettings
from prawnstock.wording import counted, percent_beside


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
            f"{settings.first_breach_multiplier:.0%} of its target; a second breach in "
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
    goal = year + settings.years_to_target
    if unfished_over_target <= 1:
        why = (
            f"Even with no fishing the stock reaches only "
            f"{percent_beside(unfished_over_target, [1])}"
            f" of BMEY by {goal}, and any fishing delays its recovery."
        )
    else:
        why = f"No fishing rate brings the stock down to BMEY by {goal}."
    return (
        f"{why} The TAE therefore uses the fallback target: the mean fishing rate of "
        f"{settings.reference_years}."
    )
