"""Assess stocks from annual catch and CPUE, with a Bayesian state-space Schaefer model."""

from functools import partial

import numpy as np
import pandas as pd
from scipy import stats

from prawnstock.engine.schemas.names import WHOLE_REGION
from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.engine.wording import year_ranges
from prawnstock.errors import InputError
from prawnstock.numerics.estimation.mcmc import until_converged
from prawnstock.stocks.biomass_dynamics.model import SchaeferModel
from prawnstock.stocks.biomass_dynamics.posterior import draw, model_of
from prawnstock.stocks.biomass_dynamics.settings import BiomassDynamicsSettings, LogPrior

_KEPT_DRAWS, _FEWEST_YEARS = 400, 5


def from_logbook(stocks: pd.DataFrame, settings: BiomassDynamicsSettings) -> pd.DataFrame:
    """`tally/stocks` with its standardised CPUE, in tonnes a boat day."""
    days = stocks["recorded_days"].where(stocks["recorded_days"] >= settings.min_days)
    return stocks.assign(cpue=stocks["catch_t"] / days / stocks["fishing_power"])


def from_stock(stock: pd.DataFrame, calendar: Calendar, name: str) -> pd.DataFrame:
    """The same from `ingest/stock`."""
    years = range(calendar.first_year, (calendar.assessment_year or stock["year"].max()) + 1)
    table = stock.set_index("year").reindex(pd.Index(years, name="year")).reset_index()
    if len(lacking := table["year"][table["catch_t"].isna()]):
        raise InputError(
            f"inputs.stock lacks {year_ranges(lacking)}. Give every catch from "
            f"calendar.first_year on, with 0 where there was none."
        )
    return table.assign(species=name, area=WHOLE_REGION, strategy="fleet")


def assess_stocks(stocks: pd.DataFrame, settings: BiomassDynamicsSettings) -> Tables:
    """The `schaefer/` tables. A species whose chains fail has only its row of `schaefer/fit`."""
    notes, verdicts, found = Notes(), [], []
    for species, rows in stocks.groupby("species", sort=False):
        rates = rows.pivot(index=["area", "strategy"], columns="year", values="cpue")
        catch_t = rows.pivot_table("catch_t", "area", "year", "sum")
        cpue = rates.to_numpy().reshape(len(catch_t), -1, catch_t.shape[1])
        if len(
            thin := catch_t.index[
                ((cpue > 0).any(axis=1).sum(axis=1) < _FEWEST_YEARS) | ~catch_t.any(axis=1)
            ]
        ):
            raise InputError(
                f"The {species} stock of the area {thin[0]} has no catch, or CPUE in fewer than "
                f"{_FEWEST_YEARS} years. Join it to another area."
            )
        if (cpue == 0).any():
            notes.caution(
                f"A CPUE of {species} is 0 in {year_ranges(rates.columns[(rates == 0).any()])}, "
                f"and cannot be fitted."
            )
        model, limits = model_of(catch_t.to_numpy(), cpue, settings.priors), settings.mcmc
        verdict = {
            "r_hat": np.nan,
            "effective_size": np.nan,
            "divergences": 0,
            "failure": "It has no mode.",
        }
        if posterior := until_converged(partial(draw, model), limits):
            verdict = posterior.verdict(limits)
        verdicts.append({"species": species, **verdict})
        if verdict["failure"] or posterior is None:
            notes.caution(f"The model of {species} did not converge. {verdict['failure']}")
            continue
        strategies = list(rates.index.unique("strategy"))
        frames = _summarise(model, posterior.draws, catch_t, strategies, settings)
        found.append({name: frame.assign(species=species) for name, frame in frames.items()})
    joined = {name: pd.concat(own[name] for own in found) for name in (found[0] if found else ())}
    return whole_stage(
        "schaefer",
        **joined,
        fit=pd.DataFrame(verdicts).replace(np.inf, np.nan),
        notes=notes.table(),
    )


def _summarise(
    model: SchaeferModel,
    chains: np.ndarray,
    catch_t: pd.DataFrame,
    strategies: list[str],
    settings: BiomassDynamicsSettings,
) -> Tables:
    parts = {name: np.exp(part) for name, part in model.unpack(np.concatenate(chains)).items()}
    levels = [0.5, (1 - settings.interval_level) / 2, (1 + settings.interval_level) / 2]
    kept = np.unique(np.linspace(0, len(parts["traits"]) - 1, _KEPT_DRAWS).astype(int))
    columns, priors = ["value", "lower", "upper"], settings.priors
    parameters, biomass, draws, densities = [], [], [], []
    for i, area in enumerate(catch_t.index):
        k, r, *q = parts["traits"][:, i].T
        process, *observation = np.sqrt(parts["variances"][:, i].T)
        depletion, seen = parts["depletion"][:, i], model.fitted[i].any(axis=1)
        values = {
            "k": k,
            "r": r,
            "msy": r * k / 4,
            "b_over_k": depletion[:, -1],
            "process_sd": process,
        }
        values |= {f"q_{name}": own for name, own in zip(strategies, q, strict=True)}
        values |= {
            f"observation_sd_{name}": own
            for name, own, any_seen in zip(strategies, observation, seen, strict=True)
            if any_seen
        }
        table = pd.DataFrame(values)
        parameters.append(
            table.quantile(levels)
            .T.set_axis(columns, axis=1)
            .reset_index(names="name")
            .assign(area=area)
        )
        draws.append(
            table.iloc[kept]
            .reset_index(names="draw")
            .melt("draw", var_name="name")
            .assign(area=area)
        )
        by_year = pd.DataFrame(
            np.quantile(k[:, None] * depletion, levels, axis=0).T, columns=columns
        )
        biomass.append(
            by_year.assign(
                area=area, year=catch_t.columns, mean=(k[:, None] * depletion).mean(axis=0)
            )
        )
    assert priors.log_r
    for name, prior in {"k": priors.log_k_in_use, "r": priors.log_r}.items():
        logs = prior.mean + np.hypot(prior.sd, 0.5 * (len(catch_t) > 1)) * np.linspace(-4, 4, 161)
        densities.append(
            pd.DataFrame(
                {
                    "name": name,
                    "log_value": logs,
                    "density": _prior_density(logs, prior, len(catch_t)),
                }
            )
        )
    frames = {"parameters": parameters, "biomass": biomass, "draws": draws, "priors": densities}
    tonnes = (parts["traits"][kept, :, :1] * parts["depletion"][kept]).sum(axis=1)
    every = pd.MultiIndex.from_product([kept, catch_t.columns], names=["draw", "year"])
    trajectories = every.to_frame(index=False).assign(biomass_t=tonnes.ravel())
    return {name: pd.concat(own) for name, own in frames.items()} | {"trajectories": trajectories}


def _prior_density(logs: np.ndarray, prior: LogPrior, areas: int) -> np.ndarray:
    """Of one area's value, with the mean and the variance among areas integrated out."""
    among = stats.invgamma(prior.between_areas.shape, scale=prior.between_areas.rate)
    variances = among.ppf((np.arange(200) + 0.5) / 200).clip(max=1e12) if areas > 1 else np.zeros(1)
    return stats.norm.pdf(logs[:, None], prior.mean, np.sqrt(prior.sd**2 + variances)).mean(axis=1)
