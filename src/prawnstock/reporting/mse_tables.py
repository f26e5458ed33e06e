"""The report's tables on the strategy evaluation."""

import calendar

import pandas as pd

from prawnstock.reporting.results import Results
from prawnstock.reporting.text import (
    METRICS,
    Markdown,
    label_of,
    number,
    percent,
    significant,
    spelt,
    table,
)
from prawnstock.settings.mse import HarvestRule
from prawnstock.wording import listed

_CLIMATES = {
    "none": "–",
    "soi_on_recruitment": "SOI on recruitment",
    "soi_on_catchability": "SOI on catchability",
    "soi_and_rain_on_recruitment": "SOI and rain on recruitment",
}


def operating_fits(results: Results) -> Markdown:
    rows = [
        [
            m.model,
            _CLIMATES[m.climate],
            f"{m.steepness:g}",
            f"{m.recruitment_sigma:g}",
            number(m.objective, 1),
            number(m.parameters),
            number(m.aic, 1),
            *map(number, (m.b_mey, m.b_msy, m.b_lim)),
            number(m.f_target, 2),
        ]
        for m in results["operating_models/fits"].itertuples()
    ]
    header = [
        "Model",
        "Climate",
        "h",
        "σR",
        "−lnL",
        "Params",
        "AIC",
        "BMEY",
        "BMSY",
        "BLIM",
        "Ftarg",
    ]
    return table(header, rows, "llrrrrrrrrr", [3, 8, 2, 2, 3, 3, 3, 3, 3, 3, 3])


def operating_parameters(results: Results) -> Markdown:
    parameters = results["operating_models/parameters"].query(
        "not name.str.startswith('deviation_')"
    )
    cells = parameters.assign(
        cell=[
            f"{significant(p.estimate, 2)} ({significant(p.se, 1)})"
            for p in parameters.itertuples()
        ]
    )
    wide = cells.pivot(index="name", columns="model", values="cell").reindex(
        parameters["name"].unique(), columns=parameters["model"].unique()
    )
    names = {
        "k_t": "K (t)",
        "catchability": "q",
        "observation_sigma": "σ",
        "environment": "Climate effect",
    }
    rows = [[names.get(name, spelt(name)), *row] for name, row in wide.fillna("–").iterrows()]
    return table(["", *wide.columns], rows, "l" + "r" * wide.shape[1])


def _described(rule: HarvestRule) -> str:
    def months(numbers: list[int]) -> str:
        return listed(calendar.month_abbr[month] for month in numbers)

    parts = [
        f"closes {months(rule.closed_months)}, whose effort "
        f"{'moves to the open months' if rule.moves_effort else 'is lost'}"
        * bool(rule.closed_months),
        f"closes {months(rule.el_nino_closes)} in El Niño years" * bool(rule.el_nino_closes),
        f"ends a season after a month under {rule.trigger_kg_per_day:g} kg a day"
        * bool(rule.trigger_kg_per_day),
        "" if rule.limit_over_msy is None else f"has its limit at {rule.limit_over_msy:g} of BMSY",
        "cuts effort below BMSY" * rule.hockey_stick,
        "" if rule.max_boat_days is None else f"plans at most {rule.max_boat_days:g} days",
        f"applies {rule.function}" * bool(rule.function),
    ]
    text = "; ".join(filter(None, parts)) or "nothing more"
    return text[0].upper() + text[1:]


def _base(results: Results, metric: str, column: str = "value") -> pd.Series:
    return results.performance(metric).query("sensitivity == 'base'").set_index("rule")[column]


def harvest_rules(results: Results) -> Markdown:
    rules = results.settings["mse"].all_rules
    rows = [[label_of(name), _described(rules[name])] for name in _base(results, "catch_t").index]
    return table(["Rule", "Besides closing after two years below the limit"], rows, "ll", [2, 7])


def _with_error(value: float, se: float, metric: str) -> str:
    if metric.startswith("p_"):
        return f"{percent(value, 1)} ± {number(100 * se, 1)}"
    return f"{number(value, 2 * (metric == 'aav'))} ± {number(se, 2 * (metric == 'aav'))}"


