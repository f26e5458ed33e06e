"""The Redleg example with only the standard harvest rules."""

from prawnstock.engine.layout import BUNDLED
from prawnstock.review.mse.study import evaluation_from
from support.examples import example

STANDARD = {"mse.rules": {}, "mse.sensitivities": {}}
REDLEG = example("jbg_redleg", STANDARD)


def evaluation_of(tables, changes=None, study=BUNDLED, name="jbg_redleg"):
    fishery = example(name, STANDARD | (changes or {}))
    settings = {f"advice.{key}": value for key, value in fishery.advice} | {"mse": fishery.mse}
    given = {table: rows for table, rows in tables.items() if len(rows)}
    return evaluation_from(given.get, settings.get, study)


def plain_model(tables, name, resampled=True):
    """A fitted operating model, in the form that `plain_future` takes."""
    fit, state = (
        tables[f"operating_models/{table}"].query(f"model == '{name}'")
        for table in ("fits", "state")
    )
    values = {
        quantity: list(rows) if len(rows) > 1 else rows.item()
        for quantity, rows in state.groupby("quantity")["value"]
    }
    biomass = list(tables["operating_models/biomass"].query("model == @name")["spawning_biomass_t"])
    if resampled:
        past = tables["operating_models/recruitment"].query("model == @name")
        values["past"] = list(zip(past["deviation"], past["climate"], strict=True))
    return (
        values
        | fit.iloc[0].to_dict()
        | {
            "recent_t": biomass[-2:],
            "first_t": biomass[0],
            "sigma_r": fit["recruitment_sigma"].item(),
        }
    )
