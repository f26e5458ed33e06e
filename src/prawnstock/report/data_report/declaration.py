"""What this method adds to a study."""

from typing import Any

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.report.data_report import schemas, settings, ties


def _files(basis: Any) -> dict[str, str]:
    """The earlier releases, and the polygons, which no table holds."""
    regions = basis.fishery.inputs.regions
    polygons = {n: d for n, d in basis.raw_files.items() if regions and n == regions.path}
    return basis.earlier_releases | polygons


METHOD = Method(
    headings=[
        Heading("data_report", settings.DataReportSettings, "What the data are, before any model.")
    ],
    ties=ties.check,
    implies=ties.implies,
    stages=[
        Stage(
            "describe_data",
            "Map the effort, total the fishing and measure its coverage, without small cells.",
            needs=["data_report"],
            reads=[
                Read("ingest", "logbook records catch annual_catch boat_days fleets stock"),
                Read("ingest", "abundance vessels grid ledger rejected files"),
                Read("split", "catch"),
                Read("power", "series"),
                Read("disclosure", "periods annual revised"),
            ],
            settings=[
                *("region", "calendar", "inputs", "ingest.cell_degrees"),
                *("confidentiality", "data_report"),
            ],
            writes=schemas.DATA_REPORT,
            files=_files,
            chapter=Chapter("_data_report.qmd", 0),
            cautions=95,
        )
    ],
    exhibits=["figures", "tables", "wording"],
)
