"""The report's tables of any stock's status and rule."""

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import QUANTITIES, Markdown, significant, span, table
from prawnstock.harvest.choice import as_published

_SHOWN = (
    *("b_current", "b_0", "b_mey", "b_msy", "b_lim", "b_over_b0", "b_over_bmsy", "msy", "f_msy"),
    *("f_over_fmsy", "f_target", "f_multiplier", "f_advised", "tac", "tae"),
)


def reference_points(results: Results) -> Markdown:
    names = QUANTITIES | {"b_current": f"Biomass {results.counted} {results.year} (t)"}
    rows = [
        [names[name], significant(row["value"]), span(row["lower"], row["upper"])]
        for name in filter(results.has_headline, _SHOWN)
        if (row := results.headline(name)) is not None
    ]
    return table(["", "Value", results.interval_label], rows, "lrr", [8, 2, 4])


def strategy_is_published(results: Results) -> bool:
    return as_published(results.settings.get)


TABLES = (reference_points,)
GLOBALS = (strategy_is_published,)
