"""The report's tables of the delay-difference model (Turnbull 2019)."""

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import QUANTITIES, Markdown, significant, spelt, table

_NAMES = {
    "recruitment_peak": "Peak of recruitment (share of the year)",
    "recruitment_concentration": "Concentration of recruitment",
    "starting_factor": "Starting stock over the unfished one",
}
_OF_A_SERIES = {"q": "Catchability", "sd": "Log error"}


def _label(name: str) -> str:
    kind, _, series = name.partition("_")
    return (_NAMES | QUANTITIES).get(name) or f"{_OF_A_SERIES[kind]}, {series.replace('_', ' ')}"


def delay_parameters(results: Results) -> Markdown:
    fitted = results["assessment/parameters"].query(
        "not name.str.startswith('recruits_') and treatment != 'fixed'"
    )
    rows = [
        [_label(p.name), significant(p.estimate), significant(p.se, 2)] for p in fitted.itertuples()
    ]
    biology = results.settings["delay_difference"].biology
    fixed = {
        "rho": "Weekly growth coefficient ρ",
        "recruit_g": "Mass at recruitment (g)",
        "week_before_g": "Mass a week before (g)",
    } | QUANTITIES
    rows += [[fixed.get(name, spelt(name)), f"{value:g}", "Fixed"] for name, value in biology]
    return table(["Parameter", "Value", "Standard error"], rows, "lrr", [7, 3, 3])


TABLES = (delay_parameters,)
