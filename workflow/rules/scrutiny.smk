# What the assessment is refitted from.
SUBJECT = [*SERIES, *tables("assessment/fit")]


rule check_fit:
    """Make the acceptance table, with jitters, profiles and retrospective peels."""
    input:
        SUBJECT,
        study.tables_if("size_structured", "assessment/state"),
        study.trigger("check_fit"),
    output:
        stage("diagnostics", "checks correlations residuals runs jitters profiles"),
        stage("diagnostics", "peels retrospective hindcast depletion notes"),
    log:
        log_of("check_fit"),
    params:
        provenance=study.provenance("check_fit", *MODEL, "diagnostics"),
    script:
        "../../scripts/launch.py"


rule run_sensitivities:
    """Repeat the calculation for each case, from the first stage that it changes."""
    input:
        study.given("logbook", "grid", "vessels", "species_samples", "records", "landings"),
        study.given("positions", "catch", "annual_catch", "boat_days", "fishing_power"),
        study.given("recruitment_priors", "surveys", "lengths", "tags", "accounts"),
        study.given("bycatch_samples", "banana_logbook", "banana_prices"),
        study.tables_of("banana", BANANA_FISHERY),
        study.given("survey_trawls", "survey_strata"),
        study.tables_of("surveys", "indices"),
        study.tables_of("reconcile", "landings"),
        study.tables_of("split", "catch strategies"),
        study.tables_of("tally", "weeks stocks"),
        study.tables_of("schaefer", "fit draws biomass"),
        study.tables_of("optimum", "value effort stocks points"),
        tables("sufficiency/periods", "power/series", "cpue/index", "history/findings"),
        stage("assessment", "fit parameters trajectory observations state covariance"),
        stage("advice", "summary series"),
        study.given("length_frequencies"),
        study.tables_of("growth", "fits curves"),
        study.trigger("run_sensitivities"),
    output:
        stage("sensitivities", "summary parameters biomass"),
    log:
        log_of("run_sensitivities"),
    params:
        provenance=study.provenance("run_sensitivities", *CALCULATION_KEYS, "sensitivities"),
    script:
        "../../scripts/launch.py"


rule refit_with_uncertainty:
    """Refit by marginal likelihood and MCMC, and with the split and fishing power in error."""
    input:
        SUBJECT,
        study.tables_of("split", "covariance"),
        tables("power/covariance"),
        study.trigger("refit_with_uncertainty"),
    output:
        stage("uncertainty", "methods states covariance chains notes"),
    log:
        log_of("refit_with_uncertainty"),
    params:
        provenance=study.provenance(
            "refit_with_uncertainty", "biology", "assessment", "uncertainty.mcmc"
        ),
    script:
        "../../scripts/launch.py"


rule assess_risk:
    """Carry those fits to the advice, and make the decision table."""
    input:
        stage("uncertainty", "methods states covariance"),
        stage("assessment", "fit state"),
        tables("sufficiency/periods", "power/series", "history/findings", "advice/decision"),
        FITTED_GROWTH,
        study.trigger("assess_risk"),
    output:
        stage("risk", "intervals shares decision notes"),
    log:
        log_of("assess_risk"),
    params:
        provenance=study.provenance(
            "assess_risk", "biology", "assessment", "sufficiency", "advice", "uncertainty"
        ),
    script:
        "../../scripts/launch.py"


rule run_self_test:
    """Measure the intervals' coverage in data simulated from the fit."""
    input:
        SUBJECT,
        study.parts("run_self_test"),
        study.trigger("run_self_test"),
    output:
        stage("self_test", "replicates summary"),
    log:
        log_of("run_self_test"),
    params:
        provenance=study.provenance(
            "run_self_test", "biology", "assessment", "sufficiency", "advice", "self_test"
        ),
    script:
        "../../scripts/launch.py"


use rule run_self_test as run_self_test_part with:
    input:
        SUBJECT,
        study.trigger("run_self_test"),
    output:
        temp(directory(part_of("run_self_test"))),
    log:
        log_of("run_self_test.{part}-of-{parts}"),


rule study_low_data:
    """Refit past years with fewer boat days, and after years with none."""
    input:
        SUBJECT,
        study.tables_of("split", "catch"),
        study.given("annual_catch"),
        stage("disclosure", "periods annual revised"),
        study.trigger("study_low_data"),
    output:
        stage("low_data", "partial refits thresholds notes points lines season catch_levels"),
    log:
        log_of("study_low_data"),
    params:
        provenance=study.provenance(
            "study_low_data",
            "biology",
            "assessment",
            "advice.reference_years",
            "advice.open_periods",
            "sufficiency",
            "low_data",
            "confidentiality",
        ),
    script:
        "../../scripts/launch.py"


rule read_indicators:
    """The climate outlook, the in-season trigger and size grades. It needs no model."""
    input:
        study.given("logbook", "soi", "rainfall", "size_grades"),
        study.trigger("read_indicators"),
    output:
        stage("indicators", "environment months trigger season_rule"),
        stage("indicators", "grades early_grade early_grade_fit"),
    log:
        log_of("read_indicators"),
    params:
        provenance=study.provenance(
            "read_indicators", "indicators", "confidentiality", "inputs.soi", "inputs.size_grades"
        ),
    script:
        "../../scripts/launch.py"
