"""Figures that an earlier release showed, and that have since been revised by a little.

Two late boat days are a small cell like any other, and the difference between two releases would
give their catch. So such a figure stays as it was released.
"""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.engine.tables import Notes, Tables
from prawnstock.engine.wording import counted, year_ranges

# The last digit of a released catch, in tonnes.
_PRINTED_T = 0.1


class Revisions:
    """`earlier` has the `periods`, `annual` and `ledger` of each release, oldest first."""

    def __init__(self, earlier: Sequence[Tables], settings: ConfidentialitySettings) -> None:
        self._earlier, self._few = earlier, settings.min_boat_days
        self._years: set[int] = set()
        self._in_ledger = False

    def reach_t(self, day_t: float | pd.Series) -> float | pd.Series:
        """What a small cell may catch: twice the limit's days, at this mean catch a day."""
        return 2 * self._few * day_t

    def periods(self, periods: pd.DataFrame, with_catch: bool = True) -> pd.DataFrame:
        """`disclosure/periods`, with the flag `revised` on those that stay as released."""
        now = periods.set_index(["year", "period"])
        shown = now.assign(revised=False)
        for tables in self._earlier:
            if tables["periods"]["period"].max() != periods["period"].max():
                continue  # another calendar
            then = tables["periods"].set_index(["year", "period"]).reindex(now.index)
            gap = (now["boat_days"] - then["boat_days"]).abs().round(9)
            near = (gap > 0) & (gap < self._few)
            shown["boat_days"] = shown["boat_days"].mask(near, then["boat_days"])
            shown["revised"] |= near
            if with_catch:
                reach = self.reach_t(now["catch_t"] / now["boat_days"])
                # A catch that has moved further was revised for some other reason too.
                coarse = (reach * (now["catch_t"] / reach).round()).map(_two_figures)
                close = ((now["catch_t"] - then["catch_t"]).abs() < reach) | ~(reach > 0)
                shown["catch_t"] = shown["catch_t"].mask(near, then["catch_t"].where(close, coarse))
        self._years.update(shown.index[shown["revised"]].get_level_values("year"))
        return shown.reset_index()

    def outside(self, tonnes: pd.Series, days: pd.Series) -> pd.Series:
        """Each year's catch outside the region. Its days are not released, so its catch decides."""

        def released(tables: Tables) -> pd.Series:
            annual = tables["annual"].set_index("year")
            then = annual["all_areas_t"] - annual["catch_t"].fillna(0)
            return then.where(then > 0)

        shown = self._kept(tonnes, released, self.reach_t(tonnes / days))
        self._years.update(shown.index[(shown - tonnes).abs() > _PRINTED_T])
        return shown

    def lines(self, lines: pd.DataFrame, day_t: float) -> pd.DataFrame:
        """The `rows` and `tonnes` of the ledger's changes, by item."""
        shown = lines.copy()
        for column, reach in (("rows", self._few), ("tonnes", self.reach_t(day_t))):
            shown[column] = self._kept(
                lines[column], lambda tables, c=column: tables["ledger"].set_index("item")[c], reach
            )
        self._in_ledger = bool(((shown - lines).abs() > _PRINTED_T).any(axis=None))
        return shown

    def _kept(
        self, now: pd.Series, released: Callable[..., pd.Series], reach: float | pd.Series
    ) -> pd.Series:
        """Of the released figures within reach, one that is still true, or else the latest."""
        shown, true = now, pd.Series(False, now.index)
        for tables in self._earlier:
            then = released(tables).reindex(now.index)
            shown = shown.mask((now - then).abs() < reach, then)
            true |= np.isclose(now, then, rtol=1e-12)
        return shown.mask(true, now)

    def notes(self) -> pd.DataFrame:
        notes = Notes()
        places = [f"of {year_ranges(self._years)}"] * bool(self._years)
        if places := places + ["of the ledger"] * self._in_ledger:
            notes.note(
                f"Some figures {', and '.join(places)} stay as an earlier release gave them. They "
                f"have since moved so little that the difference could be the fishing of fewer "
                f"than {counted(self._few, 'boat day')}. The model uses the revised data."
            )
        return notes.table()


def _two_figures(value: float) -> float:
    return float(f"{value:.2g}")
