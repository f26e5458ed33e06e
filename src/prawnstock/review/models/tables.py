"""The report's tables of the models side by side."""

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import QUANTITIES, Markdown, significant, spelt, table, with_interval
from prawnstock.stocks.choice import MODELS


def model_words(section: str) -> str:
    return MODELS[section]


def models_compared(results: Results) -> Markdown:
    figures, rows = results["models/summary"].set_index(["model", "quantity"]), []
    shown = [
        q for q in ("b_over_bmsy", "msy", results.limit.quantity) if q in figures.index.levels[1]
    ]
    for fit in results["models/fits"].itertuples():
        cells = [
            with_interval(figures.loc[fit.model, name], lambda value: significant(value, 2))
            if (fit.model, name) in figures.index
            else "–"
            for name in shown
        ]
        checked = results["models/checks"].query("model == @fit.model and outcome != 'not_run'")
        failed = f"{fit.failed} of {len(checked)}" if len(checked) else "Not run"
        rows.append([spelt(MODELS[fit.model]) + " (advises)" * fit.advises, *cells, failed])
    header = ["Model", *(QUANTITIES[name] for name in shown), "Checks failed"]
    return table(header, rows, "l" + "r" * (len(shown) + 1), [6, *[5] * len(shown), 3])


def models_failing(results: Results) -> Markdown:
    rows = [
        [spelt(MODELS[c.model]), c.measures, significant(c.value), c.passes_if.replace("-", "−")]
        for c in results["models/checks"].query("outcome == 'fail'").itertuples()
    ]
    return table(["Model", "Check", "Value", "Passes if"], rows, "llrl", [4, 10, 2, 3])


TABLES = (models_compared, models_failing)
GLOBALS = (model_words,)
