"""A study from a user's own file, or from a template."""

import io
import re
import shutil

import numpy as np
import pandas as pd
import pytest
import yaml
from typer.testing import CliRunner

from prawnstock.cli import app
from prawnstock.commands.check import check_fishery
from prawnstock.commands.init import init_from
from prawnstock.commands.starting.answers import Answers
from prawnstock.commands.starting.roles import mass_unit_of
from prawnstock.commands.starting.templates import TEMPLATES
from prawnstock.commands.starting.years import first_year_line, quiet_start
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.settings.blanks import blank_lines, refuse_blanks
from prawnstock.engine.study import load_fishery
from prawnstock.errors import SettingsError
from support.studies import prawnstock

KG_PER_LB = 0.45359237
SETTINGS = "config/fisheries/log.yaml"


def fishing(years=2, months=(4, 5, 6), days=(1, 14, 27)):
    """Three boats, each on these days of these months."""
    dates = [pd.Timestamp(2015 + y, m, d) for y in range(years) for m in months for d in days]
    rows = pd.MultiIndex.from_product([["A", "B", "C"], dates], names=["Boat", "Date"])
    rng = np.random.default_rng(0)
    return rows.to_frame(index=False).assign(
        Lat=rng.uniform(-14, -13, len(rows)).round(3),
        Lon=rng.uniform(128, 129, len(rows)).round(3),
        **{"Catch (kg)": rng.integers(50, 400, len(rows))},
    )


def totals(**columns):
    return pd.DataFrame({"Year": range(2001, 2007), "Landings": [9, 12, 15, 11, 8, 7], **columns})


class Started:
    def __init__(self, folder, rows, *answers, typed="", fails=False, name="log.csv"):
        self.source, self.path = folder / name, folder / "study"
        if rows is not None:
            self.source.write_bytes(
                rows if isinstance(rows, bytes) else rows.to_csv(index=False).encode()
            )
        options = [f"--answer={answer}" for answer in answers]
        command = ["init", str(self.path), "--from", str(self.source), *options]
        result = CliRunner().invoke(app, command, input=typed, catch_exceptions=False)
        self.output = result.output
        assert result.exit_code == fails, self.output
        assert self.path.exists() != fails

    @property
    def text(self):
        return (self.path / SETTINGS).read_text("utf-8")

    @property
    def settings(self):
        return yaml.safe_load(self.text)

    @property
    def blanks(self):
        return [line.split(": ")[1] for line in blank_lines(self.text)]

    def fill(self, *values):
        given = iter(values)
        (self.path / SETTINGS).write_text(re.sub("<FILL IN.*?>", lambda _: next(given), self.text))
        return self

    def table(self, name):
        return calculate(load_fishery("log", self.path), self.path, ["ingest"])[f"ingest/{name}"]


@pytest.mark.parametrize(
    ("columns", "blanks"),
    [
        ({"Catch (kg)": "Catch (100 kg)"}, ["mass_unit"]),
        ({"Catch (kg)": "Starboard catch kg", "extra": "Port catch kg"}, ["catch_kg", "mass_unit"]),
        ({"extra": "Days in freezer"}, ["rows"]),
        ({"extra": "Target species"}, []),
    ],
)
def test_what_only_looks_plain_is_asked(tmp_path, columns, blanks):
    rows = fishing().assign(extra=lambda own: 1 + own.index % 3)
    assert Started(tmp_path, rows.rename(columns=columns)).blanks == blanks


def test_the_catches_of_two_nets_may_be_summed(tmp_path):
    rows = fishing().assign(**{"Port (kg)": 7})
    logbook = Started(tmp_path, rows, "catch=Catch (kg)+Port (kg)").table("logbook")
    assert logbook["catch_kg"].sum() == rows["Catch (kg)"].sum() + 7 * len(rows)


def test_trips_are_refused_until_their_units_are_filled_in(tmp_path):
    rows = fishing(5).rename(columns={"Catch (kg)": "LANDED_WT", "Boat": "PERMIT.y"})
    study = Started(tmp_path, rows.assign(TRIP_LENGTH=60))
    assert re.search(r"PERMIT.y +A +the vessel", study.output)
    assert study.blanks == ["mass_unit", "trip_unit", "whole_catch"]
    assert "FILL IN kg, t, lb or kt" in prawnstock("check", study.path, fails=True)
    with pytest.raises(
        SettingsError, match=r"3 lines still to fill in(?s:.*)\nline \d+: mass_unit"
    ):
        refuse_blanks(study.text, SETTINGS)

    logbook = study.fill("lb", "hours", "false").table("logbook")
    assert logbook["catch_kg"].sum() == pytest.approx(rows["LANDED_WT"].sum() * KG_PER_LB)
    assert logbook["effort.days"].sum() == 2.5 * len(rows)
    assert "power" in study.settings and "advice" not in study.settings
    assert "whole catch" in (study.path / "README.md").read_text("utf-8")
    assert (study.path / "resources/log/log.csv").read_bytes() == study.source.read_bytes()


