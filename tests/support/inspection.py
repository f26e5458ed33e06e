"""Look a finished report over: in Chromium, as PDF pages, and figure by figure.

`python tests/support/inspection.py results/NAME ...` prints the faults, and leaves pictures of the
page and of the PDF in results/NAME/logs/inspection, to be read by eye.
"""

import html
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex, to_rgb

from prawnstock.engine.artifacts import read_artifact, read_record
from prawnstock.engine.job import Job
from prawnstock.engine.stages import REPORT
from prawnstock.engine.tracking.receipts import read_receipt
from prawnstock.exhibits import style
from prawnstock.exhibits.results import Results
from prawnstock.report.document.registry import FIGURES

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PDFTOTEXT = shutil.which("pdftotext")
SMALLEST_POINTS = 6
SAFE_COLOURS = {
    colour.lower()
    for colour in (style.BLUE, style.ORANGE, style.GREEN, style.RED, style.SKY, style.PINK)
} | {to_hex(c) for scale in ("viridis", "cividis") for c in matplotlib.colormaps[scale].colors}

# The policy blocks whatever the page would fetch, and names it.
PROBE = """<head>
<meta http-equiv="Content-Security-Policy" content="default-src data: 'unsafe-inline'">
<script>
const faults = [];
addEventListener("securitypolicyviolation", e => faults.push(`it fetches ${e.blockedURI}`));
addEventListener("load", () => setTimeout(() => {
  [...document.images].forEach((image, i) => {
    if (!image.naturalWidth) faults.push(`image ${i + 1} does not show`);
    if (image.alt.split(" ").length < 3) faults.push(`image ${i + 1} has no alternative text`);
  });
  for (const link of document.querySelectorAll('a[href^="#"]'))
    if (!document.getElementById(link.hash.slice(1))) faults.push(`${link.hash} leads nowhere`);
  const page = document.documentElement, text = document.body.innerText;
  if (page.scrollWidth > page.clientWidth) faults.push("it is wider than the window");
  const captions = [...document.querySelectorAll(".legend strong")].map(c => c.innerText);
  for (const [name] of text.matchAll(/(Figure|Table)\\u00a0\\d+/g))
    if (!captions.includes(name + ".")) faults.push(`there is no ${name}`);
  document.title = JSON.stringify({faults, height: page.scrollHeight});
}, 100));
</script>"""


def _chromium(page, *options):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [
            CHROMIUM,
            *["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
            *["--disable-background-networking", "--disable-component-update"],
            *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
            *[f"--user-data-dir={profile}", "--virtual-time-budget=2000", *options],
            page.resolve().as_uri(),
        ]
        return subprocess.run(
            command, capture_output=True, text=True, check=True, timeout=120
        ).stdout


def page_faults(report, picture=None):
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "report.html")
        page.write_text(report.read_text("utf-8").replace("<head>", PROBE, 1), "utf-8")
        shown = _chromium(page, "--window-size=900,900", "--dump-dom")
        found = json.loads(html.unescape(re.search("<title>(.*?)</title>", shown)[1]))
        if picture:
            size = f"--window-size=900,{found['height']}"
            _chromium(page, size, f"--screenshot={picture.resolve()}")
    return found["faults"]


def pdf_faults(report):
    boxes = subprocess.check_output([PDFTOTEXT, "-bbox", report, "-"], text=True)
    faults = []
    for number, page in enumerate(boxes.split("<page ")[1:], 1):
        width, height = map(float, re.match(r'width="(.*?)" height="(.*?)"', page).groups())
        words = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<', page)
        if len(words) < 3:
            faults.append(f"page {number} is empty")
        for *box, word in words:
            left, top, right, bottom = map(float, box)
            if min(left, top, width - right, height - bottom) < 15:
                faults.append(f'"{word}" runs off page {number}')
            if re.search(r"\{\{|\{%|:::|@fig|\*\*|^(nan|None|&lt;NA&gt;|inf)\W*$", word):
                faults.append(f'page {number} prints "{word}"')
    return faults


