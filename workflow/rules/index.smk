# `make docs` writes this from src/prawnstock/index/*/declaration.py.
# A rule reads a table only if the fishery has the stage, input or setting that is named with it.


# Settings: calendar, sufficiency.
rule apply_data_rules:
    """Count boat days, and decide which years and periods have enough."""
    input:
        study.given("logbook", "boat_days", "catch", "annual_catch"),
        study.trigger("apply_data_rules"),
    output:
        stage("sufficiency", "periods notes"),
    log:
        log_of("apply_data_rules"),
    params:
        provenance=study.provenance("apply_data_rules"),
    script:
        "../../scripts/launch.py"


# Settings: calendar.first_month, species.bycatch, split, reconcile.scale_to_landings.
rule split_species:
    """Split the logged catch by species."""
    input:
        study.given("logbook", "bycatch_samples"),
        study.tables_if("split", "ingest/species_samples", "ingest/grid"),
        study.tables_of("sufficiency", "periods"),
        study.tables_if("inputs.landings", "reconcile/landings"),
        study.trigger("split_species"),
    output:
        stage("split", "catch fit coefficients strategies covariance bycatch_fit bycatch notes"),
    log:
        log_of("split_species"),
    params:
        provenance=study.provenance("split_species"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, power.
rule estimate_fishing_power:
    """Fit the fishing-power model, or adopt a given series."""
    input:
        study.tables_of("sufficiency", "periods"),
        study.tables_of("split", "catch"),
        study.given("records", "vessels", "grid", "fishing_power"),
        study.trigger("estimate_fishing_power"),
    output:
        stage("power", "series coefficients covariance notes"),
    log:
        log_of("estimate_fishing_power"),
    params:
        provenance=study.provenance("estimate_fishing_power"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, cpue.
rule standardise_cpue:
    """Sum catch by period, and divide its rate by fishing power."""
    input:
        study.tables_of("sufficiency", "periods"),
        study.tables_of("power", "series"),
        study.tables_of("split", "catch"),
        study.given("catch", "annual_catch"),
        study.trigger("standardise_cpue"),
    output:
        stage("cpue", "index annual monthly"),
    log:
        log_of("standardise_cpue"),
    params:
        provenance=study.provenance("standardise_cpue"),
    script:
        "../../scripts/launch.py"


# Settings: calendar.
rule balance_ledger:
    """Account for every row and tonne between the files and the model."""
    input:
        study.given("logbook", "catch", "annual_catch"),
        study.tables_of("ingest", "ledger"),
        study.tables_of("cpue", "index"),
        study.tables_of("split", "catch"),
        study.tables_if("inputs.landings", "reconcile/landings"),
        study.trigger("balance_ledger"),
    output:
        stage("ledger", "catch"),
    log:
        log_of("balance_ledger"),
    params:
        provenance=study.provenance("balance_ledger"),
    script:
        "../../scripts/launch.py"


# Settings: survey_indices, calendar.assessment_year, species, confidentiality.
rule index_surveys:
    """Turn survey trawls into stratified indices and maps, and compare them with CPUE."""
    input:
        study.given("survey_trawls", "survey_strata"),
        study.tables_of("sufficiency", "periods"),
        study.tables_of("split", "catch strategies"),
        study.tables_of("power", "series"),
        study.tables_of("cpue", "annual"),
        study.trigger("index_surveys"),
    output:
        stage("surveys", "indices regions strata maps cpue agreement notes"),
    log:
        log_of("index_surveys"),
    params:
        provenance=study.provenance("index_surveys"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, power, power_review, confidentiality.
rule review_power:
    """Show what drives the series, and set other series beside it."""
    input:
        study.tables_of("sufficiency", "periods"),
        study.tables_of("split", "catch"),
        study.given("records", "vessels", "grid"),
        study.tables_of("power", "series"),
        study.trigger("review_power"),
    output:
        stage("power_review", "terms steps influence levels distribution contributions residuals"),
        stage("power_review", "series filling notes"),
    log:
        log_of("review_power"),
    params:
        provenance=study.provenance("review_power"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, ingest.cell_degrees, power, indices, confidentiality.
rule compare_indices:
    """Predict conventional indices over a fixed grid, with each family and form."""
    input:
        study.tables_of("sufficiency", "periods"),
        study.tables_of("split", "catch"),
        study.given("records", "vessels", "grid"),
        study.trigger("compare_indices"),
    output:
        stage("indices", "models series creep notes"),
    log:
        log_of("compare_indices"),
    params:
        provenance=study.provenance("compare_indices"),
    script:
        "../../scripts/launch.py"


# Settings: calendar, ingest.cell_degrees, species.bycatch, split, split_review.
rule review_split:
    """Compare split models by cross-validation, and map the one in use."""
    input:
        study.tables_if("split", "ingest/species_samples", "ingest/grid"),
        study.given("bycatch_samples"),
        study.tables_of("sufficiency", "periods"),
        study.trigger("review_split"),
    output:
        stage("split_review", "models terms maps trend bycatch_models bycatch_terms bycatch_maps"),
        stage("split_review", "bycatch_trend notes"),
    log:
        log_of("review_split"),
    params:
        provenance=study.provenance("review_split"),
    script:
        "../../scripts/launch.py"
