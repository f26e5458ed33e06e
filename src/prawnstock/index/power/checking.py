"""What `check` asks of a study's terms, short of fitting them."""

from collections.abc import Mapping

import pandas as pd

from prawnstock.engine.fishery import Fishery
from prawnstock.index.power.formulas import require_sound
from prawnstock.index.power.labels import unknown_labels
from prawnstock.index.power.remarks import categories_of, models_of


def require_sound_models(fishery: Fishery) -> None:
    """Raise SettingsError for terms that would stop a fit."""
    for terms, families in models_of(fishery).values():
        fitted = [t for t in terms if "delta_lognormal" in families or t.belongs_to("harvest")]
        require_sound(fitted, categories_of(fishery))


def labels_not_in_data(fishery: Fishery, tables: Mapping[str, pd.DataFrame]) -> list[str]:
    """A remark for each label that a formula names and the ingested tables lack."""
    formulas = [term.formula for terms, _ in models_of(fishery).values() for term in terms]
    return list(unknown_labels(formulas, tables))
