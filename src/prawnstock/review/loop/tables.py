"""The report's tables of the closed loop."""

from prawnstock.engine.schemas.names import BASE_CASE
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, filled_table, number, percent, spelt


def rule_name(rule: str) -> str:
    return "The study's rule" if rule == BASE_CASE else spelt(rule)


def loop_performance(results: Results) -> Markdown:
    rows = [
        [
            rule_name(r.rule),
            *map(percent, (r.p_below_blim, r.p_above_bmsy, r.p_closure)),
            *map(number, (r.catch_t, r.boat_days)),
            percent(r.aav),
            number(r.status_ratio, 2),
            percent(r.p_failed),
        ]
        for r in results["loop/performance"].itertuples()
    ]
    header = [
        *("Rule", "Below BLIM", "At or above BMSY", "Closed", "Catch (t)", "Boat days"),
        *("Change in catch", "Status over its truth", "Fits that failed"),
    ]
    return filled_table(header, rows, "l" + "r" * 8, [5, *[3] * 8])


TABLES = (loop_performance,)
