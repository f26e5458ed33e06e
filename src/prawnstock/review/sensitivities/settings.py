"""Settings of the sensitivities."""

from typing import Annotated, Any

from pydantic import Field

from prawnstock.engine.settings.base import Name

Cases = dict[Name, Annotated[dict[str, Any], Field(min_length=1)]]
