"""The Redleg example with only the standard harvest rules."""

from prawnstock.layout import BUNDLED
from prawnstock.mse.study import evaluation_from
from support.examples import example

STANDARD = {"mse.rules": {}, "mse.sensitivities": {}}
REDLEG = example("jbg_redleg", STANDARD)


def evaluation_of(tables, changes=None, study=BUNDLED, name="jbg_redleg"):
    fishery = example(name, STANDARD | (changes or {}))
    settings = {f"advice.{key}": value for key, value in fishery.advice} | {"mse": fishery.mse}
    given = {table: rows for table, rows in tables.items() if len(rows)}
    return evaluation_from(given.get, settings.get, study)
