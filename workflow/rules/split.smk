rule split_species:
    """Split the logged catch by species."""
    input:
        tables("ingest/logbook", "sufficiency/periods"),
        study.tables_if("split", "ingest/species_samples", "ingest/grid"),
        study.given("bycatch_samples"),
        study.tables_if("inputs.landings", "reconcile/landings"),
        study.trigger("split_species"),
    output:
        stage("split", "catch strategies fit coefficients covariance bycatch bycatch_fit notes"),
    log:
        log_of("split_species"),
    params:
        provenance=study.provenance(
            "split_species", "species.bycatch", "split", "reconcile.scale_to_landings"
        ),
    script:
        "../../scripts/launch.py"


rule review_split:
    """Compare split models by cross-validation, and map the one in use."""
    input:
        tables("ingest/species_samples", "ingest/grid"),
        study.given("bycatch_samples"),
        study.tables_if("sufficiency", "sufficiency/periods"),
        study.trigger("review_split"),
    output:
        stage("split_review", "models terms maps trend notes"),
        stage("split_review", "bycatch_models bycatch_terms bycatch_maps bycatch_trend"),
    log:
        log_of("review_split"),
    params:
        provenance=study.provenance(
            "review_split",
            "calendar",
            "ingest.cell_degrees",
            "species.bycatch",
            "split",
            "split_review",
        ),
    script:
        "../../scripts/launch.py"
