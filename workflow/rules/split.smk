rule split_species:
    """Split the logged catch by species."""
    input:
        tables("ingest/logbook", "sufficiency/periods"),
        study.tables_if("split", "ingest/species_samples", "ingest/grid"),
        study.tables_if("inputs.landings", "reconcile/landings"),
        study.trigger("split_species"),
    output:
        tables("split/catch", "split/fit", "split/coefficients", "split/notes"),
    log:
        log_of("split_species"),
    params:
        provenance=study.provenance("split_species", "split"),
    script:
        "../../scripts/launch.py"
