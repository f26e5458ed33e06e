REGIONAL_SHOWN = (
    "fits effects hindcast parameters stocks catch lengths tags pooled optimum scenarios notes"
)


rule fit_regions:
    """Fit the regional model with and without each driver, and project it."""
    input:
        study.tables_of("split", "catch strategies"),
        study.tables_of("power", "series"),
        study.tables_if("size_structured", "assessment/derived"),
        study.given("regional_catch", "regional_lengths", "environment", "tags", "grid", "coverage"),
        study.trigger("fit_regions"),
    output:
        stage("regional", REGIONAL_SHOWN),
    log:
        log_of("fit_regions"),
    params:
        provenance=study.provenance(
            "fit_regions", "calendar", "species", "regional", "confidentiality", "bio_economics"
        ),
    script:
        "../../scripts/launch.py"
