# Where the figures of an assessment are.
RESULTS = [*stage("assessment", "fit derived parameters"), *stage("advice", "summary series")]


rule give_advice:
    """Apply the harvest strategy. This is the rule that stops if the fit failed."""
    input:
        tables("assessment/fit", "assessment/state", "assessment/covariance"),
        tables("sufficiency/periods", "power/series", "history/findings"),
        study.tables_if("triggers", "cpue/index", "assessment/trajectory", "yields/points"),
        study.tables_if("triggers.other_catch_t", "ingest/logbook"),
        study.tables_if("triggers.days_from_positions", "ingest/logbook", "ingest/positions"),
        study.tables_if("bio_economics", "assessment/trajectory"),
        study.tables_of("optimum", "value effort stocks points figures chances"),
        study.given("coverage"),
        FITTED_GROWTH,
        study.trigger("give_advice"),
    output:
        stage("advice", "decision summary series history bases triggers notes"),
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
            "delay_difference",
            "triggers",
            "bio_economics",
            "size_structured.estimation",
        ),
    script:
        "../../scripts/launch.py"


rule replay_estimates:
    """Set the replay of given estimates beside the fit."""
    input:
        SERIES,
        tables("power/series", "history/findings"),
        RESULTS,
        study.trigger("replay_estimates"),
    output:
        stage("replay", "figures notes"),
    log:
        log_of("replay_estimates"),
    params:
        provenance=study.provenance(
            "replay_estimates",
            "biology",
            "assessment",
            "assessment.estimation",
            "sufficiency",
            "advice",
            "advice.target_from",
            "replay",
        ),
    script:
        "../../scripts/launch.py"


rule compare_published:
    """Set the results beside published figures."""
    input:
        tables("ingest/published"),
        study.given("true_figures"),
        stage("assessment", "fit derived parameters"),
        study.tables_of("advice", "summary series"),
        study.tables_of("yields", "points effort"),
        study.tables_if("delay_difference", "assessment/state"),
        SERIES,
        study.tables_of("replay", "figures"),
        study.trigger("compare_published"),
    output:
        stage("comparison", "figures beside truth"),
    log:
        log_of("compare_published"),
    params:
        provenance=study.provenance(
            "compare_published", "comparison", "calendar", "delay_difference"
        ),
    script:
        "../../scripts/launch.py"
