"""What a report is given, without running the workflow."""

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.provenance import Provenance, Record
from prawnstock.engine.tables import TABLES
from prawnstock.exhibits.results import Results
from support.examples import example

MADE = Provenance(
    rule="r", fishery="f", simulated=False, inputs={}, files={}, settings={}, code="c", libraries={}
)


def results_of(tables, name, changes, stages):
    fishery = example(name, changes)
    tables = calculate(
        fishery, BUNDLED, [*stages, "replay", "comparison", "disclosure"], dict(tables)
    )
    return results_from(tables, fishery)


def results_from(tables, fishery):
    tables = tables | {
        table: TABLES[table].empty() for table in ("history/findings", "bridge/steps")
    }
    records = {
        table: Record(**dict(MADE), table=table, schema_version=1, digest="d", rows=0)
        for table in tables
    }
    return Results(
        tables, {key: getattr(fishery, key) for key in Fishery.model_fields}, records, MADE
    )
