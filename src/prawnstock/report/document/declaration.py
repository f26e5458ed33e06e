"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method, Stage
from prawnstock.report.document import settings, ties

METHOD = Method(
    headings=[Heading("report", settings.ReportSettings, "The report.")],
    ties=ties.check,
    stages=[
        Stage(
            "render_report",
            "Fill in the Quarto source, and render it in each format.",
            needs=["report"],
            settings=[
                "title",
                "species",
                "ingest.cell_degrees",
                "ingest.screening.enabled",
                "confidentiality",
            ],
            writes=[],
            documents=[f"report/report.{kind}" for kind in ("html", "pdf", "docx")],
            files=lambda basis: basis.report_files,
            stored_only=True,
            holds_advice=True,
        )
    ],
    exhibits=["tables"],
)
