"""Each way in which a study's sender could run code on an auditor's machine, or read its files."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from prawnstock.audit.own_code import parts_needing_trust
from prawnstock.audit.recompute import recompute_release, recompute_results
from prawnstock.audit.scratch import MOVED, scratch_study
from prawnstock.engine.artifacts import write_artifact
from prawnstock.engine.frozen import Release
from prawnstock.engine.layout import BUNDLED, COMPILED, RESULTS, file_digest
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.stages import step_writing
from prawnstock.engine.study import load_fishery
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.tracking.receipts import Output, read_receipt, write_receipt
from prawnstock.engine.trust import distrusting, is_trusted
from prawnstock.engine.workflow.running import run_workflow
from prawnstock.errors import TrustError
from prawnstock.review.mse.rules import load_function
from support.examples import example
from support.studies import StudyFolder, prawnstock

STORED = Path(__file__).parents[1] / "releases/format-1"
WHOLLY = "verified, and made again"
BY_YEAR = {"formula": "C(year)", "role": "abundance"}


class Markers:
    """Harmless code for each route, which leaves an empty file of the route's name."""

    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()

    def python(self, route):
        return f"open({(self.folder / route).as_posix()!r}, 'w').close()"

    def term(self, route):
        write = f"np.savetxt({(self.folder / route).as_posix()!r}, [])"
        return {"formula": f"I(np.log(swept_area) + ({write} or 0))", "role": "efficiency"}

    def taken(self):
        """Those that were written since the last call."""
        found = {path.name for path in self.folder.iterdir()}
        for name in found:
            (self.folder / name).unlink()
        return found


@pytest.fixture
def markers(tmp_path):
    return Markers(tmp_path / "markers")


@pytest.fixture
def small(tmp_path):
    """A logbook of 160 days, as far as its CPUE. It is not yet run."""
    study = StudyFolder.new(tmp_path / "study", "jbg_published")
    for name in ("config/fisheries/small.yaml", *(STORED / "resources/small").iterdir()):
        target = study.path / (STORED / name).relative_to(STORED)
        target.parent.mkdir(exist_ok=True)
        shutil.copyfile(STORED / name, target)
    (study.path / "config/config.yaml").write_text("fisheries: [small]\n")
    study.name = "small"
    study.set({"split": None, "inputs.species_samples": None})
    return study


def build(study):
    run_workflow(study.path, 2, [study.name])


def recompute(study, *options, fails=False):
    return prawnstock("verify", study.path, "--recompute", *options, fails=fails)


def basis_of(study):
    return Basis(study.name, load_fishery(study.name, study.path), study.path)


def forge(study, name, change, source=None):
    """Write a table with a footer and a receipt that agree with it."""
    step, source = step_writing(name), source or name
    path, receipt = study.results / f"{name}.parquet", read_receipt(study.results, step)
    digest = write_artifact(path, source, change(study.table(source)), receipt.provenance).digest
    receipt.outputs[f"{name}.parquet"] = Output(sha256=file_digest(path), digest=digest)
    write_receipt(study.results, step, receipt)


def test_a_formula_of_the_calculation_runs_only_with_trust(small, markers):
    small.set({"power.terms": [BY_YEAR, markers.term("formula")]})
    build(small)
    prawnstock("release", "r", "--study", small.path)
    assert markers.taken() == {"formula"}

    output = recompute(small, "--release", "r", fails=True)
    assert "power: not run. The formula" in output
    assert "--trust" in output
    assert recompute_release(Release(small.path / "releases/r"))
    assert not markers.taken()
    assert WHOLLY in recompute(small, "--release", "r", "--trust")
    assert markers.taken() == {"formula"}

    forge(small, "reconcile/extra", lambda table: table, "reconcile/landings")
    forge(small, "reconcile/landings", lambda table: table.assign(logged_kg=table["logged_kg"] + 1))
    output = recompute(small, fails=True)
    assert not markers.taken()
    assert "power: not run. The formula" in output
    assert "Also not run: cpue and ledger" in output
    assert "landings.parquet: row 1 of logged_kg" in output  # the rest was made again
    assert "extra.parquet: the workflow does not make this file" in output


