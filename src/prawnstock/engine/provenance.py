"""What an artifact's footer says about it."""

from typing import Any

from pydantic import BaseModel, ConfigDict


class Provenance(BaseModel):
    """How a result was made. It holds no clock time or host, so equal inputs give equal bytes."""

    model_config = ConfigDict(frozen=True)

    rule: str
    fishery: str
    simulated: bool
    inputs: dict[str, str]
    """The content digest of each table that was read, by its name."""
    files: dict[str, str]
    """The SHA-256 of each other file that was read: raw inputs, releases or report sources."""
    settings: dict[str, Any]
    seed: int | None = None
    """Always None: a stage's seeds are among its settings."""
    code: str
    """A digest of the rule's script and of every module that it imports."""
    libraries: dict[str, str]


class Record(Provenance):
    """An artifact's identity and provenance."""

    table: str
    schema_version: int
    digest: str
    rows: int

    def provenance(self) -> Provenance:
        return Provenance(**{name: getattr(self, name) for name in Provenance.model_fields})
