"""The table of recent years (Plagányi et al. 2022, revision, Table 7)."""

from prawnstock.reporting.results import Results
from prawnstock.reporting.status import recent_status
from prawnstock.reporting.text import QUANTITIES, Markdown, disclosed, number, table


def recent_years(results: Results) -> Markdown:
    rows = []
    for year, row in recent_status(results).iterrows():
        cells = [
            year,
            disclosed(row, "standardised", 3),
            number(row["b_over_bmey"], 2),
            number(row["b_over_blim"], 2),
            disclosed(row, "catch_t", 1),
        ]
        rows.append(
            [Markdown(f"**{cell}**") for cell in [*cells, "Poor"]] if row["poor"] else [*cells, ""]
        )
    header = [
        "Year",
        "Standardised CPUE (t a boat day)",
        QUANTITIES["b_over_bmey"],
        QUANTITIES["b_over_blim"],
        "Catch (t)",
        "",
    ]
    return table(header, rows, "lrrrrr", [2, 5, 4, 4, 3, 2])
