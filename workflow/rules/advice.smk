rule give_advice:
    """Apply the harvest strategy. This is the rule that stops if the fit failed."""
    input:
        tables("assessment/fit", "assessment/state", "assessment/covariance"),
        tables("sufficiency/periods", "power/series", "history/findings"),
        study.trigger("give_advice"),
    output:
        tables(
            "advice/decision", "advice/summary", "advice/series", "advice/history", "advice/notes"
        ),
    log:
        log_of("give_advice"),
    params:
        provenance=study.provenance(
            "give_advice", "biology", "sufficiency", "advice", "assessment.estimation"
        ),
    script:
        "../../scripts/launch.py"


rule compare_published:
    """Set the results beside published figures."""
    input:
        tables(
            "ingest/published",
            "advice/summary",
            "advice/series",
            "assessment/derived",
            "assessment/parameters",
        ),
        study.trigger("compare_published"),
    output:
        tables("comparison/figures"),
    log:
        log_of("compare_published"),
    params:
        provenance=study.provenance("compare_published", "comparison"),
    script:
        "../../scripts/launch.py"
