ENVIRONMENT_SHOWN = "card years trends months notes"


rule grade_environment:
    """Give each environmental series its anomalies, its trend and this year's grade."""
    input:
        study.given("environment", "soi", "rainfall"),
        study.tables_of("sufficiency", "periods"),
        study.trigger("grade_environment"),
    output:
        stage("environment", ENVIRONMENT_SHOWN),
    log:
        log_of("grade_environment"),
    params:
        provenance=study.provenance("grade_environment", "environment", "calendar.assessment_year"),
    script:
        "../../scripts/launch.py"
