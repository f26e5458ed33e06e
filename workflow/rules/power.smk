# What a catch-rate model is fitted to.
FISHING = [
    study.tables_if("sufficiency", "sufficiency/periods"),
    study.tables_of("split", "catch"),
    *study.given("records", "vessels", "grid"),
]


rule estimate_fishing_power:
    """Fit the fishing-power model, or adopt a given series."""
    input:
        FISHING,
        study.given("fishing_power"),
        study.trigger("estimate_fishing_power"),
    output:
        stage("power", "series coefficients covariance notes"),
    log:
        log_of("estimate_fishing_power"),
    params:
        provenance=study.provenance("estimate_fishing_power", "calendar", "power"),
    script:
        "../../scripts/launch.py"


rule review_power:
    """Show what drives the series, and set other series beside it."""
    input:
        FISHING,
        tables("power/series"),
        study.trigger("review_power"),
    output:
        stage("power_review", "terms steps influence levels distribution contributions"),
        stage("power_review", "residuals series filling notes"),
    log:
        log_of("review_power"),
    params:
        provenance=study.provenance(
            "review_power", "calendar", "power", "power_review", "confidentiality"
        ),
    script:
        "../../scripts/launch.py"


rule compare_indices:
    """Predict conventional indices over a fixed grid, with each family and form."""
    input:
        FISHING,
        study.trigger("compare_indices"),
    output:
        stage("indices", "models series creep notes"),
    log:
        log_of("compare_indices"),
    params:
        provenance=study.provenance(
            "compare_indices",
            "calendar",
            "ingest.cell_degrees",
            "power",
            "indices",
            "confidentiality",
        ),
    script:
        "../../scripts/launch.py"
