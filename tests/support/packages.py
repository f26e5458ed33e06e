"""Copies of the source to edit, and packages that add methods, for a run to find on its path."""

import os
import shutil
import subprocess
import sys
import tomllib

from prawnstock.engine.layout import BUNDLED


def on_path(*folders):
    """The environment variables for a process that finds these first."""
    paths = [*map(str, folders), os.environ.get("PYTHONPATH")]
    return {"PYTHONPATH": os.pathsep.join(filter(None, paths))}


def checkout_in(folder):
    """Gives the copy of src/prawnstock."""
    for part in ("src", "scripts", "workflow", "reports"):
        shutil.copytree(BUNDLED / part, folder / part)
    shutil.copy(BUNDLED / "Snakefile", folder)
    return folder / "src/prawnstock"


def example_installed_in(site):
    """The manual's example, with the entry points that its pyproject.toml asks for."""
    source = BUNDLED / "docs/example"
    project = tomllib.loads((source / "pyproject.toml").read_text("utf-8"))["project"]
    (info := site / "creep-1.0.dist-info").mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: creep\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(
        "".join(
            f"[{group}]\n" + "".join(f"{name} = {value}\n" for name, value in points.items())
            for group, points in project["entry-points"].items()
        )
    )
    return shutil.copytree(source / "creep", site / "creep")


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def python(code, *arguments, environment=None, cwd=None):
    """In a fresh process, which finds the declarations afresh."""
    return subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)],
        env=os.environ | (environment or {}),
        cwd=cwd,
        capture_output=True,
        text=True,
    )
