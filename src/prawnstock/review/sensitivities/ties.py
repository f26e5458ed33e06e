"""How the sensitivities must agree with the rest of the study."""

from typing import TYPE_CHECKING

from pydantic import ValidationError

from prawnstock.engine.schemas.names import BASE_CASE
from prawnstock.engine.wording import nearest

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    # Not above, since the stages follow from the declarations, and this is part of one.
    from prawnstock.engine.stages import CALCULATION_KEYS, HEADINGS, INGEST

    sections = (HEADINGS[key] for key in CALCULATION_KEYS if key in HEADINGS)
    variable = [own.name for own in sections if own.varies and own.name not in INGEST.settings]
    for name, changes in (fishery.sensitivities or {}).items():
        place = f"sensitivities.{name}"
        if name == BASE_CASE:
            raise ValueError(f"{place}: that is the name of the unchanged study")
        for key in changes:
            if key.partition(".")[0] not in variable or key in INGEST.settings:
                raise ValueError(
                    f'{place}: "{key}" cannot be changed. '
                    f"{nearest(key.partition('.')[0], variable)}"
                )
        if not fishery.advises or fishery.absent_sections(changes):
            continue
        try:
            if not (changed := fishery.with_changes(changes)).advises:
                raise ValueError("a case must keep every stage up to the advice")
            if set(changed.code_files()) - set(fishery.code_files()):
                raise ValueError("its function must be in the file that advice.function names")
        except ValidationError as error:
            fault = error.errors()[0]
            key = ".".join(map(str, fault["loc"]))
            raise ValueError(
                f"{place}, {key}: {fault['msg'].removeprefix('Value error, ')}"
            ) from None
        except ValueError as error:
            raise ValueError(f"{place}: {error}") from None
