rule fit_assessment:
    """Fit the production model, unless the year has too few boat days."""
    input:
        tables("cpue/index", "sufficiency/periods", "ledger/catch"),
        study.given("recruitment_priors"),
        study.trigger("fit_assessment"),
    output:
        tables(
            "assessment/fit",
            "assessment/objective",
            "assessment/parameters",
            "assessment/trajectory",
            "assessment/derived",
            "assessment/observations",
            "assessment/state",
            "assessment/covariance",
            "assessment/notes",
        ),
    log:
        log_of("fit_assessment"),
    params:
        provenance=study.provenance("fit_assessment", "biology", "assessment"),
    script:
        "../../scripts/launch.py"
