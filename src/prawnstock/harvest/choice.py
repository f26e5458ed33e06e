"""Which form of the hockey-stick strategy a study has."""

from prawnstock.stocks.choice import Lookup, advising


def as_published(setting: Lookup) -> bool:
    """Whether the strategy is that of Plagányi et al. (2022): their model, and nothing added.

    It alone can advise without the stock's size in tonnes, and has their own reviews.
    """
    rule = dict(setting("advice") or {})
    return bool(
        advising(setting) == "assessment"
        and setting("cpue")
        and rule.get("reference_years")
        and rule["open_periods"]
        and (rule["percentile"], rule["max_change"], rule["function"]) == (50, None, None)
    )
