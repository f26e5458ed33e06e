"""What the implausible rows do to each year's total."""

import numpy as np
import pandas as pd

from prawnstock.inputs.ingest.screening.fleet import Fleet


class Totals:
    """A column's total in each year: in the stock's region, and for the whole fleet."""

    def __init__(self, fleet: Fleet, values: np.ndarray) -> None:
        self._fleet, self._values = fleet, np.nan_to_num(values)
        rows = fleet.rows
        self._inside = (
            rows["in_region"].to_numpy() if "in_region" in rows else np.ones(len(fleet), bool)
        )
        self._all = fleet.years.total(self._values)
        self._region = fleet.years.total(self._values * self._inside)

    def effects(self, named: pd.DataFrame, by: list[str]) -> pd.DataFrame:
        """For each year and group of `named`, which has `row` and `expected`.

        `excess` is what its rows add to `recorded`, and `effect` that as a share of the rest.
        `gross` is the share with none of them cancelling another. All are of the region, unless
        most of the fault lies outside it.
        """
        rows = named["row"].to_numpy()
        excess, inside = self._values[rows] - named["expected"].to_numpy(), self._inside[rows]
        sums = (
            named[by]
            .assign(
                at=self._fleet.years.key[rows],
                excess=excess,
                gross=np.abs(excess),
                excess_inside=excess * inside,
                gross_inside=np.abs(excess) * inside,
            )
            .groupby([*by, "at"], as_index=False)
            .sum()
        )
        whole, region = self._all[sums["at"]], self._region[sums["at"]]
        regional = (region < whole) & (2 * sums["gross_inside"] * whole > sums["gross"] * region)
        recorded = np.where(regional, region, whole)
        net, gross = (sums[f"{x}_inside"].where(regional, sums[x]) for x in ("excess", "gross"))
        plausible = (recorded - net).where(recorded > net)
        return sums[by].assign(
            year=sums["at"] + self._fleet.first_year,
            regional=regional,
            recorded=recorded,
            excess=net,
            effect=(net / plausible).fillna(0),
            gross=(gross / plausible).fillna(1),
        )
