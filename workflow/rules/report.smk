rule withhold_small_cells:
    """Prepare the catch and effort that the report may show."""
    input:
        tables("cpue/index", "sufficiency/periods", "ledger/catch"),
        study.tables_if("inputs.logbook", "split/catch"),
        study.given("catch", "annual_catch"),
        study.trigger("withhold_small_cells"),
    output:
        tables(
            "disclosure/periods",
            "disclosure/annual",
            "disclosure/monthly",
            "disclosure/ledger",
            "disclosure/withheld",
        ),
    log:
        log_of("withhold_small_cells"),
    params:
        provenance=study.provenance("withhold_small_cells", "confidentiality"),
    script:
        "../../scripts/launch.py"


rule render_report:
    """Fill in the Quarto source, and render it in each format."""
    input:
        tables("ingest/files", "ingest/notes", "ingest/gear_coverage"),
        tables("sufficiency/notes", "power/series", "power/coefficients", "power/notes"),
        tables(
            "assessment/fit",
            "assessment/parameters",
            "assessment/trajectory",
            "assessment/derived",
            "assessment/observations",
            "assessment/notes",
        ),
        tables(
            "advice/decision", "advice/summary", "advice/series", "advice/history", "advice/notes"
        ),
        tables(
            "disclosure/periods",
            "disclosure/annual",
            "disclosure/monthly",
            "disclosure/ledger",
            "disclosure/withheld",
        ),
        study.tables_if("split", "split/fit", "split/notes"),
        study.tables_if("reconcile", "reconcile/landings", "reconcile/positions", "reconcile/notes"),
        study.tables_if("comparison", "comparison/figures"),
        tables("history/findings", "bridge/steps"),
        study.trigger("render_report"),
    output:
        report(
            "results/{fishery}/report/report.html",
            caption="../captions/report.rst",
            category="{fishery}",
            labels={"result": "Assessment report (HTML)"},
        ),
        report(
            "results/{fishery}/report/report.pdf",
            caption="../captions/report.rst",
            category="{fishery}",
            labels={"result": "Assessment report (PDF)"},
        ),
        report(
            "results/{fishery}/report/report.docx",
            caption="../captions/report.rst",
            category="{fishery}",
            labels={"result": "Assessment report (Word)"},
        ),
    log:
        log_of("render_report"),
    params:
        provenance=study.provenance(
            "render_report",
            "title",
            "species",
            "calendar",
            "sufficiency",
            "reconcile",
            "cpue",
            "biology",
            "assessment",
            "advice",
            "comparison",
            "confidentiality",
            "report",
        ),
    script:
        "../../scripts/launch.py"
