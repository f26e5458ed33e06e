"""The report's tables of the study of low effort."""

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, percent, table


def thinned_years(results: Results) -> Markdown:
    rows = [
        [
            t.boat_days,
            t.years,
            t.failed,
            percent(t.median_error),
            percent(t.largest_error),
            percent(t.share_within),
        ]
        for t in results["low_data/thresholds"].itertuples()
    ]
    return table(
        ["Boat days", "Years", "Failed fits", "Median error", "Largest error", "Acceptable"],
        rows,
        "rrrrrr",
    )


def gap_years(results: Results) -> Markdown:
    rows = []
    for size, refits in results["low_data/refits"].query("trial == 'gap'").groupby("size"):
        errors = (
            refits[["previous_error", "error"]].abs().agg(["median", "max"]).T.to_numpy().ravel()
        )
        rows.append([size, refits["error"].isna().sum(), *map(percent, errors)])
    header = [
        "Gap years",
        "Failed fits",
        "Last gap year: median",
        "Largest",
        "The year after: median",
        "Largest",
    ]
    return table(header, rows, "rrrrrr", [2, 2, 4, 2, 4, 2])


TABLES = (thinned_years, gap_years)