def rule_performance(results: Results) -> Markdown:
    metrics = ("p_below_blim", "p_closure", "p_above_bmsy", "catch_t", "aav")
    found = {metric: (_base(results, metric), _base(results, metric, "se")) for metric in metrics}
    rows = [
        [
            label_of(rule),
            *(_with_error(value[rule], se[rule], metric) for metric, (value, se) in found.items()),
            "Pass" if meets else Markdown("**Fail**"),
        ]
        for rule, meets in _base(results, "meets_policy").items()
    ]
    return table(
        ["Rule", *(METRICS[metric] for metric in metrics), "Policy"],
        rows,
        "lrrrrrl",
        [5, 4, 4, 4, 3, 4, 2],
    )


def risk_by_model(results: Results) -> Markdown:
    risks = results["mse/performance"].query(
        "metric == 'p_below_blim' and sensitivity == 'base' and operating_model != 'all'"
    )
    rows = [
        [label_of(rule), *(percent(value, 1) for value in own["value"])]
        for rule, own in risks.groupby("rule", sort=False)
    ]
    models = list(risks["operating_model"].unique())
    return table(["Rule", *models], rows, "l" + "r" * len(models), [6, *[3] * len(models)])


def published_findings(results: Results) -> Markdown:
    """Those of Blamey et al. (2020), 5.3 and 5.5."""
    five = [f"HCR{n}" for n in range(1, 6)]
    risk, above, closure = (
        _base(results, metric)[five] for metric in ("p_below_blim", "p_above_bmsy", "p_closure")
    )
    doubled = (
        results.performance("p_below_blim")
        .query("sensitivity == 'S2'")
        .set_index("rule")["value"][five]
    )
    findings = [
        (
            "HCR2 has the lowest risk",
            f"{percent(risk['HCR2'])}; the lowest is {risk.idxmin()}'s, {percent(risk.min())}",
            risk.idxmin() == "HCR2",
        ),
        (
            "HCR2 is most often above BMSY, about 75%",
            f"{percent(above['HCR2'])}; the most is {above.idxmax()}'s, {percent(above.max())}",
            above.idxmax() == "HCR2" and abs(above["HCR2"] - 0.75) < 0.1,
        ),
        *(
            (
                f"{rule} roughly halves HCR1's risk",
                f"{percent(risk[rule])} against {percent(risk['HCR1'])}",
                risk["HCR1"] / 3 <= risk[rule] <= risk["HCR1"] * 2 / 3,
            )
            for rule in ("HCR3", "HCR4")
        ),
        (
            "HCR5 closes more often than HCR1",
            f"{percent(closure['HCR5'])} against {percent(closure['HCR1'])}",
            closure["HCR5"] > closure["HCR1"],
        ),
        (
            "Doubled fishing raises the risk",
            f"For HCR1, to {percent(doubled['HCR1'])}",
            (doubled > risk).all(),
        ),
    ]
    rows = [
        [claim, ours, "Agrees" if agrees else Markdown("**Disagrees**")]
        for claim, ours, agrees in findings
    ]
    return table(["Published", "Here", "Verdict"], rows, "lll", [7, 7, 2])


def closed_loop(results: Results) -> Markdown:
    found = (
        results["closed_loop/performance"]
        .query("operating_model == 'all'")
        .set_index(["metric", "biomass"])
    )
    rows = [
        [
            METRICS[metric],
            *(
                _with_error(found["value"][metric, biomass], found["se"][metric, biomass], metric)
                for biomass in ("known", "assessed", "difference")
            ),
        ]
        for metric in (
            "p_below_blim",
            "p_ever_below_blim",
            "p_closure",
            "p_above_bmsy",
            "catch_t",
            "boat_days",
            "aav",
        )
    ]
    return table(["", "Biomass known", "Biomass assessed", "Difference"], rows, "lrrr")


MSE_TABLES = (
    operating_fits,
    operating_parameters,
    harvest_rules,
    rule_performance,
    risk_by_model,
    published_findings,
    closed_loop,
)
