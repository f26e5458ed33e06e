"""The groups of bycatch that a logbook records unsplit, each with its samples and its model."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.errors import FitError, InputError
from prawnstock.index.split.settings import SplitSettings


@dataclass(frozen=True)
class Group:
    """Two species that are logged as one."""

    name: str
    species: tuple[str, str]
    samples: pd.DataFrame
    """As `ingest/species_samples`, with the first species as the target."""
    settings: SplitSettings

    @contextmanager
    def named_in(self, notes: Notes) -> Iterator[Notes]:
        """Notes and errors that say which group they are about."""
        own, name = Notes(), self.name.replace("_", " ")
        start = f"{name[0].upper()}{name[1:]} prawns: "
        try:
            yield own
        except (FitError, InputError) as error:
            raise type(error)(f"{start}{error}") from None
        for level, message in own.table().itertuples(index=False):
            (notes.caution if level == "caution" else notes.note)(start + message)


def bycatch_groups(
    pairs: Mapping[str, tuple[str, str]], samples: pd.DataFrame | None, settings: SplitSettings
) -> list[Group]:
    """Those of `species.bycatch`, from `ingest/bycatch_samples`."""
    groups = []
    for name, (first, second) in pairs.items():
        assert samples is not None
        own = samples[["date", "cell"]].assign(
            target_kg=samples[f"{first}_kg"], other_kg=samples[f"{second}_kg"]
        )
        groups.append(Group(name, (first, second), own.dropna(), settings.of_group(name)))
    return groups
