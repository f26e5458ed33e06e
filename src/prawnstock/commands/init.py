"""Make a study folder: from a bundled example, a template, or a user's file."""

import re
import shlex
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from prawnstock.commands.starting.answers import Answers
from prawnstock.commands.starting.plan import Plan, readme_text, settings_text
from prawnstock.engine.layout import BUNDLED, STUDY_CONFIG, fishery_config
from prawnstock.engine.settings.blanks import blank_lines
from prawnstock.engine.wording import counted, listed, nearest
from prawnstock.errors import PrawnstockError

# A study runs the installed package's workflow, so upgrading the package upgrades the study.
_SNAKEFILE = """\
from prawnstock import SNAKEFILE


include: SNAKEFILE


rule default:
    default_target: True
    input:
        rules.all.input,
"""
_CONFIG = """\
# Each fishery is described in config/fisheries/<name>.yaml.
fisheries:
  - "{name}"
"""
_GITIGNORE = """\
# Logbooks and results may be confidential.
/resources/
/results/
/releases/
/export*/
.snakemake/
"""


Files = Mapping[Path, str | Path]
"""Paths in a study, each with its text or with the file to copy."""


class NewStudy(NamedTuple):
    """What was made."""

    folder: Path
    name: str
    settings: str
    readme: Path
    plan: Plan | None
    empty: list[Path]

    def next_steps(self) -> str:
        """The command's closing words."""
        lines = [f"Made the study, with its settings in {self.folder / fishery_config(self.name)}."]
        if self.plan and self.plan.short_of:
            lines.append(f"It stops before the advice: {self.plan.short_of}")
        if blanks := blank_lines(self.settings):
            lines.append(f"Fill in {counted(len(blanks), 'line')} there:")
            lines += [f"  {line}" for line in blanks]
        if self.empty:
            lines.append(f"Put your rows in {listed(self.folder / path for path in self.empty)}.")
        steps = [
            f"cd {shlex.quote(str(self.folder))}",
            "prawnstock check",
            "snakemake --cores 8 all",
        ]
        return "\n".join([*lines, f"Next, as its {self.readme} says:", *(f"  {s}" for s in steps)])


def example_names() -> list[str]:
    return sorted(path.stem for path in (BUNDLED / fishery_config("any")).parent.glob("*.yaml"))


def init_study(folder: Path, example: str, reports: bool = False) -> NewStudy:
    """Make a study folder for one example. No existing file is overwritten."""
    if example not in example_names():
        raise PrawnstockError(
            f'There is no example "{example}". {nearest(example, example_names())}'
        )
    _require_room(folder, example)
    resources = Path("resources", example)
    files = _bundled(resources)
    with tempfile.TemporaryDirectory() as scratch:
        # A large example is simulated now, and not shipped.
        simulation = BUNDLED / "config/simulations" / f"{example}.yaml"
        if simulation.is_file() and not (BUNDLED / resources / "truth").is_dir():
            from prawnstock.commands.simulate import simulate_example, write_simulated

            write_simulated(simulate_example(example), Path(scratch) / resources)
            files = {p.relative_to(scratch): p for p in Path(scratch).rglob("*.csv")} | files
        settings = (BUNDLED / fishery_config(example)).read_text("utf-8")
        return _make(folder, example, settings, files, reports)


def init_template(folder: Path, template: str, reports: bool = False) -> NewStudy:
    """Make a blank study."""
    from prawnstock.commands.starting.templates import plan_template

    name = _name_from(folder.resolve().name)
    plan, texts = plan_template(template, f"resources/{name}")
    files = {Path(path): text for path, text in texts.items()}
    return _make(folder, name, settings_text(plan), files, reports, plan)


def init_from(folder: Path, source: Path, answers: Answers, reports: bool = False) -> NewStudy:
    """Make a study of a copy of a user's file."""
    from prawnstock.commands.starting.from_file import plan_from

    name = _name_from(source.name.partition(".")[0])
    _require_room(folder, name)  # before any question is asked
    copy = Path("resources", name, source.name)
    plan = plan_from(source, copy.as_posix(), answers)
    in_place = (folder / copy).exists() and (folder / copy).samefile(source)
    return _make(
        folder, name, settings_text(plan), {} if in_place else {copy: source}, reports, plan
    )


def _name_from(text: str) -> str:
    return "_".join(re.findall(r"[a-z0-9]+", text.lower())) or "fishery"


def _bundled(*folders: Path) -> dict[Path, Path]:
    paths = (path for folder in folders for path in sorted((BUNDLED / folder).glob("*")))
    return {path.relative_to(BUNDLED): path for path in paths if path.is_file()}


def _require_room(folder: Path, name: str, *others: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise PrawnstockError(f"{folder} is a file. Name a new or empty folder.")
    for path in (Path("Snakefile"), STUDY_CONFIG, fishery_config(name), *others):
        if (folder / path).exists():
            raise PrawnstockError(
                f"{folder / path} already exists, so nothing was written. Name a new or empty "
                f"folder."
            )


def _make(
    folder: Path, name: str, settings: str, data: Files, reports: bool, plan: Plan | None = None
) -> NewStudy:
    readme = Path("NEXT-STEPS.md" if (folder / "README.md").exists() else "README.md")
    empty = [path for path, content in data.items() if isinstance(content, str)]
    files: dict[Path, str | Path] = {
        Path("Snakefile"): _SNAKEFILE,
        STUDY_CONFIG: _CONFIG.format(name=name),
        fishery_config(name): settings,
        readme: readme_text(name, settings, plan, empty),
        **_bundled(Path("profiles/default"), Path("profiles/slurm"), *[Path("reports")] * reports),
        **data,
    }
    if not (folder / ".gitignore").exists():
        files[Path(".gitignore")] = _GITIGNORE
    _require_room(folder, name, *files)
    _write_all(folder, files)
    return NewStudy(folder, name, settings, readme, plan, empty)


def _write_all(folder: Path, files: Files) -> None:
    """Or else none: the folder may hold other files, so it cannot be moved into place whole."""
    with ExitStack() as undo:
        for path, content in files.items():
            target = folder / path
            for parent in reversed(target.parents):
                if not parent.is_dir():
                    parent.mkdir()
                    undo.callback(parent.rmdir)
            target.touch(exist_ok=False)
            undo.callback(target.unlink)
            if isinstance(content, str):
                target.write_text(content, "utf-8")
            else:
                shutil.copyfile(content, target)
        undo.pop_all()