@pytest.mark.parametrize(
    ("years", "answers", "reached"),
    [
        (1, [], {"data_report"}),
        (2, [], {"data_report", "power"}),
        (5, ["whole_catch=no"], {"data_report", "power"}),
        (5, ["whole_catch=yes", "starting_depletion=0.6"], {"data_report", "power", "advice"}),
    ],
)
def test_a_logbook_goes_as_far_as_it_supports(tmp_path, years, answers, reached):
    study = Started(tmp_path, fishing(years), *answers)
    assert {"data_report", "power", "advice"} & set(study.settings) == reached
    assert load_fishery("log", study.path).advises == ("advice" in reached)


def test_a_fleet_that_is_replaced_each_year_gets_no_model_of_vessels(tmp_path):
    rows = fishing()
    rows["Boat"] += rows["Date"].dt.year.astype(str)
    assert "power" not in Started(tmp_path, rows).settings


def test_a_spanish_export_is_read_as_the_reader_reads_it(tmp_path):
    rows = fishing(1).set_axis(
        ["Embarcación", "Fecha", "Latitud", "Longitud", "Captura (t)"], axis=1
    )
    rows["Horas"] = ["-", *["7,5"] * (len(rows) - 1)]
    rows["Captura (t)"] /= 100
    text = rows.to_csv(sep=";", decimal=",", date_format="%d/%m/%Y", index=False)
    study = Started(tmp_path, f"Diario de pesca\n\n{text}".encode("cp1252"))
    logbook = study.table("logbook")
    assert logbook["catch_kg"].sum() == pytest.approx(1000 * rows["Captura (t)"].sum())
    assert logbook["hours"].sum() == 7.5 * (len(rows) - 1)
    assert set(logbook["date"]) == set(rows["Fecha"])
    assert study.table("rejected").empty


def test_the_order_of_day_and_month_is_asked_and_may_be_piped(tmp_path):
    text = fishing(1, days=(1, 2, 3)).to_csv(date_format="%m/%d/%Y", index=False).encode()
    assert Started(tmp_path, text).blanks == ["date_format"]
    shutil.rmtree(tmp_path / "study")
    dates = Started(tmp_path, text, typed="month_first\n").table("logbook")["date"]
    assert set(dates.dt.month) == {4, 5, 6}


def test_the_species_is_never_guessed(tmp_path):
    tiger = fishing(1).assign(Species="Tiger")
    rows = pd.concat([tiger.iloc[1:], tiger.assign(Species="NO")])
    assert Started(tmp_path, rows).blanks == ["Species"]
    shutil.rmtree(tmp_path / "study")
    logbook = Started(tmp_path, rows, typed="tiger\nzero_catch\n").table("logbook")
    assert (len(logbook), logbook["catch_kg"].sum()) == (27, tiger["Catch (kg)"][1:].sum())


def test_one_of_several_catch_columns_is_never_guessed(tmp_path):
    study = Started(
        tmp_path, fishing(1).assign(**{"King kg": 2, "Price per kg": 9}), "mass_unit=kg"
    )
    assert "catch_kg: <FILL IN Catch (kg) or King kg>" in study.text
    assert study.fill("King kg").table("logbook")["catch_kg"].sum() == 2 * 27


def test_the_hours_of_two_nets_count_once(tmp_path):
    rows = pd.concat([fishing(1).assign(Side=side, Hrs=9) for side in ("port", "starboard")])
    logbook = Started(tmp_path, rows).table("logbook")
    assert (logbook["hours"].sum(), logbook["catch_kg"].sum()) == (9 * 27, rows["Catch (kg)"].sum())


def test_trips_are_measured_from_their_dates(tmp_path):
    rows = fishing(1).rename(columns={"Date": "Date landed"})
    rows["Departure"] = rows["Date landed"] - pd.Timedelta(days=2)
    assert Started(tmp_path, rows).table("logbook")["effort.days"].sum() == 3 * 27


