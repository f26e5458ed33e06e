"""Study folders, run through Snakemake and the command as a user runs them."""

import json
import os
import shutil
import subprocess
import sys

import yaml
from filelock import FileLock
from typer.testing import CliRunner

from prawnstock.cli import app
from prawnstock.engine.artifacts import read_artifact, read_record
from prawnstock.engine.layout import fishery_config
from support.examples import changed

SNAKEMAKE = [sys.executable, "-m", "snakemake"]


def prawnstock(*arguments, fails=False):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == int(fails), result.output
    return result.output


class StudyFolder:
    def __init__(self, path, name):
        self.path, self.name, self.environment = path, name, {}

    @classmethod
    def new(cls, path, name, changes=None):
        prawnstock("init", path, "--example", name)
        study = cls(path, name)
        study.set(changes or {})
        return study

    @classmethod
    def built_once(cls, tmp_path_factory, name, prepare=None):
        """One cold run for the whole test run, whichever worker asks first."""
        base = tmp_path_factory.getbasetemp()
        path = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / f"built {name}"
        with FileLock(f"{path}.lock"):
            if not path.exists():
                study = cls.new(path, name)
                if prepare:
                    prepare(study)
                study.run()
        return cls(path, name)

    @property
    def results(self):
        return self.path / "results" / self.name

    @property
    def resources(self):
        return self.path / "resources" / self.name

    def copy(self, path):
        return StudyFolder(shutil.copytree(self.path, path), self.name)

    def set(self, changes):
        file = self.path / fishery_config(self.name)
        file.write_text(yaml.safe_dump(changed(yaml.safe_load(file.read_bytes()), changes)))

    def snakemake(self, *arguments):
        environment = os.environ | self.environment
        return subprocess.run(
            [*SNAKEMAKE, *arguments],
            cwd=self.path,
            env=environment,
            capture_output=True,
            text=True,
        )

    def run(self, cores=8):
        """The remarks of each rule that computed its results, rather than reusing them."""
        before = len(self.log())
        done = self.snakemake("--cores", str(cores), "all")
        assert done.returncode == 0, done.stderr
        self.output = done.stdout + done.stderr
        return {
            entry["rule"]: entry["remarks"]
            for entry in self.log()[before:]
            if entry["outcome"] == "computed"
        }

    def log(self):
        file = self.results / "logs/runs.jsonl"
        return list(map(json.loads, file.read_text().splitlines())) if file.exists() else []

    def table(self, name):
        return read_artifact(self.results / f"{name}.parquet")

    def tae(self):
        return self.table("advice/summary").set_index("quantity").loc["tae", "value"]

    def digests(self):
        return {
            (record := read_record(path)).table: record.digest
            for path in self.results.glob("[!.]*/*.parquet")
        }
