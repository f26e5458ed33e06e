"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method, Stage
from prawnstock.engine.settings.common import Calendar, Species
from prawnstock.inputs.ingest import inputs, schemas, settings, ties
from prawnstock.inputs.settings import IngestSettings

METHOD = Method(
    headings=[
        Heading(
            "region",
            str,
            "The stock's region in the grid, the polygons or the logbook's own column. "
            "With none of those, the whole logbook is the stock's.",
        ),
        Heading("species", Species, "The names of the species.", default=Species()),
        Heading("calendar", Calendar, "Years and periods.", default=...),
        Heading("inputs", settings.StudyInputs, "The files.", default=...),
        Heading("ingest", IngestSettings, "How the files are read.", default=IngestSettings()),
    ],
    ties=ties.check,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "ingest_inputs",
            "Read the files into typed tables. The table of an input that is not given is empty.",
            settings=[
                *("region", "species", "calendar.periods_per_year", "calendar.first_month"),
                *("inputs", "ingest"),
            ],
            writes=schemas.INGEST,
            files=lambda basis: basis.raw_files,
            feeds_advice=True,
            shown="files labels notes gear_coverage screening",
            cautions=90,
        )
    ],
)
