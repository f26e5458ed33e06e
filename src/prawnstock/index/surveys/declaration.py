"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.index.surveys import inputs, schemas, settings

METHOD = Method(
    headings=[
        Heading(
            "survey_indices", settings.SurveyIndexSettings, "Stratified indices from survey trawls."
        )
    ],
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "index_surveys",
            "Turn survey trawls into stratified indices and maps, and compare them with CPUE.",
            needs=["survey_indices"],
            reads=[
                Read("ingest", "survey_trawls survey_strata"),
                Read("sufficiency", "periods"),
                Read("split", "catch strategies"),
                Read("power", "series"),
                Read("cpue", "annual"),
            ],
            settings=["survey_indices", "calendar.assessment_year", "species", "confidentiality"],
            writes=schemas.SURVEYS,
            feeds_advice=True,
            shown="indices regions maps cpue agreement notes",
            chapter=Chapter("_surveys.qmd", 140),
            cautions=150,
        )
    ],
    exhibits=["figures", "tables"],
)
