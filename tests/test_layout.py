"""What import-linter cannot see of the package's shape."""

import ast
import runpy
import sys
from importlib import import_module

import pytest

import prawnstock
from prawnstock.engine.catalogue import SUBJECTS
from prawnstock.engine.layout import BUNDLED, PACKAGE
from prawnstock.engine.tracking.imports import imports_of, sources_of
from prawnstock.moved.table import MOVED, RENAMED
from support.packages import python

MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path
    for path in PACKAGE.rglob("*.py")
}


def test_no_work_is_done_in_an_init_file():
    for path in PACKAGE.rglob("__init__.py"):
        nodes = ast.walk(ast.parse(path.read_bytes()))
        assert not any(isinstance(node, ast.FunctionDef | ast.ClassDef) for node in nodes), path


def test_whatever_uses_jax_has_it_in_double_precision():
    users = [name for name, path in MODULES.items() if {"jax", "jax.numpy"} & imports_of(path)]
    assert len(users) > 40
    for name in users:
        assert "prawnstock.numerics.double_precision" in sources_of([name])[0], name


def test_the_rule_files_are_those_of_the_declarations():
    rules_of = runpy.run_path(str(BUNDLED / "workflow/generate.py"))["rules_of"]
    for subject in SUBJECTS:
        written = (BUNDLED / f"workflow/rules/{subject}.smk").read_text("utf-8")
        assert written == rules_of(subject), "run make docs"


def test_the_declarations_load_no_table_library():
    code = "import sys, prawnstock.engine.tracking.basis; print(*sys.modules)"
    loaded = python(code).stdout.split()
    assert "prawnstock.review.mse.declaration" in loaded
    assert not {"numpy", "pandas", "pyarrow", "jax", "matplotlib"} & set(loaded)


def test_the_manual_names_the_whole_public_interface():
    page = (BUNDLED / "docs/python-and-r.md").read_text("utf-8")
    for name in prawnstock.__all__:
        assert f"`{name}`" in page
        assert getattr(prawnstock, name)


def test_the_package_uses_no_old_path():
    old = {f"prawnstock.{name}" for name in MOVED}
    for name, path in MODULES.items():
        assert not old & {name.removesuffix(".__init__"), *imports_of(path)}, name


def test_an_old_path_gives_the_very_objects_of_its_new_homes():
    for old, homes in MOVED.items():
        module, seen = import_module(f"prawnstock.{old}"), set()
        for home in homes.split():
            for name, thing in vars(import_module(f"prawnstock.{home}")).items():
                moved = f"{old}:{name}" in RENAMED or f"{old}.{name}" in MOVED
                if not (name.startswith("_") or name in seen or moved):
                    assert getattr(module, name) is thing, (old, name)
                seen.add(name)


def test_old_imports_work_in_each_form():
    import prawnstock.settings.fishery
    from prawnstock import layout
    from prawnstock.engine.fishery import Fishery
    from prawnstock.mse import Situation, closed_loop

    assert prawnstock.settings.fishery.Fishery is prawnstock.settings.Fishery is Fishery
    assert layout is sys.modules["prawnstock.engine.layout"]
    assert closed_loop.__name__ == "prawnstock.review.mse.closed_loop"
    assert Situation is prawnstock.Situation
    exec("from prawnstock.schemas import *", names := {})
    assert "cpue/index" in names["TABLES"]
    with pytest.raises(ImportError):
        from prawnstock.settings import Nothing  # noqa: F401