@pytest.mark.parametrize(
    "rows",
    [
        fishing(1, days=(1, 2, 3, 4, 5)).assign(**{"Trip days": 5}),
        fishing(1).rename(columns={"Date": "Landing date"}),
        fishing(1).assign(TripID=range(27)),
    ],
    ids=["each day has its trip's length", "dated on landing", "a number for each"],
)
def test_rows_that_may_or_may_not_be_trips_are_asked_about(tmp_path, rows):
    assert Started(tmp_path, rows).blanks == ["rows"]
    shutil.rmtree(tmp_path / "study")
    assert "effort.days" not in Started(tmp_path, rows, "rows=days").table("logbook")


def test_effort_of_no_stated_unit_is_asked_about(tmp_path):
    study = Started(tmp_path, fishing(1).assign(Effort=3))
    assert study.blanks == ["<FILL IN days or hours>"]
    prawnstock("check", study.path, fails=True)
    assert study.fill("hours").table("logbook")["hours"].sum() == 3 * 27


def test_dates_and_positions_in_parts_are_joined(tmp_path):
    rows = fishing(1)
    parts = {unit.title(): getattr(rows["Date"].dt, unit) for unit in ("day", "month", "year")}
    angles = {"LatDeg": 13, "LatMin": 30, "LonDeg": 128, "LonMin": 45}
    given = rows[["Boat", "Catch (kg)"]].assign(**parts, **angles)
    logbook = Started(tmp_path, given, typed="south\neast\n").table("logbook")
    assert set(logbook["date"]) == set(rows["Date"])
    assert set(zip(logbook["latitude"], logbook["longitude"], strict=True)) == {(-13.5, 128.75)}


def test_ices_rectangles_stand_for_positions(tmp_path):
    rows = fishing(1).drop(columns=["Lat", "Lon"]).assign(Rect="37F4")
    logbook = Started(tmp_path, rows).table("logbook")
    assert (set(logbook["latitude"]), set(logbook["longitude"])) == ({54.25}, {4.5})


def test_the_sheet_of_a_workbook_is_asked_for(tmp_path):
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        totals().to_excel(writer, sheet_name="Summary", index=False)
        fishing(1).to_excel(writer, sheet_name="Days", index=False, startrow=2)
    refused = Started(tmp_path, book.getvalue(), name="log.xlsx", fails=True)
    assert "--answer sheet=NAME" in refused.output
    assert len(Started(tmp_path, None, name="log.xlsx", typed="Days\n").table("logbook")) == 27


def test_a_column_that_cannot_be_read_is_named_and_left_out(tmp_path):
    rows = fishing(1).assign(Crew=[["a", "b"]] * 27)
    vital = rows.rename(columns={"Crew": "Species"}).to_parquet()
    assert "holds a list" in Started(tmp_path, vital, name="log.parquet", fails=True).output
    study = Started(tmp_path, rows.to_parquet(), name="log.parquet")
    assert re.search('Left out: .*"Crew": each row holds a list', study.output)
    assert len(study.table("logbook")) == 27


def test_a_season_over_the_new_year_is_kept_in_one(tmp_path):
    rows = fishing(2, months=(1, 2, 11, 12))
    assert "# first_month: 10 #" in Started(tmp_path, rows).text
    shutil.rmtree(tmp_path / "study")
    calendar = Started(tmp_path, rows, "first_month=10").settings["calendar"]
    assert calendar == {"first_year": 2014, "first_month": 10}


@pytest.mark.parametrize("months", [range(1, 13), range(3, 12), [4, 5, 6, 8, 9, 10, 11, 12]])
def test_other_seasons_keep_the_calendar_year(months):
    assert quiet_start(pd.Series(months)) is None


def test_a_mistyped_year_does_not_start_the_study():
    assert first_year_line(pd.Series([1915, *[2015] * 300])).value == 2015
    assert first_year_line(pd.Series([2013, *[2015] * 300])).value == 2013


def test_vessels_totals_make_a_study_of_records(tmp_path):
    rows = fishing().assign(Season=lambda rows: rows.pop("Date").dt.year, Days=10)
    study = Started(tmp_path, rows.drop(columns="Date", errors="ignore"))
    assert study.table("records")["effort"].sum() == 10 * len(rows)
    assert "power" in study.settings


def test_annual_catch_with_an_index_reaches_advice(tmp_path):
    study = Started(tmp_path, totals(Survey=[5, 4, "n/a", 3, 2, 3]))
    assert study.blanks == ["mass_unit", "whole_catch", "starting_depletion"]
    assert study.fill("kt", "true", "0.5").table("annual_catch")["catch_t"].sum() == 62_000
    assert len(study.table("abundance")) == 5
    assert load_fishery("log", study.path).advises


