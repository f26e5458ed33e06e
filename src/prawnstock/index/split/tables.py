"""The report's tables of the species split."""

import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, number, percent, spelt, table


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


def split_models(results: Results) -> Markdown:
    return _split_models(results["split_review/models"])


def bycatch_split_models(results: Results) -> Markdown:
    return _split_models(results["split_review/bycatch_models"])


def _split_models(models: pd.DataFrame) -> Markdown:
    rows = [
        [
            spelt(f"{m.group}: {m.model}" if "group" in models else m.model)
            + " (in use)" * m.in_use,
            f"{spelt(m.samples)}, {number(m.count)}",
            number(m.edf, 1),
            number(m.scale, 3),
            *(
                percent(share, 1)
                for share in (
                    m.deviance_explained,
                    m.held_out_deviance_explained,
                    m.held_out_in_season,
                )
            ),
        ]
        for m in models.itertuples()
    ]
    header = [
        "Model",
        "Samples",
        "EDF",
        "Scale",
        "Deviance explained",
        "Held out",
        "Held out, in season",
    ]
    return table(header, rows, "llrrrrr", [7, 5, 2, 2, 3, 3, 3])


TABLES = (split_models, bycatch_split_models, bycatch_splits)
