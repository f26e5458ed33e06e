"""Years of management: fishing as advised, new data, a new assessment, and new advice."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from prawnstock.engine.progress import counted_off
from prawnstock.errors import FitError
from prawnstock.harvest.control import Decision, HarvestRule
from prawnstock.harvest.hockey_stick import Finding
from prawnstock.harvest.hockey_stick.settings import LastAdvice
from prawnstock.review.loop.settings import LoopSettings
from prawnstock.stocks.interface import Stock, StockModel, fitted_stock
from prawnstock.stocks.series import Series


@dataclass(frozen=True)
class Manager:
    """All that is known to whoever sets the limits. It never sees the truth."""

    model: StockModel
    rule: HarvestRule
    pattern: np.ndarray | None
    past: tuple[Finding, ...]
    decision: Decision
    failure: str = ""
    """Why the last assessment failed, so that the decision before it stands."""

    def after(self, records: Series) -> "Manager":
        model, standing = (
            self.model.with_series(self.model.series.followed_by(records)),
            self.decision,
        )
        past = (*self.past, standing.finding) if not self.failure else self.past
        try:
            stock = fitted_stock(model, self.pattern)
            last = LastAdvice(**{standing.managed_by: standing.limit})
            decision = self.rule.decide(stock, model.series, past, last)
            if not np.isfinite([decision.status, decision.limit]).all() or not decision.status:
                raise FitError("The data do not determine BMSY.")
        except FitError as error:
            return replace(self, model=model, past=past, failure=str(error))
        return replace(self, model=model, past=past, decision=decision, failure="")


def futures(
    manager: Manager,
    stock: Stock,
    judge: HarvestRule,
    settings: LoopSettings,
    numbers: Collection[int],
) -> pd.DataFrame:
    """Rows of `loop/years`, against the levels of the rule `judge`.

    A replicate's result does not depend on which others are run with it.
    """
    bounded = np.flatnonzero(np.isfinite(stock.points.b_0) & (stock.points.msy > 0))
    rows = []
    for number in counted_off(numbers, "replicates"):
        rng = np.random.default_rng([settings.seed, number])
        truth, shocks = stock.take(rng.choice(bounded)), rng.standard_normal((settings.years, 1))
        rows += [row | {"replicate": number} for row in _future(manager, truth, judge, shocks, rng)]
    return pd.DataFrame(rows)


def _future(
    manager: Manager, truth: Stock, judge: HarvestRule, shocks: np.ndarray, rng: np.random.Generator
) -> Iterator[dict]:
    levels, power = judge.levels(truth), manager.model.series.fishing_power
    for shock, errors in zip(shocks, rng.spawn(len(shocks)), strict=True):
        year, closed = int(truth.years[-1]) + 1, manager.decision.finding.closed
        f = truth.f_for(*manager.decision.fishing(manager.model.series), shock)
        (records,) = truth.dynamics.records(f, shock, year, errors)
        truth, now = truth.advance(f, "f", shock)
        manager = manager.after(records)
        yield {
            "year": year,
            "b_over_bmsy": (now.biomass_t / levels.b_msy).item(),
            "below_limit": (now.biomass_t < levels.b_lim).item(),
            "catch_t": now.catch_t.item(),
            "boat_days": now.effort.item() / power,
            "closed": closed,
            "estimate": np.nan if manager.failure else manager.decision.status,
            "failure": manager.failure,
        }


def performance(years: pd.DataFrame) -> pd.DataFrame:
    """`years` is in order. AAV is the mean yearly change in catch, over the mean catch."""
    by_rule = years.assign(
        above=years["b_over_bmsy"] >= 1,
        change=years.groupby(["rule", "replicate"])["catch_t"].diff().abs(),
        ratio=years["estimate"] / years["b_over_bmsy"],
        failed=years["failure"] != "",
    ).groupby("rule", sort=False, as_index=False)
    table = by_rule.agg(
        p_below_blim=("below_limit", "mean"),
        p_above_bmsy=("above", "mean"),
        p_closure=("closed", "mean"),
        catch_t=("catch_t", "mean"),
        boat_days=("boat_days", "mean"),
        aav=("change", "mean"),
        status_ratio=("ratio", "median"),
        p_failed=("failed", "mean"),
    )
    return table.assign(aav=table["aav"] / table["catch_t"].where(table["catch_t"] > 0))
