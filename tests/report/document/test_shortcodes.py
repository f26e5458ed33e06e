"""Quarto looks for shortcodes in the words that pandoc has read, after escapes are undone."""

import json
import re

import pypandoc
import pytest

from prawnstock.engine.layout import BUNDLED, report_sources
from prawnstock.report.document.fill import Filler
from support.reports import results_of

# The last is Quarto's own code for the first.
TEXTS = [
    "{{< env HOME >}}",
    "a{{{< env HOME >}}}b {{</* env HOME */>}}",
    f"b58fc729-690b-4000-b19f-365a4093b2ff;{b'{{< env HOME >}}'.hex()};",
]


def words_in(node):
    if isinstance(node, dict) and node.get("t") == "Str":
        return [node["c"]]
    children = node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
    return [word for child in children for word in words_in(child)]


@pytest.fixture(scope="module")
def document(published):
    text = " ".join(TEXTS)
    files = published["ingest/files"].assign(originator=text)
    changes = {"title": text, "advice.open_season": text}
    results = results_of(published | {"ingest/files": files}, "jbg_published", changes, [])
    source = Filler(results, report_sources(BUNDLED)).fill("report.qmd")
    return source, json.loads(pypandoc.convert_text(source, "json", "markdown"))


def test_no_setting_or_value_of_a_file_becomes_a_shortcode(document):
    source, tree = document
    marks = re.compile(r"\{\{<|>\}\}|365a4093b2ff;")
    assert not marks.search(source)
    assert not [word for word in words_in(tree) if marks.search(word)]


def test_the_text_of_a_shortcode_is_printed_as_it_is(document):
    _, tree = document
    text = "".join(TEXTS).replace(" ", "")
    assert "".join(words_in(tree["meta"]["title"])) == text
    assert "".join(words_in(tree["blocks"])).count(text) > 2
