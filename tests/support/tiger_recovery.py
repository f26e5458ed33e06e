"""The tiger prawn assessment and optimum on `plain_fishery`, beside its truth."""

from dataclasses import replace

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.errors import FitError
from prawnstock.harvest.economics.draws import uncertainty_of
from prawnstock.harvest.economics.fleet import economy_of
from prawnstock.harvest.economics.results import optimise_effort
from prawnstock.harvest.economics.solution import solve
from prawnstock.stocks.size_structured.dynamics import Traits
from prawnstock.stocks.size_structured.fitting import assess_sizes
from prawnstock.stocks.size_structured.settings import SizeStructuredSettings
from prawnstock.stocks.size_structured.subject import SizeSubject
from support import plain_fishery as plain
from support.examples import example

STUDY = example("npf_tiger")
SIZES = SizeStructuredSettings(
    species=plain.BIOLOGY,
    smallest_mm=plain.SMALLEST,
    largest_mm=plain.LARGEST,
    stock_recruit="two_step",
)


def economics(draws):
    """The published costs and fleet, with one price and no limit but the weekly one."""
    changes = {
        "prices": dict.fromkeys(plain.NAMES, 20.3),
        "free_years": 3,
        "years": 20,
        "limits": {},
        "stop_below_limit": None,
        "draws": {"count": draws},
    }
    return type(STUDY.bio_economics)(**STUDY.bio_economics.model_dump() | changes)


def true_economy(economy, stocks, rho):
    true = {}
    for own in stocks:
        fitted = economy.stocks[own.name]
        true[own.name] = fitted._replace(
            traits=Traits(own.growth.swapaxes(1, 2), own.selected["catch"], own.arriving),
            carried=own.carried,
            recruits=own.recruits[-1],
            alpha=own.alpha,
            beta=own.beta,
            deviations=own.deviation * rho ** np.arange(1, fitted.deviations.size + 1),
        )
    past = pd.DataFrame({own.name: own.spawners for own in stocks}, plain.YEARS)
    return replace(economy.with_stocks(true), past=past)


def recover(seed, draws=100, steepness=2.4, rho=0.4):
    """Rows of `quantity`, `value`, `lower`, `upper` and `truth`. A failure raises FitError."""
    tables, stocks = plain.simulate(seed, steepness, rho)
    fit = assess_sizes(tables.get, STUDY.species, SIZES)
    tables |= {f"assessment/{name}": table for name, table in fit.items()}
    if fit["fit"]["status"].item() != "converged":
        raise FitError(fit["fit"]["reason"].item())
    subject = SizeSubject.of(tables.get, STUDY.species, SIZES, Notes())
    subject = replace(subject, fitted=fit["state"]["value"].to_numpy())
    economy = economy_of(subject, tables.get, economics(draws))
    figures = optimise_effort(economy, uncertainty_of(economy, subject, tables.get))["figures"]
    at_msy = plain.spawners_at_msy(stocks, 52 * 7 * 27)
    truth = {"tae": solve(true_economy(economy, stocks, rho)).best.effort[0].sum()}
    rows = []
    for own, s_msy in zip(stocks, at_msy, strict=True):
        truth[f"s_over_smsy.{own.name}"] = own.spawners[-1] / s_msy
        truth[f"status.{own.name}"] = np.mean(own.spawners[-5:]) / s_msy
        for name in ("recruits", "spawners"):
            series = fit["derived"].query(f"quantity == '{own.name}_{name}_millions'")
            rows.append(series.assign(truth=getattr(own, name)))
        alpha = {"value": economy.stocks[own.name].alpha, "truth": own.alpha}
        rows.append(pd.DataFrame([alpha]).assign(quantity=f"{own.name}_alpha"))
    figures = figures[figures["year"].isna()]
    rows.append(
        figures.set_index("quantity").loc[list(truth)].reset_index().assign(truth=truth.values())
    )
    return pd.concat(rows)[["quantity", "value", "lower", "upper", "truth"]].assign(seed=seed)


def summary(rows):
    """By quantity: the median error, the median of its size, and the share that are covered."""
    error = (rows["value"] / rows["truth"] - 1).fillna(0)
    covers = rows["truth"].between(rows["lower"], rows["upper"]).where(rows["lower"].notna())
    figures = pd.DataFrame({"bias": error, "error": error.abs(), "covers": covers.astype(float)})
    return figures.groupby(rows["quantity"].to_numpy()).agg(
        {"bias": "median", "error": "median", "covers": "mean"}
    )
