"""Write the report from the artifacts."""

import shutil
from collections.abc import Mapping
from pathlib import Path

from prawnstock.engine.atomic import draft_folder
from prawnstock.exhibits.results import Results
from prawnstock.report.document.cache import draw_ahead, save_or_reuse
from prawnstock.report.document.drawing import save_figure
from prawnstock.report.document.fill import Filler
from prawnstock.report.document.render import SOURCE, render
from prawnstock.report.document.screening import check_sources, screened


def write_report(
    results: Results,
    sources: Mapping[str, Path],
    folder: Path,
    cache: Path | None = None,
    processes: int = 1,
) -> list[Path]:
    """Write the rendered report, its filled-in source and its figures, and return their paths.

    With a `cache` folder, a figure is drawn only if what it shows has changed, and so many
    `processes` share the drawing.
    """
    results, screen = screened(results)
    with draft_folder(folder) as draft:
        filler = Filler(results, sources)
        for name, path in sources.items():
            if name in (SOURCE, "style.typ"):
                (draft / name).write_text(filler.fill(name), "utf-8")
            elif not name.startswith("_"):
                shutil.copyfile(path, draft / name)
        if screen:
            check_sources(screen, sources, draft / SOURCE)
        if cache:
            draw_ahead(filler.figures, results, cache, processes)
        for name in filler.figures:
            path = draft / "figures" / f"{name}.png"
            if cache:
                save_or_reuse(name, results, path, cache)
            else:
                save_figure(name, results, path)
        render(draft)
        # An earlier report's figures go; anything else in the folder is the user's, and stays.
        shutil.rmtree(folder / "figures", ignore_errors=True)
        made = [path.relative_to(draft) for path in sorted(draft.rglob("*")) if path.is_file()]
        made = [path for path in made if not path.parts[0].startswith(".")]
        for path in made:
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (draft / path).replace(folder / path)
    return [folder / path for path in made]
