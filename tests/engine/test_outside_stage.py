"""The manual's worked example, as a package of its own."""

import re

import pandas as pd
import pytest

from prawnstock.engine.artifacts import read_record
from prawnstock.engine.layout import BUNDLED
from support.packages import edit, example_installed_in, on_path, python
from support.studies import StudyFolder, prawnstock

COMMAND = "from prawnstock.cli import app; app()"
OWN_INPUT = """
from dataclasses import replace
from prawnstock import Field, InputTable, Spec

def specs(context):
    return [Spec("ceiling", [Field("percent", "number")], strict=True)]

METHOD = replace(
    METHOD,
    inputs=[InputTable("ceiling", "The fastest creep that is believed.")],
    specs=specs,
    tables=[Table("ingest/ceiling", "A limit", {"percent": Column("float")})],
    stages=[replace(STAGE, reads=[*STAGE.reads, Read("ingest", "ceiling")], parts=2)],
)
"""
IN_PARTS = """
import pandas as pd

whole = build

def part(job, number, parts):
    return {"rates": whole(job)["rates"].iloc[number::parts]}

def build(job):
    rates = pd.concat(own["rates"] for own in job.gather(part)).sort_values("year")
    most = job.read("ingest/ceiling")["percent"].item()
    return {"rates": rates.assign(percent=rates["percent"].clip(upper=most))}
"""


@pytest.fixture
def package(tmp_path):
    return example_installed_in(tmp_path / "site")


@pytest.fixture
def study(built_published, package, tmp_path):
    study = built_published.copy(tmp_path / "s")
    study.environment = on_path(package.parent)
    return study


def command(study, *arguments):
    done = python(COMMAND, *arguments, environment=study.environment, cwd=study.path)
    return done.returncode, done.stdout + done.stderr


def creep(study):
    return pd.read_parquet(study.results / "creep/rates.parquet").set_index("year")["percent"]


def test_the_manual_shows_the_examples_own_files():
    blocks = re.findall(
        r"```python\n(.*?)```", (BUNDLED / "docs/architecture.md").read_text("utf-8"), re.S
    )
    files = [path.read_text("utf-8") for path in (BUNDLED / "docs/example/creep").glob("*.py")]
    assert len(blocks) == 2
    assert all(any(block in text for text in files) for block in blocks)


def test_it_gets_settings_an_artifact_provenance_rebuilding_and_a_chapter(study, package):
    assert study.run() == {}  # installing it changes nothing
    study.set({"creep.years": 4})
    assert set(study.run()) == {"measure_creep", "render_report"}
    power = study.table("power/series").set_index("year")["fishing_power"]
    assert creep(study)[2021] == pytest.approx(100 * ((power[2021] / power[2017]) ** 0.25 - 1))
    record = read_record(study.results / "creep/rates.parquet")
    assert record.settings == {"creep": {"years": 4}}
    assert record.inputs == {"power/series": study.digests()["power/series"]}
    text = (study.results / "report/report.qmd").read_text("utf-8")
    assert f"{abs(creep(study).iloc[-1]):.1f}% a year (Figure" in text
    assert (study.results / "report/figures/creep_by_year.png").is_file()

    assert command(study, "release", "first")[0] == 0
    assert command(study, "verify", "--release", "first")[0] == 0
    without = prawnstock("verify", study.path, "--release", "first", fails=True)
    assert "install that package" in without

    before = creep(study)
    edit(package / "measure_creep.py", "100 * (", "1000 * (")
    status, said = command(study, "verify")
    assert status
    assert "creep: out of date: the code has changed" in said
    done = study.snakemake("--cores", "2", f"results/{study.name}/creep/rates.parquet")
    assert done.returncode == 0, done.stderr
    assert creep(study).to_numpy() == pytest.approx(10 * before.to_numpy())


def test_it_can_have_an_input_and_be_shared_among_jobs(package, tmp_path):
    for name, more in (("declaration.py", OWN_INPUT), ("measure_creep.py", IN_PARTS)):
        (package / name).write_text((package / name).read_text() + more)
    study = StudyFolder.new(
        tmp_path / "s", "jbg_published", {"creep": {}, "inputs.ceiling": "c.csv"}
    )
    study.environment = on_path(package.parent)
    (study.path / "c.csv").write_text("percent\n0.25\n")
    done = study.snakemake("--cores", "2", "--until", "measure_creep")
    assert done.returncode == 0, done.stderr
    assert creep(study).max() == 0.25
    assert list(creep(study).index) == list(study.table("power/series")["year"][5:])
    assert [entry["rule"] for entry in study.log()].count("measure_creep_part") == 2


def test_its_settings_are_checked_like_any_others(study):
    study.set({"creep.yeers": 4})
    status, said = command(study, "check")
    assert status
    assert re.search(r'jbg_published.yaml, line \d+, creep: "yeers" .* Did you mean "years"', said)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('Read("power", "series")', 'Read("power", "serie")', 'Did you mean "power/series"'),
        ('Read("power", "series")', 'Read("creep", "rates")', "rests on its own tables"),
        ('"creep/rates"', '"power/rates"', 'the folder "power" is already declared'),
        ('settings=["creep"]', 'settings=["kreep"]', 'the unknown setting "kreep"'),
        ('settings=["creep"]', 'settings=["creep.yeers"]', 'the unknown setting "creep.yeers"'),
        ('"measure_creep"', '"find_creep"', "needs the file"),
        ('"_creep.qmd"', '"_advice.qmd"', "_advice.qmd"),
        ("writes=[RATES],", "writes=[RATES], feeds_advice=True,", "prawnstock's own stages"),
        ("METHOD =", "METHODS =", "its METHOD cannot be loaded"),
    ],
)
def test_a_faulty_declaration_is_named_without_a_traceback(package, old, new, cause):
    edit(package / "declaration.py", old, new)
    done = python(COMMAND, "check", environment=on_path(package.parent))
    assert done.returncode == 1
    assert done.stderr.startswith("creep.declaration: ")
    assert cause in done.stderr
