import re
import runpy

from prawnstock.engine.layout import BUNDLED, PACKAGE

DOCS = BUNDLED / "docs"


def test_the_generated_pages_are_current():
    for name, page in runpy.run_path(str(DOCS / "generate.py"))["PAGES"].items():
        assert (DOCS / name).read_text("utf-8") == page(), "run make docs"


def test_links_lead_to_a_page_and_heading():
    for page in [BUNDLED / "README.md", *DOCS.glob("*.md")]:
        for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                assert anchor in [heading.lower().replace(" ", "-") for heading in headings], (
                    page.name,
                    anchor,
                )


def test_the_architecture_names_every_subject_and_fits_on_two_screens():
    page = (DOCS / "architecture.md").read_text("utf-8")
    assert len(page.splitlines()) <= 100
    for folder in PACKAGE.glob("*/__init__.py"):
        assert f"`{folder.parent.name}`" in page
