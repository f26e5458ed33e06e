# `make docs` writes this from src/prawnstock/stocks/*/declaration.py.
# A rule reads a table only if the fishery has the stage, input or setting that is named with it.


# Settings: calendar, banana.
rule fit_depletion:
    """Estimate each banana prawn season's starting biomass, and project a season's profit."""
    input:
        study.given("banana_logbook", "banana_prices"),
        study.trigger("fit_depletion"),
    output:
        stage("banana", "weeks seasons closures regressions basis outlook notes"),
    log:
        log_of("fit_depletion"),
    params:
        provenance=study.provenance("fit_depletion"),
    script:
        "../../scripts/launch.py"


# Settings: growth, calendar.assessment_year, calendar.first_month, biology.growth.from_lengths.
rule fit_growth:
    """Fit growth curves to length frequencies, by ELEFAN and by the cohort model."""
    input:
        study.given("length_frequencies"),
        study.trigger("fit_growth"),
    output:
        stage("growth", "frequencies fits curves lengths draws surface predicted published notes"),
    log:
        log_of("fit_growth"),
    params:
        provenance=study.provenance("fit_growth"),
    script:
        "../../scripts/launch.py"


# Settings: calendar.first_month, species, biomass_dynamics.
rule tally_strategies:
    """Sum catch and effort by week and fishing strategy, and the bycatch by year and area."""
    input:
        study.tables_of("split", "catch strategies"),
        study.tables_of("power", "series"),
        study.given("grid"),
        study.trigger("tally_strategies"),
    output:
        stage("tally", "weeks stocks notes"),
    log:
        log_of("tally_strategies"),
    params:
        provenance=study.provenance("tally_strategies"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, biology, assessment, delay_difference, size_structured, biomass_dynamics,
# advising_model, species, inputs.coverage, inputs.abundance, inputs.surveys, inputs.tags,
# survey_indices, replay, advice.target_from.
rule fit_assessment:
    """Fit the stock's model, unless the year has too few boat days."""
    input:
        study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves"),
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.given("recruitment_priors", "surveys", "lengths", "tags"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.tables_of("ledger", "catch"),
        study.trigger("fit_assessment"),
    output:
        stage("assessment", "fit objective parameters trajectory derived observations state"),
        stage("assessment", "covariance draws chains indices priors notes"),
    log:
        log_of("fit_assessment"),
    params:
        provenance=study.provenance("fit_assessment"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, species, biomass_dynamics.
rule fit_biomass_dynamics:
    """Sample the Schaefer model of the bycatch, or give `inputs.stock` the same tables."""
    input:
        study.tables_of("tally", "stocks"),
        study.given("stock", "abundance"),
        study.tables_if("inputs.stock", "assessment/fit", "assessment/state", "assessment/draws"),
        study.tables_if("inputs.stock", "assessment/priors", "assessment/chains"),
        study.trigger("fit_biomass_dynamics"),
    output:
        stage("schaefer", "fit parameters biomass draws trajectories priors notes"),
    log:
        log_of("fit_biomass_dynamics"),
    params:
        provenance=study.provenance("fit_biomass_dynamics"),
    script:
        "../../scripts/launch.py"


# Settings: calendar.
rule collect_series:
    """Show the catch, effort and indices in the one form that every stock model takes."""
    input:
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.given("fleets", "coverage", "stock", "catch", "annual_catch", "abundance"),
        study.trigger("collect_series"),
    output:
        stage("series", "annual abundance notes"),
    log:
        log_of("collect_series"),
    params:
        provenance=study.provenance("collect_series"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, species, size_structured.
rule review_sizes:
    """Set the size-structured fit beside its data."""
    input:
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.tables_of("tally", "weeks"),
        study.tables_of("surveys", "indices"),
        study.given("surveys", "lengths", "tags"),
        study.tables_of("assessment", "fit state"),
        study.trigger("review_sizes"),
    output:
        stage("sizes", "catch surveys lengths selectivity pairs ricker"),
    log:
        log_of("review_sizes"),
    params:
        provenance=study.provenance("review_sizes"),
    script:
        "../../scripts/launch.py"
