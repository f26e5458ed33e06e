rule give_advice:
    """Apply the harvest strategy. This is the rule that stops if the fit failed."""
    input:
        tables("assessment/fit", "assessment/state", "assessment/covariance"),
        tables("sufficiency/periods", "power/series", "history/findings"),
        study.tables_if("triggers", "cpue/index", "assessment/trajectory", "yields/points"),
        study.tables_if("triggers.other_catch_t", "ingest/logbook"),
        study.tables_if("bio_economics", "assessment/trajectory"),
        study.tables_of("optimum", "value effort stocks points"),
        study.given("coverage"),
        FITTED_GROWTH,
        study.trigger("give_advice"),
    output:
        stage("advice", "decision summary series history triggers notes"),
    log:
        log_of("give_advice"),
    params:
        provenance=study.provenance(
            "give_advice",
            "biology",
            "sufficiency",
            "advice",
            "assessment.estimation",
            "calendar",
            "triggers",
            "bio_economics",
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
