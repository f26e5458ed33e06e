# `make docs` writes this from src/prawnstock/harvest/*/declaration.py.
# A rule reads a table only if the fishery has the stage, input or setting that is named with it.


# Settings: calendar.
rule collect_history:
    """Take past breaches of the limit from the releases."""
    input:
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "stock", "catch", "annual_catch"),
        study.trigger("collect_history"),
    output:
        stage("history", "findings"),
    log:
        log_of("collect_history"),
    params:
        provenance=study.provenance("collect_history"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, species, size_structured, bio_economics, banana.
rule optimise_effort:
    """Find MSY, and the path of effort with the largest net present value."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags", "accounts"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit state covariance"),
        study.tables_if("biomass_dynamics", "tally/stocks"),
        study.tables_of("schaefer", "fit draws biomass trajectories"),
        study.tables_of("banana", "seasons regressions basis outlook"),
        study.trigger("optimise_effort"),
    output:
        stage("optimum", "value effort profit stocks points figures chances banana notes"),
    log:
        log_of("optimise_effort"),
    params:
        provenance=study.provenance("optimise_effort"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, delay_difference.
rule estimate_yields:
    """Fit stock-recruit curves to a delay-difference fit, and find MSY and Emsy."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit state covariance"),
        study.trigger("estimate_yields"),
    output:
        stage("yields", "pairs curves points effort depletion regression notes"),
    log:
        log_of("estimate_yields"),
    params:
        provenance=study.provenance("estimate_yields"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, biology, assessment, delay_difference, size_structured, biomass_dynamics,
# advising_model, species, cpue, advice, triggers, sufficiency, assessment.estimation,
# bio_economics, size_structured.estimation.
rule give_advice:
    """Apply the harvest strategy. This is the rule that stops if the fit failed."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit parameters state covariance draws"),
        study.tables_of("history", "findings"),
        study.tables_of("power", "series"),
        study.tables_if("triggers", "assessment/trajectory"),
        study.tables_of("yields", "points"),
        study.tables_if("triggers.other_catch_t", "ingest/logbook"),
        study.tables_if("triggers.days_from_positions", "ingest/logbook", "ingest/positions"),
        study.tables_if("bio_economics", "assessment/trajectory"),
        study.tables_of("optimum", "value effort stocks points figures chances"),
        study.trigger("give_advice"),
    output:
        stage("advice", "decision summary series history bases triggers notes"),
    log:
        log_of("give_advice"),
    params:
        provenance=study.provenance("give_advice"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, species, size_structured, bio_economics, banana, thresholds.
rule compare_thresholds:
    """Find that path under other limits on effort, and the effort that breaks even."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags", "accounts"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit state"),
        study.tables_if("biomass_dynamics", "tally/stocks"),
        study.tables_of("schaefer", "fit draws biomass"),
        study.tables_of("banana", "seasons regressions basis outlook"),
        study.trigger("compare_thresholds"),
    output:
        stage("thresholds", "scenarios effort banana break_even"),
    log:
        log_of("compare_thresholds"),
    params:
        provenance=study.provenance("compare_thresholds"),
    script:
        "../../scripts/launch.py"
