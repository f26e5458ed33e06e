# `make docs` writes this from src/prawnstock/review/*/declaration.py.
# A rule reads a table only if the fishery has the stage, input or setting that is named with it.


# Settings: simulated, region, species, calendar, inputs, ingest, reconcile, sufficiency, split,
# power, cpue, survey_indices, banana, growth, biology, biomass_dynamics, size_structured,
# assessment, delay_difference, advising_model, replay, advice, triggers, bio_economics.
rule bridge_from_release:
    """Repeat the calculation from the last release to now, one change at a time."""
    input:
        study.tables_of("advice", "decision summary"),
        study.tables_of("history", "findings"),
        study.trigger("bridge_from_release"),
    output:
        stage("bridge", "steps"),
    log:
        log_of("bridge_from_release"),
    params:
        provenance=study.provenance("bridge_from_release"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, biology, assessment, delay_difference, size_structured, biomass_dynamics,
# advising_model, species, diagnostics.
rule check_fit:
    """Make the acceptance table, with jitters, profiles and retrospective peels."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit"),
        study.tables_if("size_structured", "assessment/state"),
        study.trigger("check_fit"),
    output:
        stage("diagnostics", "checks correlations residuals runs jitters profiles peels"),
        stage("diagnostics", "retrospective hindcast depletion notes"),
    log:
        log_of("check_fit"),
    params:
        provenance=study.provenance("check_fit"),
    script:
        "../../scripts/launch.py"


# Settings: environment, calendar.assessment_year, calendar.first_month.
rule grade_environment:
    """Give each environmental series its anomalies, its trend and this year's grade."""
    input:
        study.given("environment", "soi", "rainfall"),
        study.tables_of("sufficiency", "periods"),
        study.trigger("grade_environment"),
    output:
        stage("environment", "card years trends months notes"),
    log:
        log_of("grade_environment"),
    params:
        provenance=study.provenance("grade_environment"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, in_season_trigger.
rule read_in_season_trigger:
    """Set each year's catch rate in the weeks of the trigger against it."""
    input:
        study.given("logbook"),
        study.trigger("read_in_season_trigger"),
    output:
        stage("in_season", "years rates notes"),
    log:
        log_of("read_in_season_trigger"),
    params:
        provenance=study.provenance("read_in_season_trigger"),
    script:
        "../../scripts/launch.py"


# Settings: calendar.first_month, indicators, confidentiality, inputs.soi, inputs.size_grades.
rule read_indicators:
    """The climate outlook, the in-season trigger and size grades. It needs no model."""
    input:
        study.given("logbook", "soi", "rainfall", "size_grades"),
        study.trigger("read_indicators"),
    output:
        stage("indicators", "environment months trigger season_rule grades early_grade"),
        stage("indicators", "early_grade_fit"),
    log:
        log_of("read_indicators"),
    params:
        provenance=study.provenance("read_indicators"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, biology, assessment, delay_difference, size_structured, biomass_dynamics,
# advising_model, species, cpue, advice, triggers, closed_loop.
rule simulate_management:
    """Fish the fitted stock by the rule, and assess it again each year."""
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
        study.parts("simulate_management"),
        study.trigger("simulate_management"),
    output:
        stage("loop", "years performance"),
    log:
        log_of("simulate_management"),
    params:
        provenance=study.provenance("simulate_management"),
    script:
        "../../scripts/launch.py"


use rule simulate_management as simulate_management_part with:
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
        study.trigger("simulate_management"),
    output:
        temp(directory(part_of("simulate_management"))),
    log:
        log_of("simulate_management.{part}-of-{parts}"),


# Settings: simulated, region, species, calendar, inputs, ingest, reconcile, sufficiency, split,
# power, cpue, survey_indices, banana, growth, biology, biomass_dynamics, size_structured,
# assessment, delay_difference, advising_model, replay, advice, triggers, bio_economics,
# diagnostics.
rule compare_models:
    """Take each of the stock's other models to its advice and its checks."""
    input:
        study.tables_of("advice", "summary series"),
        study.tables_of("diagnostics", "checks"),
        study.given("logbook", "landings", "positions", "boat_days", "catch", "annual_catch"),
        study.given("bycatch_samples", "species_samples", "grid", "records", "vessels"),
        study.given("fishing_power", "survey_trawls", "survey_strata", "banana_logbook"),
        study.given("banana_prices", "length_frequencies", "fleets", "coverage", "stock"),
        study.given("abundance", "recruitment_priors", "surveys", "lengths", "tags", "accounts"),
        study.tables_of("ingest", "ledger"),
        study.tables_of("sufficiency", "periods"),
        study.tables_of("reconcile", "landings"),
        study.tables_of("split", "catch strategies"),
        study.tables_of("power", "series"),
        study.tables_of("cpue", "index annual"),
        study.tables_of("growth", "fits curves"),
        study.tables_of("tally", "weeks stocks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("ledger", "catch"),
        study.tables_of("assessment", "fit state draws priors chains covariance parameters"),
        study.tables_of("assessment", "trajectory"),
        study.tables_of("schaefer", "fit draws biomass trajectories"),
        study.tables_of("banana", "seasons regressions basis outlook"),
        study.tables_of("history", "findings"),
        study.tables_of("yields", "points"),
        study.tables_of("optimum", "value effort stocks points figures chances"),
        study.trigger("compare_models"),
    output:
        stage("models", "fits summary status checks cautions notes"),
    log:
        log_of("compare_models"),
    params:
        provenance=study.provenance("compare_models"),
    script:
        "../../scripts/launch.py"


# Settings: calendar.first_month, biology, assessment, advice.reference_years, advice.mey_over_msy,
# advice.limit_over_msy, mse.seasons, mse.operating, inputs.soi, inputs.abundance.
rule fit_operating_models:
    """Fit the monthly models that stand for the true stock, or run them from given values."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "monthly index"),
        study.tables_of("power", "series"),
        study.tables_of("ledger", "catch"),
        study.given("soi", "rainfall", "climate_phases", "operating_deviations"),
        study.trigger("fit_operating_models"),
    output:
        stage("operating_models", "fits parameters biomass objective cpue recruitment state notes"),
    log:
        log_of("fit_operating_models"),
    params:
        provenance=study.provenance("fit_operating_models"),
    script:
        "../../scripts/launch.py"


# Settings: advice.mey_over_msy, advice.limit_over_msy, advice.first_breach_multiplier,
# calendar.first_month, mse, inputs.prices.
rule evaluate_strategies:
    """Project every operating model under every rule and sensitivity."""
    input:
        study.tables_of("operating_models", "fits biomass state"),
        study.given("soi", "rainfall", "climate_phases", "prices"),
        study.parts("evaluate_strategies"),
        study.trigger("evaluate_strategies"),
    output:
        stage("mse", "performance courses notes"),
    log:
        log_of("evaluate_strategies"),
    params:
        provenance=study.provenance("evaluate_strategies"),
    script:
        "../../scripts/launch.py"


use rule evaluate_strategies as evaluate_strategies_part with:
    input:
        study.tables_of("operating_models", "fits biomass state"),
        study.given("soi", "rainfall", "climate_phases", "prices"),
        study.trigger("evaluate_strategies"),
    output:
        temp(directory(part_of("evaluate_strategies"))),
    log:
        log_of("evaluate_strategies.{part}-of-{parts}"),


# Settings: advice.mey_over_msy, advice.limit_over_msy, advice.first_breach_multiplier, calendar,
# calendar.first_month, biology, assessment, sufficiency, advice, mse.
rule close_the_loop:
    """Project one rule with the assessment refitted every year."""
    input:
        study.tables_of("operating_models", "fits biomass state"),
        study.given("soi", "rainfall", "climate_phases", "prices", "fleets", "coverage", "stock"),
        study.given("catch", "annual_catch", "abundance", "recruitment_priors", "surveys"),
        study.given("lengths", "tags"),
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit state"),
        study.tables_of("advice", "summary history"),
        study.tables_of("power", "series"),
        study.tables_of("history", "findings"),
        study.parts("close_the_loop"),
        study.trigger("close_the_loop"),
    output:
        stage("closed_loop", "years performance refits"),
    log:
        log_of("close_the_loop"),
    params:
        provenance=study.provenance("close_the_loop"),
    script:
        "../../scripts/launch.py"


use rule close_the_loop as close_the_loop_part with:
    input:
        study.tables_of("operating_models", "fits biomass state"),
        study.given("soi", "rainfall", "climate_phases", "prices", "fleets", "coverage", "stock"),
        study.given("catch", "annual_catch", "abundance", "recruitment_priors", "surveys"),
        study.given("lengths", "tags"),
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit state"),
        study.tables_of("advice", "summary history"),
        study.tables_of("power", "series"),
        study.tables_of("history", "findings"),
        study.trigger("close_the_loop"),
    output:
        temp(directory(part_of("close_the_loop"))),
    log:
        log_of("close_the_loop.{part}-of-{parts}"),


# Settings: calendar, readiness.
rule judge_readiness:
    """Say what the data lack for advice."""
    input:
        study.given("logbook", "coverage"),
        study.trigger("judge_readiness"),
    output:
        stage("readiness", "notes"),
    log:
        log_of("judge_readiness"),
    params:
        provenance=study.provenance("judge_readiness"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, species, regional, confidentiality, bio_economics.
rule fit_regions:
    """Fit the regional model with and without each driver, and project it."""
    input:
        study.tables_of("split", "catch strategies"),
        study.tables_of("power", "series"),
        study.tables_if("size_structured", "assessment/derived"),
        study.given("regional_catch", "regional_lengths", "environment", "tags", "grid"),
        study.given("coverage"),
        study.trigger("fit_regions"),
    output:
        stage("regional", "fits effects hindcast parameters stocks catch lengths tags pooled"),
        stage("regional", "optimum scenarios notes"),
    log:
        log_of("fit_regions"),
    params:
        provenance=study.provenance("fit_regions"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, biology, assessment, assessment.estimation, sufficiency, advice,
# advice.target_from, replay.
rule replay_estimates:
    """Set the replay of given estimates beside the fit."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("power", "series"),
        study.tables_of("history", "findings"),
        study.tables_of("assessment", "fit derived parameters"),
        study.tables_of("advice", "summary series"),
        study.trigger("replay_estimates"),
    output:
        stage("replay", "figures notes"),
    log:
        log_of("replay_estimates"),
    params:
        provenance=study.provenance("replay_estimates"),
    script:
        "../../scripts/launch.py"


# Settings: comparison, calendar, delay_difference.
rule compare_published:
    """Set the results beside published figures."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags", "published"),
        study.given("true_figures"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit derived parameters"),
        study.tables_of("advice", "summary series"),
        study.tables_if("delay_difference", "assessment/state"),
        study.tables_of("yields", "points effort"),
        study.tables_of("replay", "figures"),
        study.trigger("compare_published"),
    output:
        stage("comparison", "figures beside truth"),
    log:
        log_of("compare_published"),
    params:
        provenance=study.provenance("compare_published"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, biology, assessment, delay_difference, size_structured, biomass_dynamics,
# advising_model, species, cpue, advice, triggers, sufficiency, self_test.
rule run_self_test:
    """Measure the intervals' coverage in data simulated from the fit."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit parameters state covariance draws"),
        study.parts("run_self_test"),
        study.trigger("run_self_test"),
    output:
        stage("self_test", "replicates summary"),
    log:
        log_of("run_self_test"),
    params:
        provenance=study.provenance("run_self_test"),
    script:
        "../../scripts/launch.py"


use rule run_self_test as run_self_test_part with:
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit parameters state covariance draws"),
        study.trigger("run_self_test"),
    output:
        temp(directory(part_of("run_self_test"))),
    log:
        log_of("run_self_test.{part}-of-{parts}"),


# Settings: simulated, region, species, calendar, inputs, ingest, reconcile, sufficiency, split,
# power, cpue, survey_indices, banana, growth, biology, biomass_dynamics, size_structured,
# assessment, delay_difference, advising_model, replay, advice, triggers, bio_economics,
# sensitivities.
rule run_sensitivities:
    """Repeat the calculation for each case, from the first stage that it changes."""
    input:
        study.tables_of("assessment", "fit parameters trajectory observations indices state draws"),
        study.tables_of("assessment", "priors chains covariance"),
        study.tables_of("advice", "summary series"),
        study.given("logbook", "landings", "positions", "boat_days", "catch", "annual_catch"),
        study.given("bycatch_samples", "species_samples", "grid", "records", "vessels"),
        study.given("fishing_power", "survey_trawls", "survey_strata", "banana_logbook"),
        study.given("banana_prices", "length_frequencies", "fleets", "coverage", "stock"),
        study.given("abundance", "recruitment_priors", "surveys", "lengths", "tags", "accounts"),
        study.tables_of("ingest", "ledger"),
        study.tables_of("sufficiency", "periods"),
        study.tables_of("reconcile", "landings"),
        study.tables_of("split", "catch strategies"),
        study.tables_of("power", "series"),
        study.tables_of("cpue", "index annual"),
        study.tables_of("growth", "fits curves"),
        study.tables_of("tally", "weeks stocks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("ledger", "catch"),
        study.tables_of("schaefer", "fit draws biomass trajectories"),
        study.tables_of("banana", "seasons regressions basis outlook"),
        study.tables_of("history", "findings"),
        study.tables_of("yields", "points"),
        study.tables_of("optimum", "value effort stocks points figures chances"),
        study.trigger("run_sensitivities"),
    output:
        stage("sensitivities", "summary parameters biomass"),
    log:
        log_of("run_sensitivities"),
    params:
        provenance=study.provenance("run_sensitivities"),
    script:
        "../../scripts/launch.py"


# Settings: biology, assessment, calendar, uncertainty.mcmc.
rule refit_with_uncertainty:
    """Refit by marginal likelihood and MCMC, and with the split and fishing power in error."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit"),
        study.tables_of("split", "covariance"),
        study.tables_of("power", "covariance"),
        study.trigger("refit_with_uncertainty"),
    output:
        stage("uncertainty", "methods states covariance chains notes"),
    log:
        log_of("refit_with_uncertainty"),
    params:
        provenance=study.provenance("refit_with_uncertainty"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, biology, assessment, delay_difference, size_structured, biomass_dynamics,
# advising_model, species, cpue, advice, triggers, sufficiency, uncertainty.
rule assess_risk:
    """Carry those fits to the advice, and make the decision table."""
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
        study.tables_of("uncertainty", "methods states covariance"),
        study.tables_of("power", "series"),
        study.tables_of("advice", "decision summary"),
        study.trigger("assess_risk"),
    output:
        stage("risk", "intervals shares decision notes"),
    log:
        log_of("assess_risk"),
    params:
        provenance=study.provenance("assess_risk"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, biology, assessment, advice.reference_years, advice.open_periods, sufficiency,
# low_data, confidentiality.
rule study_low_data:
    """Refit past years with fewer boat days, and after years with none."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("assessment", "fit"),
        study.tables_of("split", "catch"),
        study.tables_of("disclosure", "periods annual revised"),
        study.trigger("study_low_data"),
    output:
        stage("low_data", "partial refits thresholds points lines season catch_levels notes"),
    log:
        log_of("study_low_data"),
    params:
        provenance=study.provenance("study_low_data"),
    script:
        "../../scripts/launch.py"
