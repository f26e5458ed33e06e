from prawnstock.engine.workflow.paths import log_of, part_of, stage
from prawnstock.engine.workflow.study import Study


report: "workflow/captions/workflow.rst"


study = Study(config, workflow, storage)


wildcard_constraints:
    fishery="|".join(study.fisheries),
    part=r"\d+",
    parts=r"\d+",


# A cluster's nodes may differ in having Quarto, so the machine that judges the report renders it.
localrules:
    render_report,


rule all:
    default_target: True
    input:
        study.everything,


rule closed_loop:
    """Everything, and the strategy evaluation with the assessment in the loop."""
    input:
        study.everything_with_closed_loop,


include: "workflow/rules/housekeeping.smk"
include: "workflow/rules/inputs.smk"
include: "workflow/rules/index.smk"
include: "workflow/rules/stocks.smk"
include: "workflow/rules/harvest.smk"
include: "workflow/rules/review.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/outside.smk"


onstart:
    study.start()


onsuccess:
    study.put_back_advice()
    study.print_results()


onerror:
    study.withdraw_stale_advice()
    study.print_failures()
