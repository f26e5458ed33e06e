"""An edit to one method changes the code of its own stages, and of no other method's."""

import ast
import json
from importlib import import_module

import pytest

from prawnstock.engine.catalogue import METHODS
from prawnstock.engine.layout import BUNDLED, PACKAGE
from prawnstock.engine.tracking.imports import imports_of, sources_of
from support.packages import checkout_in, edit, on_path, python

DIGESTS = """
import json
from prawnstock.engine.stages import STEPS
from prawnstock.engine.tracking.fingerprint import fingerprint
print(json.dumps({rule: fingerprint(step)[0] for rule, step in STEPS.items()}))
"""
# They run every stage that feeds the advice.
REPEATS = {"bridge_from_release", "run_sensitivities", "compare_models"}
COMMENT = ('"""\n', '"""\n# An edit.\n')


@pytest.fixture(scope="module")
def changed_by(tmp_path_factory):
    source = checkout_in(tmp_path_factory.mktemp("checkout"))

    def digests():
        done = python(DIGESTS, environment=on_path(source.parent))
        return json.loads(done.stdout or pytest.fail(done.stderr))

    before = digests()

    def rules(file, old, new):
        kept = (source / file).read_bytes()
        edit(source / file, old, new)
        after = digests()
        (source / file).write_bytes(kept)
        return {rule for rule in before if before[rule] != after[rule]} - {"render_report"}

    return rules


@pytest.mark.parametrize(
    ("file", "change", "rules"),
    [
        ("review/environment/settings.py", COMMENT, {"grade_environment"}),
        ("review/diagnostics/settings.py", COMMENT, {"check_fit", "compare_models"}),
        ("index/split/settings.py", COMMENT, {"split_species", "review_split", *REPEATS}),
        (
            "index/surveys/schemas.py",
            ('"surveys/maps",\n        "', '"surveys/maps",\n        "X'),
            {"index_surveys", *REPEATS},
        ),
        ("review/regional/inputs.py", COMMENT, {"ingest_inputs", *REPEATS}),
        ("index/power/figures.py", COMMENT, set()),
        ("index/power/ties.py", COMMENT, set()),
        ("moved/table.py", COMMENT, set()),
    ],
)
def test_an_edit_reaches_just_these_rules_and_the_report(changed_by, file, change, rules):
    assert changed_by(file, *change) == rules


def test_code_that_is_reached_through_a_face_or_a_declaration_counts(changed_by):
    assert "assess_risk" in changed_by("harvest/hockey_stick/control_rule.py", *COMMENT)
    assert "fit_assessment" not in changed_by("harvest/hockey_stick/control_rule.py", *COMMENT)
    assert "give_advice" in changed_by("stocks/production/fitted_growth.py", *COMMENT)
    assert "give_advice" in changed_by("harvest/control/rule.py", *COMMENT)
    assert "fit_assessment" in changed_by("stocks/biomass_dynamics/surplus.py", *COMMENT)
    assert "compare_models" in changed_by("review/diagnostics/refits.py", *COMMENT)


def test_every_name_that_is_taken_from_a_face_leads_to_the_module_that_has_it():
    faces, checked = {method.package for method in METHODS}, 0
    for path in PACKAGE.rglob("*.py"):
        module = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        for node in ast.walk(ast.parse(path.read_bytes())):
            own = isinstance(node, ast.ImportFrom) and module.startswith(f"{node.module}.")
            if isinstance(node, ast.ImportFrom) and node.module in faces and not own:
                reached = sources_of([module])[0]
                for alias in node.names:
                    thing = getattr(import_module(node.module), alias.name)
                    homes = [m for m in reached if m.startswith(f"{node.module}.")]
                    assert any(vars(import_module(m)).get(alias.name) is thing for m in homes)
                    checked += 1
    assert checked > 100


def test_the_quick_search_for_imports_finds_what_the_parser_does():
    for path in [*PACKAGE.rglob("*.py"), *(BUNDLED / "scripts").glob("*.py")]:
        names = set()
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                ours = node.module.startswith("prawnstock")
                names |= {
                    node.module,
                    *(f"{node.module}.{alias.name}" for alias in node.names if ours),
                }
        assert names <= imports_of(path), path
        assert {name.partition(".")[0] for name in imports_of(path)} == {
            name.partition(".")[0] for name in names
        }