def test_a_studys_files_and_the_formulas_of_its_reviews_are_not_run(small, markers, monkeypatch):
    # Landings under a line of Python are both a table and a module.
    landings = "vessel,year,banana_kg\n12,1998,11863\n12,1999,16319\n"
    (small.path / "snakemake.py").write_text(f"{markers.python('input')}\n{landings}")
    (small.path / "reports").mkdir()
    opens = f"cycler.__init__.__globals__.__builtins__.{markers.python('report')}"
    (small.path / "reports/report.qmd").write_text(f"---\ntitle: t\n---\n{{{{ {opens} }}}}\n")
    plain = {"terms": [BY_YEAR, {"formula": "swept_area", "role": "efficiency"}]}
    small.set(
        {
            "inputs.landings": "snakemake.py",
            "report": {},
            "indices.terms": [BY_YEAR, markers.term("indices")],
            "indices.families": ["lognormal"],
            "indices.forms": ["glm"],
            "power_review.series.plain": plain,
            "power_review.series.own.terms": [BY_YEAR, markers.term("series")],
        }
    )
    build(small)
    assert markers.taken() == {"indices", "series", "report"}
    with (small.path / "Snakefile").open("a") as file:
        print(markers.python("snakefile"), file=file)
    with (small.path / "profiles/default/config.yaml").open("a") as file:
        print(f'__use_yte__: true\nretries: "?{markers.python("profile")} or 0"', file=file)
    small.snakemake("--version")
    listing = [sys.executable, "-P", "-m", "snakemake", "--list-rules"]
    subprocess.run(listing, cwd=small.path, capture_output=True, check=True)
    assert markers.taken() == {"input", "snakefile", "profile"}

    monkeypatch.setenv("PYTHONPATH", os.environ.get("PYTHONPATH", "") + os.pathsep + ".")
    monkeypatch.chdir(small.path)
    output = recompute(small)
    assert not markers.taken()
    assert "verified IN PART" in output
    assert WHOLLY not in output
    assert "indices: not run. The formula" in output
    assert "power_review.series.own: not run. The formula" in output
    assert "series.plain" not in output
    assert "reports: not run. The report has sources of its own (report.qmd)" in output
    assert WHOLLY in recompute(small, "--trust")
    assert markers.taken() == {"indices", "series", "report"}


def own_rule(folder, markers):
    """The smallest evaluation of jbg_published that has a standard rule and a function."""
    (folder / "mine.py").write_text(f"{markers.python('rule')}\neffort = lambda now: 0.5\n")
    mse = example("jbg_published").plain()["mse"]
    mse["operating"]["models"] = {"OM1": mse["operating"]["models"]["OM1"]}
    mse |= {"standard_rules": ["HCR1"], "standard_sensitivities": [], "weights": {}}
    return mse | {"replicates": 2, "years": 3, "rules": {"mine": {"function": "mine.py:effort"}}}


def test_a_rules_function_runs_only_with_trust(published, markers, tmp_path):
    fishery = example("jbg_published", {"mse": own_rule(tmp_path, markers)})
    tables = calculate(fishery, tmp_path, ["operating_models"], dict(published))
    with distrusting():
        wary = calculate(fishery, tmp_path, ["mse"], dict(tables))["mse/performance"]
        with pytest.raises(TrustError):
            load_function("mine.py:effort", tmp_path)
    assert not markers.taken()
    assert set(wary["rule"]) == {"HCR1"}
    whole = calculate(fishery, tmp_path, ["mse"], tables)["mse/performance"]
    assert markers.taken() == {"rule"}
    assert whole.head(len(wary)).equals(wary)


@pytest.mark.slow
def test_the_other_rules_and_the_closed_loop_are_made_again(built_published, markers, tmp_path):
    study = built_published.copy(tmp_path / "study")
    study.set({"mse": own_rule(study.path, markers)})
    run_workflow(study.path, 2, [study.name], "closed_loop")
    assert markers.taken() == {"rule"}
    output = recompute(study)
    assert "verified IN PART" in output
    assert 'mse.rules.mine: not run. Its function "mine.py:effort"' in output
    forge(study, "mse/courses", lambda table: table.assign(catch_t=table["catch_t"] + 1))
    assert "courses.parquet: row 1 of catch_t" in recompute(study, fails=True)
    assert not markers.taken()


@pytest.mark.parametrize(
    "path",
    [
        "pandas.py",
        "sitecustomize.py",
        "matplotlibrc",
        "Snakefile",
        "workflow/Snakefile",
        "profiles/default/config.yaml",
        "reports/report.qmd",
        "reports/_quarto.yml",
        "results/.compiled/jit_step-cache",
        "results/small/ingest/logbook.parquet",
        ".snakemake/pip-deployments/numexpr.py",
        "resources/../.snakemake/scripts/pickle.py",
    ],
)
def test_an_input_cannot_land_where_a_program_would_read_it(path, small):
    (small.path / path).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(small.resources / "landings.csv", small.path / path)
    small.set({"inputs.landings": path})
    with scratch_study(basis_of(small), trust=False) as scratch:
        assert {top.name for top in scratch.iterdir()} == {"config", "resources", MOVED[:-1]}
        assert file_digest(small.path / path) in (
            Basis("small", load_fishery("small", scratch), scratch).raw_files.values()
        )


def test_what_a_study_has_compiled_is_never_loaded(small, monkeypatch):
    cache, name = small.path / RESULTS / COMPILED, "JAX_COMPILATION_CACHE_DIR"
    cache.mkdir(parents=True)
    (cache / "jit_step-cache").touch()
    for trust in (False, True):
        with scratch_study(basis_of(small), trust) as scratch:
            assert not list(scratch.rglob("jit_*"))
    for setting, kept in ((cache, False), (RESULTS / COMPILED, False), (small.path.parent, True)):
        monkeypatch.setenv(name, str(setting))
        with distrusting(small.path):
            assert (name in os.environ) == kept
        assert os.environ[name] == str(setting)
        assert is_trusted()


