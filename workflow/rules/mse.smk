FUTURES = [
    *stage("operating_models", "fits biomass state"),
    *study.given("soi", "rainfall", "climate_phases", "prices"),
]
LOOP = [
    *FUTURES,
    *SUBJECT,
    *tables("assessment/state", "advice/summary", "advice/history"),
    *tables("power/series", "history/findings"),
]
STICK = ["advice.mey_over_msy", "advice.limit_over_msy", "advice.first_breach_multiplier"]


rule fit_operating_models:
    """Fit the monthly models that stand for the true stock, or run them from given values."""
    input:
        tables("cpue/monthly", "cpue/index", "power/series", "ledger/catch"),
        study.given("soi", "rainfall", "climate_phases", "operating_deviations"),
        FITTED_GROWTH,
        study.trigger("fit_operating_models"),
    output:
        stage("operating_models", "fits parameters biomass state notes"),
        stage("operating_models", "objective cpue recruitment"),
    log:
        log_of("fit_operating_models"),
    params:
        provenance=study.provenance(
            "fit_operating_models",
            "biology",
            "assessment",
            "advice.reference_years",
            *STICK[:2],
            "mse.seasons",
            "mse.operating",
            "inputs.soi",
        ),
    script:
        "../../scripts/launch.py"


rule evaluate_strategies:
    """Project every operating model under every rule and sensitivity."""
    input:
        FUTURES,
        study.parts("evaluate_strategies"),
        study.trigger("evaluate_strategies"),
    output:
        stage("mse", "performance courses notes"),
    log:
        log_of("evaluate_strategies"),
    params:
        provenance=study.provenance("evaluate_strategies", *STICK, "mse", "inputs.prices"),
    script:
        "../../scripts/launch.py"


use rule evaluate_strategies as evaluate_strategies_part with:
    input:
        FUTURES,
        study.trigger("evaluate_strategies"),
    output:
        temp(directory(part_of("evaluate_strategies"))),
    log:
        log_of("evaluate_strategies.{part}-of-{parts}"),


rule close_the_loop:
    """Project one rule with the assessment refitted every year."""
    input:
        LOOP,
        study.parts("close_the_loop"),
        study.trigger("close_the_loop"),
    output:
        stage("closed_loop", "years performance refits"),
    log:
        log_of("close_the_loop"),
    params:
        provenance=study.provenance(
            "close_the_loop", *STICK, "biology", "assessment", "sufficiency", "advice", "mse"
        ),
    script:
        "../../scripts/launch.py"


use rule close_the_loop as close_the_loop_part with:
    input:
        LOOP,
        study.trigger("close_the_loop"),
    output:
        temp(directory(part_of("close_the_loop"))),
    log:
        log_of("close_the_loop.{part}-of-{parts}"),
