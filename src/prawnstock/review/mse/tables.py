"""The report's tables on the strategy evaluation."""

import calendar

import pandas as pd

from prawnstock.engine.wording import listed
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import (
    METRICS,
    Markdown,
    label_of,
    number,
    percent,
    significant,
    spelt,
    table,
)
from prawnstock.review.mse.findings import findings
from prawnstock.review.mse.settings import HarvestRule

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
            "Left out" if m.failure else "Given" if pd.isna(m.parameters) else "Fitted",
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
        "Values",
        "BMEY",
        "BMSY",
        "BLIM",
        "Ftarg",
    ]
    return table(header, rows, "llrrlrrrr", [3, 9, 2, 2, 3, 3, 3, 3, 3])


def operating_parameters(results: Results) -> Markdown:
    parameters = results["operating_models/parameters"].query(
        "not name.str.startswith('deviation_')"
    )
    cells = parameters.assign(
        cell=[
            significant(p.estimate, 2) + f" ({significant(p.se, 1)})" * pd.notna(p.se)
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
    past = results["operating_models/recruitment"].groupby("model")
    for label, values in [
        ("SD of deviations", past["deviation"].std()),
        ("Mean multiplier", past["multiplier"].mean()),
    ]:
        rows.append([label, *(number(value, 2) for value in values[wide.columns])])
    return table(["", *wide.columns], rows, "l" + "r" * wide.shape[1])


def operating_likelihood(results: Results) -> Markdown:
    """As Table A2.3 of Blamey et al. (2020)."""
    fits = results["operating_models/fits"].query("failure == ''").set_index("model")
    parts = results["operating_models/objective"].set_index(["component", "model"])["value"]
    lines = [
        ("CPUE", parts["cpue"], 2),
        ("Recruitment deviations", parts["recruitment"], 2),
        ("Penalty at the floor", parts["floor"], 2),
        ("Total −lnL", fits["objective"], 2),
        ("Parameters fitted", fits["parameters"], 0),
        ("AIC", fits["aic"], 1),
    ]
    rows = [
        [label, *(number(value, decimals) for value in values[fits.index])]
        for label, values, decimals in lines
        if values.notna().any()
    ]
    return table(["", *fits.index], rows, "l" + "r" * len(fits), [6, *[3] * len(fits)])


def _described(rule: HarvestRule) -> str:
    def months(numbers: list[int]) -> str:
        return listed(calendar.month_abbr[month] for month in numbers)

    fate = {0.0: "whose effort is lost", 1.0: "whose effort moves to the open months"}.get(
        rule.moves_effort, f"{percent(rule.moves_effort)} of whose effort moves to the open months"
    )
    parts = [
        f"closes {months(rule.closed_months)}, {fate}" * bool(rule.closed_months),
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
    """Those of Blamey et al. (2020), 5.3 to 5.5."""
    rows = [
        [claim, ours, "Agrees" if agrees else Markdown("**Not reproduced**")]
        for claim, ours, agrees in findings(results["mse/performance"])
    ]
    return table(["Published", "Here", "Verdict"], rows, "lll", [7, 6, 3])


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


TABLES = (
    operating_fits,
    operating_parameters,
    operating_likelihood,
    harvest_rules,
    rule_performance,
    risk_by_model,
    published_findings,
    closed_loop,
)
