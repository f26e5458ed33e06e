SURVEYS_SHOWN = "indices regions maps cpue agreement notes"


rule index_surveys:
    """Turn survey trawls into stratified indices and maps, and compare them with CPUE."""
    input:
        tables("ingest/survey_trawls", "ingest/survey_strata"),
        study.tables_of("sufficiency", "periods"),
        study.tables_of("split", "catch strategies"),
        study.tables_of("power", "series"),
        study.tables_of("cpue", "annual"),
        study.trigger("index_surveys"),
    output:
        stage("surveys", "indices regions strata maps cpue agreement notes"),
    log:
        log_of("index_surveys"),
    params:
        provenance=study.provenance(
            "index_surveys",
            "survey_indices",
            "calendar.assessment_year",
            "species",
            "confidentiality",
        ),
    script:
        "../../scripts/launch.py"
