"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method, Read, Stage
from prawnstock.inputs.reconcile import inputs, schemas, settings, ties

METHOD = Method(
    headings=[
        Heading(
            "reconcile", settings.ReconcileSettings, "Checks of the logbook against other records."
        )
    ],
    ties=ties.check,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "reconcile_logbook",
            "Check the logbook against landings and vessel monitoring.",
            needs=["reconcile"],
            reads=[Read("ingest", "logbook landings positions")],
            settings=["calendar.first_month", "reconcile"],
            writes=schemas.RECONCILE,
            feeds_advice=True,
            cautions=100,
        )
    ],
    exhibits=["tables"],
)