def test_paths_do_not_leave_a_study_without_trust(small, tmp_path):
    outside = tmp_path / "data"
    outside.mkdir()
    shutil.copyfile(small.resources / "landings.csv", outside / "landings.csv")
    (small.resources / "linked.csv").symlink_to(outside / "landings.csv")
    (small.path / "shared").symlink_to(outside)
    for path in (
        str(outside / "landings.csv"),
        "../*/landings.csv",
        "resources/small/linked.csv",
        "resources/small/lin*.csv",
        "shared/landings.csv",
        "s*/landings.csv",
        "resources/../../data/landings.csv",
    ):
        small.set({"inputs.landings": path})
        _, finding = recompute(small, fails=True).splitlines()
        assert f'small.yaml, inputs: "{path}" leads outside' in finding
        assert recompute_results(basis_of(small), 1) == [finding.strip()]
    assert "leads outside" not in prawnstock("verify", small.path, fails=True)
    with scratch_study(basis_of(small), trust=True) as scratch:
        assert (scratch / path).read_bytes() == (outside / "landings.csv").read_bytes()


@pytest.mark.parametrize("link", ["config/fisheries/small.yaml", "releases", "reports", "results"])
def test_a_link_does_not_lead_out_of_a_study(link, small, tmp_path):
    (tmp_path / "secret").write_text("password: hidden\n")
    (small.path / link).unlink(missing_ok=True)
    (small.path / link).symlink_to(tmp_path / "secret" if "." in link else tmp_path)
    output = recompute(small, fails=True)
    assert "it leads outside the study" in output
    assert "password" not in output


def test_a_rules_file_may_not_be_outside_the_study(tmp_path):
    study = StudyFolder.new(tmp_path / "study", "jbg_published")
    study.set({"mse.rules": {"mine": {"function": "../mine.py:effort"}}})
    assert 'mse.rules: "../mine.py" leads outside' in recompute(study, fails=True)


def rewritten(release, name, change):
    """Change a JSON file of a release, and its manifest and crate to suit."""
    manifest, crate = release / "manifest.json", release / "ro-crate-metadata.json"
    before = {path: file_digest(path) for path in (release / name, manifest)}

    def write(path, text):
        path.unlink()
        path.write_text(text, "utf-8")

    settings = json.loads((release / name).read_text("utf-8"))
    change(settings)
    write(release / name, json.dumps(settings))
    for record, of in ((manifest, release / name), (crate, manifest)):
        write(record, record.read_text("utf-8").replace(before[of], file_digest(of)))


def test_a_release_cannot_read_other_files_or_hold_tables_that_it_does_not_make(tmp_path):
    release = shutil.copytree(STORED, tmp_path / "r")
    rewritten(
        release,
        "settings/small.json",
        lambda s: s["inputs"]["grid"]["files"][0].update(path="../*.csv"),
    )
    later = ["assessment", "advice", "comparison", "report"]
    rewritten(release, "settings/jbg_published.json", lambda s: s.update(dict.fromkeys(later)))
    assert "verified" in prawnstock("verify", "--release", release)
    output = prawnstock("verify", "--release", release, "--recompute", fails=True)
    assert "small.json, inputs: the release has no copy of '../*.csv'" in output
    assert "advice/summary.parquet: its settings do not make it" in output


def test_the_sensitivities_that_need_trust_are_named(markers):
    cases = {
        "term": {"power.terms": [BY_YEAR, markers.term("term")]},
        "catch": {"power.catch": f"target_kg + ({markers.python('catch')} or 0)"},
        "plain": {"power.catch": "catch_kg"},
    }
    basis = Basis("jbg_redleg", example("jbg_redleg", {"sensitivities": cases}), BUNDLED)
    assert [part.name for part in parts_needing_trust(basis)] == ["term", "catch"]
    assert not markers.taken()


@pytest.mark.slow
def test_the_formulas_of_a_sensitivity_and_of_an_earlier_release_need_trust(
    built_redleg, markers, tmp_path
):
    study = built_redleg.copy(tmp_path / "study")
    prawnstock("release", "r", "--study", study.path)
    release = study.path / "releases/r"
    rewritten(
        release,
        "settings/jbg_redleg.json",
        lambda s: s["power"]["terms"].append(markers.term("release")),
    )
    # As if older code had made it, so that the bridge runs its settings again.
    receipt = "results/jbg_redleg/receipts/estimate_fishing_power.json"
    rewritten(release, receipt, lambda r: r["provenance"].update(code="older"))
    (study.resources / "next.csv").rename(study.resources / "logbook-2021.csv")
    cases = {
        "own": {"power.terms": [BY_YEAR, markers.term("case")]},
        "h": {"biology.steepness": 0.7},
    }
    study.set({"sensitivities": cases})
    build(study)
    assert markers.taken() == {"release", "case"}
    basis = basis_of(study)
    bridge, case = recompute_results(basis, 2)
    assert not markers.taken()
    assert "bridge: not run. It repeats an earlier release. The formula" in bridge
    assert "sensitivities.own: not run. The formula" in case
    assert not recompute_results(basis, 2, trust=True)
    assert markers.taken() == {"release", "case"}
