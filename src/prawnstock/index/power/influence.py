"""Step, influence and coefficient-distribution-influence tables (Bentley et al. 2012)."""

import numpy as np
import pandas as pd
from scipy import sparse

from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.engine.tables import Tables
from prawnstock.index.power.design import Block
from prawnstock.index.power.formulas import names_in
from prawnstock.index.power.glm import Part, fit_part
from prawnstock.index.power.model import CatchModel
from prawnstock.index.power.settings import PowerSettings
from prawnstock.numerics.normal import z_of
from prawnstock.numerics.regression.uncertainty import averaging

# A term with more values than the first of these is shown in as many groups as the second.
MOST_LEVELS, GROUPS = 16, 10


class Influence:
    """How each term of the harvest part moves the year effect away from the nominal catch rate."""

    def __init__(
        self,
        model: CatchModel,
        settings: PowerSettings,
        private: set[str],
        secrecy: ConfidentialitySettings,
        boat_days: np.ndarray | None = None,
    ) -> None:
        """The levels of a `private` variable are not named. `boat_days` is that of `Fishing`."""
        self.boat_days = 1 if boat_days is None else boat_days[model.days.index]
        self.model, self.part, self.settings = model, model.harvest, settings
        self.private, self.secrecy = private, secrecy
        self.design = self.part.design
        groups = np.where(self.part.rows, model.year_groups, -1)
        shown = np.unique(groups[groups >= 0])  # a year with no catch has no year effect
        self.years, self.groups = np.array(model.years)[shown], pd.Index(shown).get_indexer(groups)
        self.by_year = self._means(self.groups, self.years.size)
        self.average = self._means(np.where(self.part.rows, 0, -1), 1)[0]
        blocks = sorted(self.design.blocks[1:], key=lambda block: settings.terms.index(block.term))
        first = [block for block in blocks if block.term.by_year or block.term.role == "effort"]
        self.steps = [first, *([block] for block in blocks if not any(block is b for b in first))]

    def _means(self, groups: np.ndarray, count: int) -> np.ndarray:
        return (averaging(groups, np.ones(groups.size), count) @ self.design.columns).toarray()

    def _columns(self, blocks: list[Block]) -> np.ndarray:
        return self.design.each(lambda block: any(block is other for other in blocks))

    def tables(self) -> Tables:
        """`terms`, `steps`, `influence`, `levels` and `distribution` of `power_review/`."""
        frames: dict[str, list] = {n: [] for n in ("steps", "influence", "levels", "distribution")}
        active = self._columns(
            [self.design.blocks[0], *(b for b in self.steps[0] if b.term.role == "effort")]
        )
        null, terms = self._refit(active).fitted.deviance, []
        for step, blocks in enumerate(self.steps):
            own, named = self._columns(blocks), [b.term for b in blocks if b.term.role != "effort"]
            active = active | own
            part = self.part if active.all() else self._refit(active)
            frames["steps"].append(self._year_effect(part).assign(step=step))
            row = {
                "step": step,
                "term": " + ".join(term.label for term in named),
                "role": named[0].role,
                "offset": named[0].coefficient is not None,
                "edf": part.fitted.edf.sum(),
                "deviance": part.fitted.deviance,
                "deviance_explained": 1 - part.fitted.deviance / null,
                "influence": np.nan,
                "trend": np.nan,
            }
            if step:
                shift = (self.by_year - self.average) @ (self.part.coefficients * own)
                row["influence"] = np.expm1(np.abs(shift).mean())
                if shift.size > 1:
                    row["trend"] = np.expm1(np.polyfit(self.years, shift, 1)[0])
                by_year = {"step": step, "year": self.years, "influence": np.exp(shift)}
                frames["influence"].append(pd.DataFrame(by_year))
                levels, distribution = self._levels(blocks[0], own)
                frames["levels"].append(levels.assign(step=step))
                frames["distribution"].append(distribution.assign(step=step))
            terms.append(row)
        return {"terms": pd.DataFrame(terms)} | {n: pd.concat(f) for n, f in frames.items() if f}

    def _refit(self, active: np.ndarray) -> Part:
        part, one_vessel = self.part, np.zeros(self.groups.size, int)
        family = part.fitted.family
        return fit_part(
            self.design, part.response, part.rows, one_vessel, family, "harvest", active
        )

    def _year_effect(self, part: Part) -> pd.DataFrame:
        """exp(effect + SE²/2) against the base year, with the model's own errors, as is usual."""
        base = np.abs(self.years - self.settings.base_year).argmin()
        contrast = (self.by_year - self.by_year[base]) * self.design.by_year
        fitted = contrast[:, part.kept]
        variance = (fitted @ part.fitted.covariance * fitted).sum(axis=1)
        index = np.exp(contrast @ part.coefficients + variance / 2)
        return pd.DataFrame({"year": self.years, "index": index / index.mean()})

    def _levels(self, block: Block, own: np.ndarray) -> tuple[pd.DataFrame, pd.DataFrame]:
        rows = self.part.rows
        position = np.full(rows.size, -1)
        position[rows], labels = self._positions(block, self.design.columns[:, own][rows], own)
        contrast = (self._means(position, len(labels)) - self.average) * own
        effect = contrast @ self.part.coefficients
        se = np.sqrt((contrast @ self.part.covariance * contrast).sum(axis=1).clip(min=0))
        reach = z_of(self.settings.interval_level) * se
        levels = {
            "position": range(len(labels)),
            "label": labels,
            "value": np.exp(effect),
            "lower": np.exp(effect - reach),
            "upper": np.exp(effect + reach),
        }
        days = self.model.days[["year", "vessel"]].assign(position=position, size=self.boat_days)
        sizes = {"size": ("size", "sum"), "nunique": ("vessel", "nunique")}
        cells = days[self.groups >= 0].groupby(["year", "position"]).agg(**sizes)
        disclosed = cells["size"][~self.secrecy.withholds(cells["size"], cells["nunique"])]
        shares = disclosed / disclosed.groupby("year").transform("sum")
        counts = days[rows].groupby("position").agg(**sizes)
        shown = ~self.secrecy.withholds(counts["size"], counts["nunique"]).to_numpy()
        return pd.DataFrame(levels)[shown], shares.reset_index(name="share")

    def _positions(
        self, block: Block, x: sparse.csc_array, own: np.ndarray
    ) -> tuple[np.ndarray, list[str]]:
        """Each fitted row's level or group, and their labels."""
        names, days = sorted(names_in(block.term.formula)), self.model.days[self.part.rows]
        # Numbers are private only as the levels of a factor, as licences may be.
        hidden = self.private & set(names) and (
            block.factor or not pd.api.types.is_numeric_dtype(days[names[0]])
        )
        values = days[names[0]] if len(names) == 1 and not hidden else None
        if values is not None and block.factor and len(block.names) <= MOST_LEVELS:
            level = (x @ ((np.arange(x.shape[1]) + 1) % x.shape[1])).astype(int)
            seen, position = np.unique(level, return_inverse=True)
            if pd.api.types.is_numeric_dtype(values):  # a class is called by its smallest value
                return position, [f"{low:g}" for low in values.groupby(position).min()]
            return position, [block.names[i - 1].rpartition("[")[2].removesuffix("]") for i in seen]
        if values is not None and pd.api.types.is_numeric_dtype(values):
            position = _grouped(values.to_numpy(float), MOST_LEVELS)
            return position, [f"{mean:.3g}" for mean in values.groupby(position).mean()]
        position = _grouped((x @ self.part.coefficients[own]).round(9), 0)
        return position, [f"#{rank + 1}" for rank in range(position.max() + 1)]


def _grouped(values: np.ndarray, most_distinct: int) -> np.ndarray:
    """Groups of about equal numbers of rows, in rising order, unless the values are few."""
    if np.unique(values).size > max(most_distinct, 2):
        values = np.searchsorted(np.quantile(values, np.arange(1, GROUPS) / GROUPS), values)
    return np.unique(values, return_inverse=True)[1]
