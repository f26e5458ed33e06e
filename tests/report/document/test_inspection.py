"""The report as its readers get it. Each check is also shown to find a planted fault."""

import pytest
import typst

from prawnstock.exhibits.style import canvas
from support import inspection


@pytest.mark.skipif(not inspection.CHROMIUM, reason="apt-get install chromium")
def test_in_a_browser_the_report_is_whole_and_fetches_nothing(built_redleg, tmp_path):
    assert inspection.page_faults(built_redleg.results / "report/report.html") == []
    (tmp_path / "bad.html").write_text(
        '<head></head><img src="far.png"><a href="#gone">Table&nbsp;3</a><hr style="width: 3000px">'
    )
    faults = "; ".join(inspection.page_faults(tmp_path / "bad.html"))
    for fault in ("fetches", "not show", "no alternative", "nowhere", "wider", "no Table"):
        assert fault in faults


@pytest.mark.skipif(not inspection.PDFTOTEXT, reason="apt-get install poppler-utils")
def test_the_pdf_has_no_empty_page_or_stray_text(built_redleg, tmp_path):
    assert inspection.pdf_faults(built_redleg.results / "report/report.pdf") == []
    (tmp_path / "bad.typ").write_text("It is nan days")
    typst.compile(
        str(tmp_path / "bad.typ"), output=str(tmp_path / "bad.pdf"), ignore_system_fonts=True
    )
    assert 'page 1 prints "nan"' in inspection.pdf_faults(tmp_path / "bad.pdf")


def test_figures_are_labelled_legible_and_in_safe_colours(built_redleg):
    assert inspection.faults_of_figures(built_redleg.results) == []
    figure, (axes,) = canvas()
    axes.plot([1, 2], color="lime")
    axes.text(0.5, 1.5, "tiny", size=4)
    assert inspection.figure_faults(figure) == [
        '"tiny" is too small',
        "#00ff00 is not a colour that all readers can tell apart",
        "a scale along x has no label",
        "a scale along y has no label",
    ]
