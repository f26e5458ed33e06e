"""The report's tables of the biomass dynamics model."""

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import (
    QUANTITIES,
    Markdown,
    significant,
    span,
    stock_name,
    table,
    with_span,
)


def schaefer_parameters(results: Results) -> Markdown:
    rows = []
    for stock, own in results["schaefer/parameters"].groupby(["species", "area"], sort=False):
        figures = own.set_index("name").loc[["k", "r", "msy", "b_over_k"]].itertuples()
        cells = (with_span(f.value, f.lower, f.upper, lambda v: significant(v, 2)) for f in figures)
        rows.append([stock_name(*stock), *cells])
    return table(["Stock", "K (t)", "r", "MSY (t)", "Last B / K"], rows, "lrrrr", [5, 6, 5, 4, 5])


def surplus_parameters(results: Results) -> Markdown:
    def label(name: str) -> str:
        for prefix, words in (("q_", "Catchability"), ("observation_sd_", "Error")):
            if name.startswith(prefix):
                return f"{words} of {name.removeprefix(prefix)}"
        return QUANTITIES[name]

    rows = [
        [
            label(p.name),
            significant(p.estimate),
            "Fixed" if p.treatment == "fixed" else span(p.lower, p.upper),
        ]
        for p in results["assessment/parameters"].itertuples()
    ]
    return table(["Parameter", "Value", results.interval_label], rows, "lrr", [6, 3, 5])


TABLES = (schaefer_parameters, surplus_parameters)
