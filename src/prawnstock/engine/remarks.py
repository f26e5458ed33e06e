"""What `check` and a run say of settings that are valid, and may not do what was meant."""

from contextlib import suppress
from pathlib import Path

from prawnstock.engine.catalogue import METHODS
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import fishery_config
from prawnstock.engine.study import doubts_about
from prawnstock.errors import SettingsError


def remarks_on(name: str, fishery: Fishery, study: Path = Path()) -> list[str]:
    """They may quote the settings, which may name vessels, so they are printed and not stored."""
    of_methods = [own for method in METHODS if method.remarks for own in method.remarks(fishery)]
    with suppress(SettingsError):  # the file may have been edited since it was loaded
        return [*doubts_about(study / fishery_config(name)), *of_methods]
    return of_methods
