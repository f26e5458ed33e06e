rule standardise_cpue:
    """Sum catch by period, and divide its rate by fishing power."""
    input:
        tables("sufficiency/periods", "power/series"),
        study.tables_if("inputs.logbook", "split/catch"),
        study.given("catch", "annual_catch"),
        study.trigger("standardise_cpue"),
    output:
        tables("cpue/index", "cpue/annual", "cpue/monthly"),
    log:
        log_of("standardise_cpue"),
    params:
        provenance=study.provenance("standardise_cpue", "calendar", "cpue"),
    script:
        "../../scripts/launch.py"


rule balance_ledger:
    """Account for every row and tonne between the files and the model."""
    input:
        tables("ingest/ledger", "cpue/index"),
        study.given("logbook", "catch", "annual_catch"),
        study.tables_if("inputs.logbook", "split/catch"),
        study.tables_if("inputs.landings", "reconcile/landings"),
        study.trigger("balance_ledger"),
    output:
        tables("ledger/catch"),
    log:
        log_of("balance_ledger"),
    params:
        provenance=study.provenance("balance_ledger"),
    script:
        "../../scripts/launch.py"
