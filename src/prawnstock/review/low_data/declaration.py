"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.harvest.combinations import idle
from prawnstock.review.low_data import schemas, settings
from prawnstock.stocks.assessment.declaration import SUBJECT

METHOD = Method(
    headings=[
        Heading("low_data", settings.LowDataSettings, "The study of years with few boat days.")
    ],
    stages=[
        Stage(
            "study_low_data",
            "Refit past years with fewer boat days, and after years with none.",
            needs=["advice", "low_data"],
            unless=idle("low_data"),
            reads=[
                *SUBJECT,
                Read("split", "catch"),
                Read("ingest", "annual_catch"),
                Read("disclosure", "periods annual revised"),
            ],
            settings=[
                "calendar",
                "biology",
                "assessment",
                "advice.reference_years",
                "advice.open_periods",
                "sufficiency",
                "low_data",
                "confidentiality",
            ],
            writes=schemas.LOW_DATA,
            chapter=Chapter("_low_data.qmd", 110),
        )
    ],
    exhibits=["figures", "tables"],
)
