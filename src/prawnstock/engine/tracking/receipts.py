"""A rule's receipt: how its results were made, and the checksum of each.

An artifact's footer vouches for its content. The receipt ties it to this run, so that a valid
artifact from another run is noticed, and it covers reports, which have no footer.
"""

from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ValidationError

from prawnstock.engine.atomic import replacing
from prawnstock.engine.declaring import Stage
from prawnstock.engine.layout import RECEIPTS, file_digest, inner_path
from prawnstock.engine.provenance import Provenance

InnerPath = Annotated[str, AfterValidator(inner_path)]


class Output(BaseModel):
    """One file that a rule wrote."""

    sha256: str
    digest: str | None = None
    """An artifact's content digest."""


class Receipt(BaseModel):
    """results/<fishery>/receipts/<rule>.json."""

    provenance: Provenance
    outputs: dict[InnerPath, Output]
    """By path within the fishery's results."""
    input_sha256: dict[str, str] = {}
    """For a rule that reads its inputs' footers as well as their rows."""

    def damaged(self, folder: Path) -> dict[str, str]:
        """The outputs under `folder` that are not as they were written, and how."""
        faults = {}
        for name, output in self.outputs.items():
            if not (folder / name).is_file():
                faults[name] = "it is missing"
            elif file_digest(folder / name) != output.sha256:
                faults[name] = "it is not the file that the workflow wrote"
        return faults


def receipt_path(folder: Path, step: Stage) -> Path:
    return folder / RECEIPTS / f"{step.rule}.json"


def read_receipt(folder: Path, step: Stage) -> Receipt | None:
    """None if the rule has not run, or its receipt cannot be read."""
    try:
        return Receipt.model_validate_json(receipt_path(folder, step).read_bytes())
    except (OSError, ValidationError):
        return None


def write_receipt(folder: Path, step: Stage, receipt: Receipt) -> None:
    with replacing(receipt_path(folder, step)) as draft:
        draft.write_text(receipt.model_dump_json(indent=1) + "\n", "utf-8")
