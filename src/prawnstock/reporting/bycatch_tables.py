"""What the report shows of the groups of bycatch that are split by species."""

import pandas as pd

from prawnstock.reporting.results import Results
from prawnstock.reporting.text import Markdown, number, percent, spelt, table


def disclosed_bycatch(results: Results, group: str) -> pd.DataFrame:
    """Tonnes by year and species, without the periods that are withheld."""
    periods = results["disclosure/periods"]
    shown = results["split/bycatch"].merge(periods.loc[~periods["withheld"], ["year", "period"]])
    catch_t = shown.pivot_table("catch_t", "year", "species", "sum")
    return catch_t.reindex(columns=list(results.settings["species"].bycatch[group]))


def bycatch_splits(results: Results) -> Markdown:
    rows = []
    for fit in results["split/bycatch_fit"].itertuples():
        catch_t = disclosed_bycatch(results, fit.group).sum()
        shares = (catch_t / catch_t.sum()).dropna()
        rows.append(
            [
                spelt(fit.group),
                spelt(fit.model) if pd.notna(fit.model) else "Own terms",
                number(fit.samples),
                percent(fit.deviance_explained),
                ", ".join(f"{spelt(name)} {percent(share)}" for name, share in shares.items()),
            ]
        )
    header = ["Group", "Model", "Samples", "Deviance explained", "Shares of the catch"]
    return table(header, rows, "llrrl", [3, 4, 3, 3, 9])
