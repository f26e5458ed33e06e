"""Copy a bundled example into a new study folder."""

import shutil
from pathlib import Path

from prawnstock.engine.layout import BUNDLED, STUDY_CONFIG, fishery_config
from prawnstock.engine.wording import nearest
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
  - {example}
"""
_GITIGNORE = """\
# Logbooks and results may be confidential.
/resources/
/results/
/releases/
/export*/
.snakemake/
"""


def example_names() -> list[str]:
    return sorted(path.stem for path in (BUNDLED / fishery_config("any")).parent.glob("*.yaml"))


def init_study(folder: Path, example: str, reports: bool = False) -> None:
    """Make a study folder for one example. No existing file is overwritten."""
    if example not in example_names():
        raise PrawnstockError(
            f'There is no example "{example}". {nearest(example, example_names())}'
        )
    written = {
        Path("Snakefile"): _SNAKEFILE,
        STUDY_CONFIG: _CONFIG.format(example=example),
    }
    copied = [fishery_config(example)]
    resources = Path("resources", example)
    profiles = [Path("profiles/default"), Path("profiles/slurm")]
    for source in [*profiles, resources, *([Path("reports")] if reports else [])]:
        copied += [
            p.relative_to(BUNDLED) for p in sorted((BUNDLED / source).glob("*")) if p.is_file()
        ]
    if folder.exists() and not folder.is_dir():
        raise PrawnstockError(f"{folder} is a file. Name a new or empty folder.")
    if taken := [path for path in [*written, *copied] if (folder / path).exists()]:
        raise PrawnstockError(
            f"{folder / taken[0]} already exists, so nothing was written. Name a new or empty "
            f"folder."
        )
    # A large example is simulated now, and not shipped.
    simulation = BUNDLED / "config/simulations" / f"{example}.yaml"
    if simulation.is_file() and not (BUNDLED / resources / "truth").is_dir():
        from prawnstock.commands.simulate import simulate_example, write_simulated

        write_simulated(simulate_example(example), folder / resources)
    if not (folder / ".gitignore").exists():
        written[Path(".gitignore")] = _GITIGNORE
    for path in [*written, *copied]:
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        if path in written:
            (folder / path).write_text(written[path], "utf-8")
        else:
            shutil.copyfile(BUNDLED / path, folder / path)
