# `make docs` writes this from src/prawnstock/inputs/*/declaration.py.
# A rule reads a table only if the fishery has the stage, input or setting that is named with it.


# Settings: region, species, calendar.periods_per_year, calendar.first_month, inputs, ingest.
rule ingest_inputs:
    """Read the files into typed tables. The table of an input that is not given is empty."""
    input:
        study.trigger("ingest_inputs"),
    output:
        stage("ingest", "gear_coverage rejected files ledger removed labels notes soi rainfall"),
        stage("ingest", "logbook grid vessels records catch annual_catch boat_days landings"),
        stage("ingest", "positions fishing_power species_samples bycatch_samples survey_trawls"),
        stage("ingest", "survey_strata stock fleets coverage banana_logbook banana_prices"),
        stage("ingest", "length_frequencies recruitment_priors abundance surveys lengths tags"),
        stage("ingest", "accounts published true_figures environment size_grades climate_phases"),
        stage("ingest", "operating_deviations prices regional_catch regional_lengths"),
        study.outside_inputs(),
    log:
        log_of("ingest_inputs"),
    params:
        provenance=study.provenance("ingest_inputs"),
    script:
        "../../scripts/launch.py"


# Settings: reconcile.
rule reconcile_logbook:
    """Check the logbook against landings and vessel monitoring."""
    input:
        study.given("logbook", "landings", "positions"),
        study.trigger("reconcile_logbook"),
    output:
        stage("reconcile", "landings positions notes"),
    log:
        log_of("reconcile_logbook"),
    params:
        provenance=study.provenance("reconcile_logbook"),
    script:
        "../../scripts/launch.py"
