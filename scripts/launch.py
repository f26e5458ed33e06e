"""What Snakemake starts for every rule. It runs the script that has the rule's name, if need be."""

import gc

from prawnstock.engine.workflow.handover import DIED, hand_over

job = globals()["snakemake"]
status = hand_over(job)
if status in (None, DIED):
    from prawnstock.engine.workflow.launch import launch

    status = launch(job, died=status == DIED)
gc.freeze()  # or Python searches every library for garbage as it ends
raise SystemExit(status)
