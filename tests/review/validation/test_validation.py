"""Studies that start from records, and the command that checks them against references."""

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.artifacts import read_artifact
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.pipeline import calculate
from support.files import write
from support.studies import prawnstock


def fleet_totals():
    """Laid out as the public prawn_fleet.csv is, with other effects than its."""
    rng = np.random.default_rng(0)
    rows = pd.MultiIndex.from_product(
        [range(1987, 2007), ["Tig1", "Tig2"], range(15)], names=["YearF", "Stock", "Vessel"]
    ).to_frame(index=False)
    for name, low, high in [
        ("Days", 1, 100),
        ("Head", 15, 30),
        ("Hull", 50, 200),
        ("Power", 200, 500),
    ]:
        rows[name] = rng.integers(low, high, len(rows))
    return rows.assign(
        Catch=(20 * rows["Days"] * rows["Head"] ** 0.7 * rng.lognormal(0, 0.1, len(rows))).round()
    )


def test_validate_runs_a_study_to_its_report_and_fails_on_other_data(tmp_path):
    rows = fleet_totals()
    write(tmp_path / "prawn_fleet.csv", rows)
    output = prawnstock(
        "validate", tmp_path, "--case", "prawn_fleet", "--output", tmp_path / "out", fails=True
    )
    assert "0 of 7 figures agree" in output
    summary = read_artifact(tmp_path / "out/summary.parquet")
    assert list(summary)[:6] == ["case", "quantity", "ours", "reference", "tolerance", "passed"]
    logs = np.log(rows[["Days", "Head", "Power", "Hull"]])
    x = np.column_stack([logs, np.eye(20)[rows["YearF"] - 1987], rows["Stock"] == "Tig2"])
    b, (squares,), *_ = np.linalg.lstsq(x, np.log(rows["Catch"]))
    power = (np.exp(logs.iloc[:, 1:] @ b[1:4]) * rows["Days"]).groupby(
        rows["YearF"]
    ).sum() / rows.groupby("YearF")["Days"].sum()
    assert list(summary["ours"]) == pytest.approx(
        [*b[:4], squares, *(power[[1997, 2006]] / power[1987])]
    )
    page = (tmp_path / "out/study/results/prawn_fleet/report/report.html").read_text("utf-8")
    for words in (
        "gives no Total Allowable",
        "Step plot",
        "Coefficient-distribution-influence",
        "Tweedie GAM",
    ):
        assert words in " ".join(page.split())
    assert "verified" in prawnstock("verify", tmp_path / "out/study")

    assert "gulf_tiger_samples.csv" in prawnstock(
        "validate", tmp_path, "--output", tmp_path / "out", fails=True
    )
    assert not (tmp_path / "out/summary.parquet").exists()


def study(inputs, **sections):
    return Fishery.model_validate(
        {"title": "", "calendar": {"first_year": 2000}, "inputs": inputs, **sections}
    )


def test_records_that_are_alike_are_all_kept_with_a_caution(tmp_path):
    write(
        tmp_path / "shots.csv",
        "vessel,year,effort,catch_kg\nA,2000,2,30\nA,2000,2,30\nB,2000,3,-1\n"
        + "".join(f"B,2001,3,{kg}\n" for kg in range(30)),
    )
    tables = calculate(study({"records": "shots.csv"}), tmp_path)
    assert len(tables["ingest/records"]) == 32
    assert list(tables["ingest/rejected"]["line"]) == [4]
    assert "repeat another" in tables["ingest/notes"].query("level == 'caution'")["message"].item()


def test_samples_without_a_grid_make_their_own(tmp_path):
    rows = [
        "date,latitude,longitude,target_kg,other_kg,depth",
        "2000-05-01,-13.01,128.01,1,2,10",
        "2000-05-02,-13.09,128.09,1,2,20",
        "2000-05-02,-13.25,128.35,1,2,50",
    ]
    write(tmp_path / "s.csv", "\n".join([*rows, ""]))
    grid = calculate(
        study({"species_samples": {"path": "s.csv", "covariates": {"depth": "number"}}}), tmp_path
    )["ingest/grid"]
    assert grid[["latitude", "longitude", "depth"]].to_numpy().tolist() == [
        [-13.25, 128.35, 50],
        [-13.05, 128.05, 15],
    ]


def test_the_catch_of_a_further_species_is_summed_over_a_days_shots(tmp_path):
    write(
        tmp_path / "log.csv",
        "vessel,date,latitude,longitude,hours,catch_kg,shot,king_kg\nA,2000-05-01,-13.05,128.05,3,50,1,4\nA,2000-05-01,-13.05,128.05,3,20,2,7\n",
    )
    write(tmp_path / "grid.csv", "latitude,longitude,region\n-13.05,128.05,A\n")
    inputs = {"logbook": {"path": "log.csv", "covariates": {"king_kg": "kg"}}, "grid": "grid.csv"}
    assert calculate(study(inputs, region="A"), tmp_path)["ingest/logbook"]["king_kg"].item() == 11