def crowded_ticks(axis, renderer):
    low, high = sorted(axis.get_view_interval())
    labels = [
        label
        for place, label in zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=False)
        if low <= place <= high and label.get_text() and label.get_rotation() % 90 == 0
    ]
    return {
        f'"{one.get_text()}" runs into "{other.get_text()}"'
        for one, other in pairwise(labels)
        if one.get_window_extent(renderer).overlaps(other.get_window_extent(renderer))
    }


def figure_faults(figure):
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw(renderer)
    faults, frame = set(), figure.bbox.padded(2)
    named = {"x": figure.get_supxlabel(), "y": figure.get_supylabel()}
    for axes in figure.axes:
        texts = [axes.title, axes._left_title, axes.xaxis.label, axes.yaxis.label, *axes.texts]
        for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
            ticks = [label.get_text().replace(",", "") for label in axis.get_ticklabels()]
            texts += axis.get_ticklabels()[1:-1]
            numbers = [tick for tick in ticks if re.fullmatch(r"[−\d.%]+", tick)]
            years = all(re.fullmatch(r"(19|20)\d\d", tick) for tick in numbers)
            # Panels in a grid share a label, or each has its quantity as its title.
            labels = [getattr(other, f"get_{name}label")() for other in figure.axes]
            said = named[name] or any(labels) or axes.get_title("left") or axes.get_title()
            if axes.axison and numbers == ticks and not (years or said):
                faults.add(f"a scale along {name} has no label")
            faults |= crowded_ticks(axis, renderer) if axes.axison else set()
        for text in (t for t in texts if t.get_text() and t.get_visible() and axes.axison):
            box = text.get_window_extent(renderer)
            if text.get_fontsize() < SMALLEST_POINTS:
                faults.add(f'"{text.get_text()}" is too small')
            if not (frame.contains(*box.p0) and frame.contains(*box.p1)):
                faults.add(f'"{text.get_text()}" is cut off')
        drawn = [line.get_color() for line in axes.lines]
        for colour in [*drawn, *(patch.get_facecolor() for patch in axes.patches)]:
            if len(set(to_rgb(colour))) > 1 and to_hex(colour) not in SAFE_COLOURS:
                faults.add(f"{to_hex(colour)} is not a colour that all readers can tell apart")
    for legend in figure.legends:
        if legend.get_window_extent(renderer).x1 > frame.x1:
            faults.add("the legend is cut off")
    return sorted(faults)


def results_in(folder):
    """What the report was made from."""
    made = read_receipt(folder, REPORT).provenance
    job, paths = Job(made.settings.get, {}), {n: folder / f"{n}.parquet" for n in made.inputs}
    return Results(
        {name: read_artifact(path) for name, path in paths.items()},
        {key: job.setting(key) for key in made.settings},
        {name: read_record(path) for name, path in paths.items()},
        made,
    )


def faults_of_figures(folder):
    results, faults = results_in(folder), []
    for path in sorted((folder / "report/figures").glob("*.png")):
        kind, *numbers = path.stem.split("-")
        with matplotlib.style.context(["default", style.STYLE]):
            figure = FIGURES[kind](results, *map(int, numbers))
            faults += [f"{path.stem}: {fault}" for fault in figure_faults(figure)]
    return faults


def main(folders):
    if not (CHROMIUM and PDFTOTEXT):
        sys.exit("This needs Chromium and Poppler: apt-get install chromium poppler-utils")
    faults = []
    for folder in map(Path, folders):
        report, pictures = folder / "report", folder / "logs/inspection"
        shutil.rmtree(pictures, ignore_errors=True)
        pictures.mkdir()
        own = page_faults(report / "report.html", pictures / "html.png")
        own += pdf_faults(report / "report.pdf") + faults_of_figures(folder)
        pages = ["pdftoppm", "-r", "70", "-png", report / "report.pdf", pictures / "page"]
        subprocess.run(pages, check=True)
        print(f"{report}: {len(own)} faults. Pictures are in {pictures}.", *own, sep="\n  ")
        faults += own
    sys.exit(bool(faults))


if __name__ == "__main__":
    main(sys.argv[1:])
