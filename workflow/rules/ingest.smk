rule ingest_inputs:
    """Read the files into typed tables. The table of an input that is not given is empty."""
    input:
        study.trigger("ingest_inputs"),
    output:
        tables(
            "ingest/logbook",
            "ingest/grid",
            "ingest/vessels",
            "ingest/gear_coverage",
            "ingest/species_samples",
            "ingest/bycatch_samples",
            "ingest/landings",
            "ingest/positions",
            "ingest/records",
            "ingest/catch",
            "ingest/annual_catch",
            "ingest/boat_days",
            "ingest/fishing_power",
            "ingest/recruitment_priors",
            "ingest/fleets",
            "ingest/coverage",
            "ingest/surveys",
            "ingest/lengths",
            "ingest/tags",
            "ingest/accounts",
            "ingest/stock",
            "ingest/banana_logbook",
            "ingest/banana_prices",
            "ingest/survey_trawls",
            "ingest/survey_strata",
            "ingest/length_frequencies",
            "ingest/regional_catch",
            "ingest/regional_lengths",
            "ingest/environment",
            "ingest/soi",
            "ingest/rainfall",
            "ingest/climate_phases",
            "ingest/operating_deviations",
            "ingest/prices",
            "ingest/size_grades",
            "ingest/published",
            "ingest/true_figures",
            "ingest/rejected",
            "ingest/files",
            "ingest/ledger",
            "ingest/removed",
            "ingest/labels",
            "ingest/notes",
        ),
    log:
        log_of("ingest_inputs"),
    params:
        provenance=study.provenance(
            "ingest_inputs", "inputs", "calendar.periods_per_year", "region", "species", "ingest"
        ),
    script:
        "../../scripts/launch.py"


rule reconcile_logbook:
    """Check the logbook against landings and vessel monitoring."""
    input:
        study.given("logbook", "landings", "positions"),
        study.trigger("reconcile_logbook"),
    output:
        tables("reconcile/landings", "reconcile/positions", "reconcile/notes"),
    log:
        log_of("reconcile_logbook"),
    params:
        provenance=study.provenance("reconcile_logbook", "reconcile"),
    script:
        "../../scripts/launch.py"
