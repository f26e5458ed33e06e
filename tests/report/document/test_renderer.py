"""The report's record names what rendered it."""

import os
import sys
from importlib import metadata
from types import SimpleNamespace

import pytest

from prawnstock.engine.stages import REPORT
from prawnstock.engine.study import load_fishery
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.tracking.fingerprint import fingerprint
from prawnstock.engine.tracking.receipts import read_receipt
from prawnstock.engine.workflow.launch import step_to_compute
from support.studies import prawnstock

ENGINES = {name: metadata.version(name) for name in ("pypandoc-binary", "typst")}
STAND_IN = """#!{python}
import shutil, sys
if sys.argv[1] == "--version":
    sys.exit(print({version!r}))
shutil.copy("report.qmd", "report." + sys.argv[-1].replace("typst", "pdf"))
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Put a stand-in for a version of Quarto on the PATH or, with None, take it off."""
    rest = [p for p in os.get_exec_path() if not os.access(f"{p}/quarto", os.X_OK)]

    def quarto(version):
        folder = tmp_path / f"quarto {version}"
        if version is not None:
            folder.mkdir()
            (folder / "quarto").write_text(STAND_IN.format(python=sys.executable, version=version))
            (folder / "quarto").chmod(0o755)
        monkeypatch.setenv("PATH", os.pathsep.join([str(folder), *rest]))

    return quarto


def renderer(libraries):
    return {name: libraries[name] for name in ("quarto", *ENGINES) if name in libraries}


def test_the_record_names_one_renderer_with_its_version(install):
    for version, named in [
        ("1.9.38", {"quarto": "1.9.38"}),
        ("", {"quarto": "unknown"}),
        (None, ENGINES),
    ]:
        install(version)
        assert renderer(fingerprint(REPORT)[1]) == named


def test_a_change_of_renderer_renders_again_and_does_no_more(built_published, tmp_path, install):
    study = built_published.copy(tmp_path / "s")
    install("1.2.3")
    assert set(study.run()) == {"render_report"}
    assert renderer(read_receipt(study.results, REPORT).provenance.libraries) == {"quarto": "1.2.3"}
    software = (study.results / "report/report.html").read_text().partition("**Software.**")[2]
    assert "quarto 1.2.3" in software.replace("\\", "")
    assert not any(name in software for name in ("pandoc", "typst"))
    assert not (study.results / "outdated").exists()
    assert "verified" in prawnstock("verify", study.path)

    for version, now in [("1.2.4", "1.2.4"), (None, "unused")]:
        install(version)
        findings = prawnstock("verify", study.path, fails=True).splitlines()[1:]
        assert any(f"quarto has changed from 1.2.3 to {now}" in line for line in findings)
        assert all("report: out of date" in line for line in findings if "results" in line)


def test_a_job_goes_by_its_own_renderer_and_not_the_planners(built_published, install, monkeypatch):
    monkeypatch.chdir(built_published.path)
    basis = Basis(built_published.name, load_fishery(built_published.name))
    planned = read_receipt(basis.folder, REPORT).provenance
    job = SimpleNamespace(
        rule=REPORT.rule,
        wildcards=SimpleNamespace(fishery=basis.name),
        input=[str(basis.folder / f"{name}.parquet") for name in planned.inputs],
        output=[],
        log=[""],
        threads=1,
        params=SimpleNamespace(provenance=planned.model_dump_json()),
    )
    assert step_to_compute(job) is None
    install("1.2.3")
    assert step_to_compute(job) == REPORT