def test_catch_over_effort_is_not_fitted_twice(tmp_path):
    rows = totals(Days=[10, 20, 30, 40, 30, 20]).eval("CPUE = Landings / Days").round(3)
    assert list(Started(tmp_path, rows).settings["inputs"]) == ["annual_catch", "boat_days"]


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        *[("CatchKg", "kg"), ("kg_tiger", "kg"), ("Landed (lbs)", "lb"), ("catch_t", "t")],
        *[("Catch", None), ("Tons", None), ("Catch ('000 lb)", None), ("T. prawn", None)],
    ],
)
def test_a_unit_is_taken_only_from_a_header_that_leaves_no_doubt(header, unit):
    assert mass_unit_of(header) == unit


@pytest.mark.parametrize(
    ("rows", "answers", "words"),
    [
        (totals(), [], "neither effort nor an index"),
        (totals(CPUE=1), ["whole_catch=no"], "needs the stock's whole catch"),
        (pd.concat([totals(Days=1)] * 2), [], "several rows for one year"),
        (fishing(1).drop(columns="Boat"), [], "no column is the vessel"),
        (fishing(1).drop(columns="Date"), [], "no column holds dates or years"),
        (fishing(1).drop(columns="Catch (kg)"), [], "no column is evidently a catch"),
        (fishing(1).head(0), [], "no rows"),
        (b"201501,3.5\n201502,1.5\n", [], "no row names its columns"),
        (None, [], "cannot be read"),
        (fishing(1), ["rows=trips"], "no column has their length"),
        (fishing(1), ["mass_unit=stone"], "Give kg, t, lb or kt"),
        (fishing(1), ["mas_unit=kg"], "mas_unit has no use"),
        (fishing(1), ["vessel=Ship"], '"Ship" is no answer for vessel'),
    ],
)
def test_a_refusal_says_why_and_leaves_nothing(tmp_path, rows, answers, words):
    assert words in Started(tmp_path, rows, *answers, fails=True).output


def test_at_a_terminal_a_column_can_be_corrected_and_a_slip_is_asked_again(tmp_path):
    fishing(1).assign(Kept=3).to_csv(source := tmp_path / "log.csv", index=False)
    typed, told = iter(["katch=Kept", "catch=kept", "", "stone", "LB"]), []
    answers = Answers((), lambda _: next(typed), told.append, at_terminal=True)
    own = yaml.safe_load(init_from(tmp_path, source, answers).settings)["inputs"]["logbook"]
    assert (own["columns"]["catch_kg"], own["mass_unit"]) == ("Kept", "lb")
    assert sum("is no answer" in line for line in told) == 2


def test_a_failure_takes_back_what_was_written_and_nothing_else(tmp_path):
    (tmp_path / "README.md").write_text("mine")
    (tmp_path / "resources").write_text("a file, where a folder is needed")
    prawnstock("init", tmp_path, "--template", "logbook", fails=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["README.md", "resources"]
    (tmp_path / "resources").unlink()
    assert "NEXT-STEPS.md" in prawnstock("init", tmp_path, "--template", "logbook")
    assert (tmp_path / "README.md").read_text() == "mine"


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_template_runs_once_it_is_filled_in(tmp_path, template):
    study = tmp_path / "log"
    output = prawnstock("init", study, "--template", template)
    for words in (output, (study / "README.md").read_text("utf-8")):
        assert words.index("prawnstock check") < words.index("snakemake")
    assert check_fishery("log", study).errors

    values = iter(["A bay", "2001", "true", "0.5"])
    filled = re.sub("<FILL IN.*?>", lambda _: next(values), (study / SETTINGS).read_text("utf-8"))
    (study / SETTINGS).write_text(filled, "utf-8")
    cells = {"date": "{}-05-01", "year": "{}", "vessel": "A", "cv": "0.2"}
    for file in (study / "resources/log").iterdir():
        row = ",".join(cells.get(name, "5") for name in file.read_text().strip().split(","))
        with file.open("a") as rows:
            rows.writelines(row.format(year) + "\n" for year in range(2001, 2007))
    tables = calculate(load_fishery("log", study), study, ["ingest"])
    assert tables["ingest/rejected"].empty
    assert {len(tables[f"ingest/{name}"]) for name in TEMPLATES[template]} == {6}
