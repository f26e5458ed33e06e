rule apply_data_rules:
    """Count boat days, and decide which years and periods have enough."""
    input:
        study.given("logbook", "boat_days", "catch", "annual_catch"),
        study.trigger("apply_data_rules"),
    output:
        tables("sufficiency/periods", "sufficiency/notes"),
    log:
        log_of("apply_data_rules"),
    params:
        provenance=study.provenance("apply_data_rules", "calendar", "sufficiency"),
    script:
        "../../scripts/launch.py"
