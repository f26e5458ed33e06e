rule estimate_fishing_power:
    """Fit the fishing-power GLM, or adopt a given series."""
    input:
        tables("sufficiency/periods"),
        study.tables_if("power.terms", "split/catch"),
        study.given("vessels", "grid", "fishing_power"),
        study.trigger("estimate_fishing_power"),
    output:
        tables("power/series", "power/coefficients", "power/notes"),
    log:
        log_of("estimate_fishing_power"),
    params:
        provenance=study.provenance("estimate_fishing_power", "calendar", "power"),
    script:
        "../../scripts/launch.py"
