"""The report's tables of the self-test."""

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import METHODS, Markdown, number, percent, table


def coverage(results: Results) -> Markdown:
    def ratio(value: float) -> str:
        return number(value, 2)

    def share(value: float) -> str:
        return percent(value, 1)

    summary = results.by_method("self_test/summary")
    summary = summary.loc[[method for method in METHODS if method in summary.index]]
    rows = [
        [label, *map(shown, summary[column])]
        for label, column, shown in (
            ("Coverage of B / BMSY", "coverage", share),
            ("Coverage of the TAE", "tae_coverage", share),
            ("Coverage of the TAC", "tac_coverage", share),
            ("Median bias of B / BMSY", "median_bias", share),
            ("TAE over its truth", "tae_ratio", ratio),
            ("TAC over its truth", "tac_ratio", ratio),
            ("BMSY over its truth", "tonnage_ratio", ratio),
            ("σ over its truth", "sigma_ratio", ratio),
            ("σR over its truth", "recruitment_sigma_ratio", ratio),
            ("Fits that failed", "failed", number),
            ("Fits with K boundless", "boundless", number),
        )
        if summary[column].notna().any() and (column != "boundless" or "draws" not in summary.index)
    ]
    return table(["", *(METHODS[m] for m in summary.index)], rows, "l" + "r" * len(summary))


TABLES = (coverage,)
