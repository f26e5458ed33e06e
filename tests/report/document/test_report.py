import html
import os
import re
import sys
import zipfile

import pytest
from pypdf import PdfReader

from prawnstock.engine.layout import BUNDLED, report_sources
from prawnstock.errors import ReportError
from prawnstock.exhibits.text import change, difference, significant
from prawnstock.report.document.fill import Filler
from prawnstock.report.document.render import render
from prawnstock.report.document.writing import write_report
from support.examples import headline
from support.reports import results_of


def words(markup):
    return " ".join(
        html.unescape(re.sub(r"<style.*?</style>|<[^>]*>", "", markup, flags=re.DOTALL)).split()
    )


def texts(folder):
    """Each format's visible text."""
    document = zipfile.ZipFile(folder / "report.docx").read("word/document.xml").decode()
    return {
        "html": words((folder / "report.html").read_text("utf-8")),
        "docx": words(document.replace("</w:p>", " ")),
        "pdf": " ".join(
            " ".join(page.extract_text() for page in PdfReader(folder / "report.pdf").pages).split()
        ),
    }


def page_one(results):
    return " ".join(
        Filler(results, report_sources(BUNDLED))
        .fill("report.qmd")
        .partition("pagebreak")[0]
        .split()
    )


def test_page_one_gives_the_advice_from_the_artifacts(built_redleg):
    summary = built_redleg.table("advice/summary").set_index("quantity").round()
    tae, pdf = summary.loc["tae"], PdfReader(built_redleg.results / "report/report.pdf")
    page = " ".join(pdf.pages[0].extract_text().split())
    assert f"for 2021 is {tae['value']:.0f} boat days" in page
    assert f"{tae['lower']:.0f} to {tae['upper']:.0f} days" in page
    assert f"was {summary.loc['b_current', 'value']:,.0f} t" in page
    before, now = built_redleg.table("assessment/trajectory")["spawning_biomass_t"].tail(2)
    assert (
        f"spawning stock {'rose' if now > before else 'fell'} {abs(now / before - 1):.0%}" in page
    )
    assert "The fishery and its data" in pdf.pages[1].extract_text()[:80]


def test_each_format_is_whole_and_says_that_its_data_are_simulated(built_redleg, built_published):
    vessels = set(built_redleg.table("ingest/vessels")["vessel"])
    for text in texts(built_redleg.results / "report").values():
        assert "SIMULATED DATA" in text
        assert "Kobe plot" in text
        assert "Appendix: provenance" in text
        assert "at most 0.1% of the boat days" in text
        assert not re.search(r"\{\{|\{%|:::|@fig|\bnan\b|\bNone\b|\*\*", text)
        assert not vessels & set(re.findall(r"\w+", text))
    for text in texts(built_published.results / "report").values():
        assert "SIMULATED" not in text
        assert "This is a replay" in text[:600]
        assert "37 of 37 published figures agree" in text
        assert re.search(r"BMEY, the target \(t\) ‡.{0,40}3,510", text)
        assert re.search(r"Predicted catch \(t\) ‡ 2022.{0,40}459.{0,20}476", text)
        assert not re.search(r"\{\{|\{%|:::|\bnan\b|\bNone\b|\*\*", text)


def test_the_html_needs_no_other_file_and_describes_its_figures(built_redleg):
    page = (built_redleg.results / "report/report.html").read_text("utf-8")
    images = re.findall(r"<img[^>]*>", page)
    assert len(images) == 12
    assert all('src="data:' in image and re.search(r'alt="\w', image) for image in images)
    assert not re.search(r'(src|href)="(?!data:|#)', page)


@pytest.mark.parametrize(
    ("new", "old", "phrase", "signed"),
    [
        (112, 100, "rose 12%", "+12%"),
        (364, 415, "fell 12%", "−12%"),
        (100.4, 100, "held steady", "0%"),
        (5, 0, "rose from nothing", "–"),
    ],
)
def test_rose_and_fell(new, old, phrase, signed):
    assert (change(new, old), difference(new, old)) == (phrase, signed)


