"""Screens each input that has vessels' catches, and gathers the findings."""

import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.inputs.ingest.account import Account
from prawnstock.inputs.settings import ScreeningSettings


class Screening:
    """The findings of one ingestion."""

    def __init__(self, settings: ScreeningSettings, notes: Notes) -> None:
        self._settings, self._notes = settings, notes

    def screen(self, account: Account, table: pd.DataFrame) -> pd.DataFrame:
        """An input's finished table, less any records that the settings ask to leave out."""
        return table

    def tables(self) -> dict[str, pd.DataFrame | None]:
        """`findings`, `suspects` and `screening`."""
        return dict.fromkeys(("findings", "suspects", "screening"))
