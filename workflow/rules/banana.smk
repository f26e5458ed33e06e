BANANA_SHOWN = "seasons weeks closures regressions basis outlook notes"
IN_SEASON_SHOWN = "years rates notes"


rule fit_depletion:
    """Estimate each banana prawn season's starting biomass, and project a season's profit."""
    input:
        study.given("banana_logbook", "banana_prices"),
        study.trigger("fit_depletion"),
    output:
        stage("banana", BANANA_SHOWN),
    log:
        log_of("fit_depletion"),
    params:
        provenance=study.provenance("fit_depletion", "calendar", "banana"),
    script:
        "../../scripts/launch.py"


rule read_in_season_trigger:
    """Set each year's catch rate in the weeks of the trigger against it."""
    input:
        tables("ingest/logbook"),
        study.trigger("read_in_season_trigger"),
    output:
        stage("in_season", IN_SEASON_SHOWN),
    log:
        log_of("read_in_season_trigger"),
    params:
        provenance=study.provenance("read_in_season_trigger", "calendar", "in_season_trigger"),
    script:
        "../../scripts/launch.py"
