GROWTH_SHOWN = "fits curves lengths draws frequencies surface predicted published notes"


rule fit_growth:
    """Fit growth curves to length frequencies, by ELEFAN and by the cohort model."""
    input:
        tables("ingest/length_frequencies"),
        study.trigger("fit_growth"),
    output:
        stage("growth", GROWTH_SHOWN),
    log:
        log_of("fit_growth"),
    params:
        provenance=study.provenance(
            "fit_growth", "growth", "calendar.assessment_year", "biology.growth.from_lengths"
        ),
    script:
        "../../scripts/launch.py"