def test_significant_figures():
    assert [significant(value) for value in (4500.77, 0.00024, 0.9996, -12.34)] == [
        "4,501",
        "0.000240",
        "1.00",
        "−12.3",
    ]


def test_a_year_under_the_limit_has_a_report_that_says_what_the_strategy_prescribes(
    redleg, tmp_path
):
    stages = ["sufficiency", "cpue", "assessment", "advice"]
    results = results_of(redleg, "jbg_redleg", {"sufficiency.min_days_year": 415}, stages)
    write_report(results, report_sources(BUNDLED), tmp_path / "report")
    for text in texts(tmp_path / "report").values():
        assert "There is no new assessment" in text
        assert "the second season is open in 2022" in text
        assert "Kobe" not in text


def test_a_closure_is_the_first_thing_said(published):
    changes = {
        "advice.limit_over_msy": 0.99,
        "advice.history": [{"year": 2020, "below_limit": True}],
    }
    results = results_of(published, "jbg_published", changes, ["advice"])
    assert headline(results.tables)["tae"] == 0
    assert "**The fishery should be closed in 2022" in page_one(results)


def test_a_withheld_last_year_is_not_on_page_one(redleg):
    results = results_of(redleg, "jbg_redleg", {"confidentiality.min_boat_days": 400}, [])
    assert "Catch in 2021 is withheld" in page_one(results)
    assert "414" not in page_one(results)


def test_users_text_stays_text(published, tmp_path):
    text = '<script>x()</script> #read("a") $x$ *b* _i_ `c` [l](u) ![i](j)'
    text += " @cite {{< env A >}} {{ 7*7 }} a|b \\n // &amp; --"
    files = published["ingest/files"].assign(originator=text + "\n# heading")
    changes = {"title": text, "advice.open_season": text, "comparison.caveat": f"1. {text}"}
    results = results_of(published | {"ingest/files": files}, "jbg_published", changes, ["advice"])
    write_report(results, report_sources(BUNDLED), tmp_path / "report")
    for shown in texts(tmp_path / "report").values():
        assert f"1.{text}".replace(" ", "") in shown.replace(" ", "")
        assert shown.replace(" ", "").count(text.replace(" ", "")) >= 5
    assert "<script>" not in (tmp_path / "report/report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("{{ ref('kobe') }}", "refers to kobe"),
        ("{{ yaer }}", "'yaer' is undefined"),
        ("\n{% if %}", "line 2"),
        ("{% call figure('cobe') %}x{% endcall %}", 'Did you mean "kobe"'),
    ],
)
def test_a_fault_in_a_report_source_is_an_error(source, message, published, tmp_path):
    (tmp_path / "report.qmd").write_text(source)
    with pytest.raises(ReportError, match=message):
        Filler(
            results_of(published, "jbg_published", {}, []), {"report.qmd": tmp_path / "report.qmd"}
        ).fill("report.qmd")


def test_quarto_renders_when_it_is_on_the_path(tmp_path, monkeypatch):
    """With a stand-in, since Quarto cannot be installed from a package index."""
    quarto = tmp_path / "quarto"
    quarto.write_text(
        f"#!{sys.executable}\nimport sys\n"
        "open('report.' + sys.argv[-1].replace('typst', 'pdf'), 'w').write(' "
        "'.join(sys.argv[1:]))\n"
    )
    quarto.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    render(tmp_path)
    assert (tmp_path / "report.pdf").read_text() == "render report.qmd --to typst"
    assert (tmp_path / "report.docx").read_text() == "render report.qmd --to docx"
    quarto.write_text(f"#!{sys.executable}\nraise SystemExit('no fonts')\n")
    with pytest.raises(ReportError, match="no fonts"):
        render(tmp_path)
