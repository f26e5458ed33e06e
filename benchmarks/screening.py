"""How often the screening names planted faults, and how often it raises a false alarm."""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from prawnstock import api
from prawnstock.commands.simulate import simulate_example
from prawnstock.engine.fishery import Inputs
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.settings.common import Species
from prawnstock.engine.stages import INGEST, steps_of
from prawnstock.engine.tables import Tables
from prawnstock.errors import PrawnstockError
from prawnstock.inputs.ingest.ingestion import ingest_inputs

sys.path.append(str(BUNDLED / "tests"))
from support.planted import FAULTS, plant, share_named

LEAST_MOVE = 0.05
_BESIDE = ("grid", "size_grades")
SCALLOP_COLUMNS = {
    "vessel": "PERMIT.y",
    "date": "DATE_TRIP",
    "days": "TRIP_LENGTH",
    "latitude": "DDLAT",
    "longitude": "DDLON",
    "catch_kg": "LANDED_OBSCURED",
}


def planted(seeds: range, kinds: list[str]) -> pd.DataFrame:
    """For each form of fault, those that move the TAE, or stop the advice, and those named."""
    fishery = api.load_settings("jbg_redleg", BUNDLED, {"uncertainty": None})
    clean = pd.read_csv(BUNDLED / "resources/jbg_redleg/logbook.csv")
    later = [s.folder for s in steps_of(fishery.plain()) if s.feeds_advice and not s.stored_only]
    later.remove(INGEST.folder)

    def assess(logbook: pd.DataFrame) -> tuple[Tables, float]:
        tables = api.ingest(fishery, {"logbook": logbook}, BUNDLED)
        try:
            summary = calculate(fishery, BUNDLED, later, tables)["advice/summary"]
        except PrawnstockError:
            return tables, float("inf")
        return tables, summary.set_index("quantity").loc["tae", "value"]

    true_tae, rows, done = assess(clean)[1], [], set()
    for fault in (fault for fault in FAULTS if fault[0] in (kinds or fault)):
        for seed in seeds:
            faulty = plant(clean, fault, seed)
            # The whole fleet in one unit is the same fault for every seed.
            if (digest := pd.util.hash_pandas_object(faulty).sum()) in done:
                continue
            done.add(digest)
            tables, tae = assess(faulty)
            own = {name: tables[f"ingest/{name}"] for name in ("suspects", "rejected")}
            share, move = share_named(clean, faulty, own), abs(tae / true_tae - 1)
            innocent = (faulty == clean).all(axis=1)[own["suspects"]["line"] - 2]
            innocent &= clean["banana_kg"][innocent.index] > 0
            rows.append((*fault, seed, move, share, len(innocent), innocent.sum()))
            print(*rows[-1], file=sys.stderr)
    columns = ["kind", "form", "seed", "move", "share", "rows", "innocent"]
    found = pd.DataFrame(rows, columns=columns)
    moved = found[found["move"] >= LEAST_MOVE].assign(named=lambda own: own["share"] >= 0.5)
    summary = moved.groupby(["kind", "form"]).agg(
        moved=("move", "size"),
        named=("named", "sum"),
        mean_share=("share", "mean"),
        rows=("rows", "sum"),
        innocent=("innocent", "sum"),
    )
    return found.groupby(["kind", "form"], sort=False).size().to_frame("planted").join(summary)


def _alarms(name: str, inputs: dict, group: str, region: str | None = None) -> dict:
    tables = ingest_inputs(Inputs(**inputs), 4, region, Species(group=group))
    findings = tables["findings"]
    return {
        "data": name,
        "studies": 1,
        "rows": sum(len(tables[table]) for table in inputs if table not in _BESIDE),
        "findings": len(findings),
        "rows_named": findings["rows"].sum(),
        "studies_cautioned": int(findings["material"].any()),
    }


def simulated(example: str, seeds: range) -> Iterator[dict]:
    fishery = api.load_settings(example, BUNDLED)
    for seed in seeds:
        files, inputs = simulate_example(example, seed).files, {}
        with tempfile.TemporaryDirectory() as folder:
            for name in sorted({"logbook", "banana_logbook", *_BESIDE} & set(files)):
                files[name].to_csv(path := Path(folder, f"{name}.csv"), index=False)
                covariates = fishery.inputs.tables()[name].covariates
                inputs[name] = {"path": str(path), "covariates": covariates}
            yield _alarms(example, inputs, fishery.species.group, fishery.region)


def published(folder: Path) -> Iterator[dict]:
    fleet = {"year": "YearF", "region": "Stock", "effort": "Days", "catch_kg": "Catch"}
    for name, table, options in [
        ("scallop_trips", "logbook", {"columns": SCALLOP_COLUMNS, "mass_unit": "lb"}),
        ("prawn_fleet", "records", {"columns": fleet}),
        ("trawl_shots", "records", {"columns": {"region": "Zone"}}),
    ]:
        yield _alarms(name, {table: {"path": str(folder / f"{name}.csv"), **options}}, "catch")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=["planted", "clean"])
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument(
        "--examples", nargs="*", default=["jbg_redleg", "torres_tiger", "npf_tiger"]
    )
    parser.add_argument("--kinds", nargs="*", default=[], help="only these kinds of fault")
    parser.add_argument("--data", type=Path, help="the folder of the published data")
    given = parser.parse_args()
    seeds = range(given.first_seed, given.first_seed + given.seeds)
    if given.study == "planted":
        print(planted(seeds, given.kinds).round(2).to_string())
        return
    rows = [row for example in given.examples for row in simulated(example, seeds)]
    rows += published(given.data) if given.data else []
    print(pd.DataFrame(rows).groupby("data").sum().to_string())


if __name__ == "__main__":
    main()
