from prawnstock.engine.catalogue import is_outside
from prawnstock.engine.stages import STEPS

# The stages of other packages, from their declarations.
for step in [step for step in STEPS.values() if is_outside(step.package)]:

    rule:
        name:
            step.rule
        input:
            study.outside_tables(step.rule),
            study.parts(step.rule),
            study.trigger(step.rule),
        output:
            [f"results/{{fishery}}/{name}" for name in step.outputs],
        log:
            log_of(step.rule),
        params:
            provenance=study.provenance(step.rule),
        script:
            "../../scripts/launch.py"

    if step.parts:

        rule:
            name:
                f"{step.rule}_part"
            input:
                study.outside_tables(step.rule),
                study.trigger(step.rule),
            output:
                temp(directory(part_of(step.rule))),
            log:
                log_of(step.rule + ".{part}-of-{parts}"),
            params:
                provenance=study.provenance(step.rule),
            script:
                "../../scripts/launch.py"
