# `make docs` writes this from src/prawnstock/inputs/*/declaration.py.
# A rule reads a table only if the fishery has the stage, input or setting that is named with it.


# Settings: region, species, calendar.periods_per_year, calendar.first_month, inputs, ingest.
rule ingest_inputs:
    """Read the files into typed tables. The table of an input that is not given is empty."""
    input:
        study.trigger("ingest_inputs"),
    output:
        stage("ingest", "gear_coverage rejected files ledger removed labels findings suspects"),
        stage("ingest", "screening notes soi rainfall logbook grid vessels records catch"),
        stage("ingest", "annual_catch boat_days landings positions fishing_power species_samples"),
        stage("ingest", "bycatch_samples survey_trawls survey_strata stock fleets coverage"),
        stage("ingest", "banana_logbook banana_prices length_frequencies recruitment_priors"),
        stage("ingest", "abundance surveys lengths tags accounts published true_figures"),
        stage("ingest", "environment size_grades climate_phases operating_deviations prices"),
        stage("ingest", "regional_catch regional_lengths"),
        study.outside_inputs(),
    log:
        log_of("ingest_inputs"),
    params:
        provenance=study.provenance("ingest_inputs"),
    script:
        "../../scripts/launch.py"


# Settings: calendar.first_month, reconcile.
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
