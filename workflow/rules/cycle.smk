rule collect_history:
    """Take past breaches of the limit from the releases."""
    input:
        tables("sufficiency/periods"),
        study.trigger("collect_history"),
    output:
        tables("history/findings"),
    log:
        log_of("collect_history"),
    params:
        provenance=study.provenance("collect_history"),
    script:
        "../../scripts/launch.py"


rule bridge_from_release:
    """Repeat the calculation from the last release to now, one change at a time."""
    input:
        tables("advice/decision", "advice/summary", "history/findings"),
        study.trigger("bridge_from_release"),
    output:
        tables("bridge/steps"),
    log:
        log_of("bridge_from_release"),
    params:
        provenance=study.provenance("bridge_from_release", *CALCULATION_KEYS),
    script:
        "../../scripts/launch.py"
