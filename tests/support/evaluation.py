"""The Redleg example with only the standard harvest rules."""

from prawnstock.layout import BUNDLED
from prawnstock.mse.study import evaluation_from
from support.examples import example

STANDARD = {"mse.rules": {}, "mse.sensitivities": {}}
REDLEG = example("jbg_redleg", STANDARD)


def evaluation_of(tables, changes=None, study=BUNDLED):
    fishery = example("jbg_redleg", STANDARD | (changes or {}))
    settings = {f"advice.{key}": value for key, value in fishery.advice} | {"mse": fishery.mse}
    return evaluation_from(tables.get, settings.get, study)
