"""The report's tables of the biomass dynamics model."""

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, significant, stock_name, table, with_span


def schaefer_parameters(results: Results) -> Markdown:
    rows = []
    for stock, own in results["schaefer/parameters"].groupby(["species", "area"], sort=False):
        figures = own.set_index("name").loc[["k", "r", "msy", "b_over_k"]].itertuples()
        cells = (with_span(f.value, f.lower, f.upper, lambda v: significant(v, 2)) for f in figures)
        rows.append([stock_name(*stock), *cells])
    return table(["Stock", "K (t)", "r", "MSY (t)", "Last B / K"], rows, "lrrrr", [5, 6, 5, 4, 5])


TABLES = (schaefer_parameters,)
