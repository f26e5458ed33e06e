"""What RO-Crate requires of a release's metadata."""

from pathlib import Path

import pytest

from prawnstock import __version__
from prawnstock.audit.crate import crate_metadata
from prawnstock.engine.tracking.releases import read_manifest

STORED = Path(__file__).parents[1] / "releases/format-1"


def entities_of(public=False):
    manifest = read_manifest(STORED).model_copy(update={"public": public})
    return {entity["@id"]: entity for entity in crate_metadata(STORED, manifest)["@graph"]}


@pytest.mark.parametrize("public", [False, True])
def test_the_software_has_a_name_a_version_and_a_url_that_leads_to_it(public):
    entities = entities_of(public)
    (software,) = (e for e in entities.values() if e["@type"] == "SoftwareApplication")
    assert (software["name"], software["version"]) == ("prawnstock", __version__)
    assert software["url"] in entities["./"]["hasPart"]
    assert "prawnstock==" in (STORED / software["url"]["@id"]).read_text()


def test_the_url_is_the_installed_packages_own_if_it_has_one(tmp_path, monkeypatch):
    (info := tmp_path / "prawnstock-9.dist-info").mkdir()
    (info / "METADATA").write_text(
        "Name: prawnstock\nVersion: 9\nProject-URL: Issues, https://example.org/issues\n"
        "Project-URL: Homepage, https://example.org/prawns\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert entities_of()["#prawnstock"]["url"] == "https://example.org/prawns"
