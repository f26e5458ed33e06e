"""A public release, export and report of a study with one withheld quarter."""

import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from rocrate.rocrate import ROCrate

from prawnstock.engine.frozen import Release
from prawnstock.engine.layout import file_digest
from prawnstock.engine.study import load_fishery
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.tracking.keys import key_in
from prawnstock.review.bridge.steps import bridge
from support import small_fleet
from support.files import write
from support.guessing import DIGITS, digests_in, guesses, texts_in
from support.small_fleet import NAME, SECRET_DAYS, SECRET_KG
from support.studies import prawnstock

STORED = Path(__file__).parents[2] / "releases"
LABEL = re.compile(r"sea.?queen|gannet|kestrel|marlin|skp70", re.IGNORECASE)


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """The study after a run, with both forms of its release and both of its public export."""
    study = small_fleet.lay_out(tmp_path_factory.mktemp("sharing") / "study")
    study.run()
    prawnstock("release", "public", "--public", "--study", study.path)
    prawnstock("release", "full", "--study", study.path)
    for kind in ("csv", "xlsx"):
        folder = study.path / "export" / kind
        prawnstock("export", folder, "--format", kind, "--public", "--study", study.path)
    study.public, study.full = (study.path / "releases" / name for name in ("public", "full"))
    study.texts = texts_in(study.public, study.path / "export", study.results / "report")
    return study


@pytest.fixture
def study(shared, tmp_path):
    return shared.copy(tmp_path / "study")


def rewrite(path, old, new):
    text = path.read_text()
    assert old in text
    path.unlink()
    path.write_text(text.replace(old, new))


def own_source(study, name, text):
    (study.path / "reports").mkdir()
    write(study.path / "reports" / name, text)


def test_no_small_count_or_weight_is_confirmed_though_format_1_gave_them_away(shared):
    def confirmed(results, texts):
        tried = guesses(results, 2015, 1, most_days=4, most_kg=3500)
        return {tried[digest] for digest in digests_in(texts) & set(tried)}

    assert confirmed(shared.results, shared.texts) == set()
    old = confirmed(STORED / "format-2/results" / NAME, texts_in(STORED / "format-1-public"))
    assert old == {(SECRET_DAYS, None), (SECRET_DAYS, SECRET_KG)}


def test_nothing_shared_has_the_digest_of_anything_that_is_not_shared_or_the_key(shared):
    full, public = (Release(folder).manifest for folder in (shared.full, shared.public))

    def digests(files):
        return {digest for file in files for digest in (file.sha256, file.digest) if digest}

    held = digests(file for file in public.files.values() if file.included)
    secret = digests(full.files.values()) - held | {
        full.fisheries[NAME].cycle,
        file_digest(shared.full / "manifest.json"),
        key_in(shared.full).secret.hex(),
        (shared.path / ".secret/key").read_text(),
    }
    assert len(secret) > 100
    assert not {digest[:DIGITS] for digest in secret} & digests_in(shared.texts)


def test_a_public_copy_keeps_the_advice_whole_and_rounds_the_estimates(shared):
    public = Release(shared.public)
    pd.testing.assert_frame_equal(
        public.table(NAME, "advice/summary"), shared.table("advice/summary"), check_exact=True
    )
    exact = shared.table("assessment/trajectory")["spawning_biomass_t"]
    exported = pd.read_csv(shared.path / "export/csv" / NAME / "assessment/trajectory.csv")
    for copy in (public.table(NAME, "assessment/trajectory"), exported):
        assert list(copy["spawning_biomass_t"]) == [float(f"{value:.3g}") for value in exact]


def test_a_term_that_names_a_vessel_is_fitted_and_is_shown_nowhere(shared):
    assert [path for path, text in shared.texts.items() if LABEL.search(text)] == []
    assert sum(map(bool, map(LABEL.search, texts_in(STORED / "format-1-public").values()))) > 10
    (effect,) = shared.table("power/coefficients").query("term.str.contains('SEAQ')")["estimate"]
    report = (shared.results / "report/report.qmd").read_text()
    assert effect == pytest.approx(0.26, abs=0.05)  # it catches 30% more
    assert f"{effect:.3f}" not in report
    assert "plot of log(hours)" in report
    assert "plot of withheld" not in report


@pytest.mark.parametrize("source", ["a setting", "a report source"])
def test_a_label_in_the_users_own_words_stops_the_report(source, study):
    if source == "a setting":
        study.set({"title": "Prawns of the Marlin Bay"})
        place = 'inlet.yaml, title: "Marlin Bay"'
    else:
        own_source(study, "_provenance.qmd", "## Notes\n\nAsk skp702.\n")
        place = '_provenance.qmd, line 3: "skp702"'
    done = study.snakemake("--cores", "2", "all")
    assert f"{place} is the label of a vessel or a person" in done.stderr
    assert not list(study.results.glob("report/report.*"))


@pytest.mark.parametrize("source", ["a public input", "the name", "an unused source"])
def test_a_label_stops_a_public_release(source, study):
    name = "2019"
    if source == "the name":
        name, place = "Sea Queen", "manifest.json of the release, name"
    elif source == "a public input":
        grid = study.resources / "grid.csv"
        write(grid, pd.read_csv(grid).assign(remark="from Kestrel 2"))
        place = "grid.csv of the release, line 2"
    else:
        own_source(study, "_draft.qmd", "The Northern Gannet sank.\n")
        place = "_draft.qmd of the release, line 1"
    if source != "the name":
        study.run()
    assert place in prawnstock("release", name, "--public", "--study", study.path, fails=True)
    assert sorted(path.name for path in (study.path / "releases").iterdir()) == ["full", "public"]


def test_the_holder_of_the_full_release_proves_that_the_public_one_came_from_it(shared, tmp_path):
    full, public = (shutil.copytree(f, tmp_path / f.name) for f in (shared.full, shared.public))

    def against(other, fails=False):
        return prawnstock("verify", "--release", public, "--against", other, fails=fails)

    assert "comes from full" in against(full)
    assert "no difference" in prawnstock("diff", full, public, "--study", tmp_path)
    assert "not of the same cycle" in against(STORED / "format-2", fails=True)

    # A forger can mend every record but the seal.
    report = public / "results" / NAME / "report/report.qmd"
    before = [file_digest(path) for path in (report, public / "manifest.json")]
    rewrite(report, "boat days", "boat weeks")
    rewrite(public / "manifest.json", before[0], file_digest(report))
    rewrite(public / "ro-crate-metadata.json", before[1], file_digest(public / "manifest.json"))
    assert "verified" in prawnstock("verify", "--release", public)
    assert "was not sealed with the key" in against(full, fails=True)


def test_without_a_key_diff_does_not_call_a_confidential_file_changed(shared, tmp_path):
    found = prawnstock("diff", shared.public, STORED / "format-2-public", "--study", tmp_path)
    assert "logbook.csv is confidential, and can be compared only with" in found
    assert "Input rows" not in found


def test_a_public_release_is_an_ro_crate_and_can_be_traced(shared):
    crate = ROCrate(shared.public)
    assert len(crate.data_entities) == sum(path.is_file() for path in shared.public.rglob("*")) - 1
    assert not any("sha256" in entity for entity in crate.contextual_entities)
    lineage = prawnstock("trace", shared.public / "results" / NAME / "advice/summary.parquet")
    assert re.search(r"logbook.csv  \[keyed-\w{12}; .*access: confidential", lineage)
    assert "REPLACED" not in lineage


def test_the_next_cycle_after_only_a_public_release(study):
    """A setting changes, and then two late days arrive in a file that is named after a vessel."""
    shutil.rmtree(study.path / "releases/full")
    assert study.run() == {}
    then = {"tae": study.tae(), "periods": study.table("disclosure/periods")}
    study.set({"advice.reference_years.first": 2012})
    study.run()
    steps = study.table("bridge/steps").set_index("step")
    assert list(steps["outcome"][1:]) == ["unchanged", "changed", "unchanged", "unchanged"]
    assert steps.loc["settings", "tae_change"] == study.tae() - then["tae"] != 0

    late = small_fleet.logbook().head(2).assign(date=["2018-08-20", "2018-08-21"])
    write(study.resources / "logbook Sea Queen.csv", late)
    study.set({"inputs.logbook.path": f"resources/{NAME}/logbook*.csv"})
    study.run()
    shown = study.table("disclosure/periods")
    pd.testing.assert_frame_equal(shown.round(1), then["periods"].round(1))
    assert "of 2018 stay as an earlier release" in (study.results / "report/report.qmd").read_text()
    prawnstock("release", "next", "--public", "--study", study.path)
    texts = texts_in(study.path / "releases/next")
    assert not any(map(LABEL.search, texts.values()))
    assert file_digest(study.resources / "logbook Sea Queen.csv")[:DIGITS] not in digests_in(texts)
    assert "no difference" in prawnstock("diff", "next", "--study", study.path)
    assert "FAILED" not in prawnstock("verify", study.path)
    # The key of one cycle opens no other.
    logbook = f"resources/{NAME}/logbook.csv"
    both = [Release(study.path / "releases" / name) for name in ("public", "next")]
    assert len({release.manifest.files[logbook].sha256 for release in both}) == 2


@pytest.mark.parametrize(
    ("name", "settings"),
    [("format-1-public", "changed"), ("format-2", "unchanged"), ("format-2-public", "unchanged")],
)
def test_a_stored_release_opens_verifies_and_bridges(name, settings, shared):
    """That of format 1 has another biology."""
    release, basis = (
        Release(STORED / name),
        Basis(NAME, load_fishery(NAME, shared.path), shared.path),
    )
    assert "verified" in prawnstock("verify", "--release", release.folder)
    assert release.settings(NAME).calendar.first_year == 2008
    names = ("advice/decision", "advice/summary", "history/findings")
    tables = {name: shared.table(name) for name in names}
    study = shared.path / name  # which has the stored full release, and so its key
    shutil.copytree(STORED / "format-2", study / "releases/full")
    shutil.copytree(shared.resources, study / "resources" / NAME)
    steps = bridge([release], NAME, basis.fishery, basis.raw_files, tables, study)["steps"]
    then = release.table(NAME, "advice/summary").set_index("quantity").loc["tae", "value"]
    assert list(steps["outcome"][2:]) == [settings, "unchanged", "unchanged"]
    assert list(steps["tae_change"][1:3]) == pytest.approx([0, shared.tae() - then], abs=1e-4)


def test_the_stored_public_release_comes_from_the_stored_full_one():
    full, public = STORED / "format-2", STORED / "format-2-public"
    assert "comes from" in prawnstock("verify", "--release", public, "--against", full)


@pytest.mark.parametrize("outside", ["../secret.txt", "/secret.txt", "C:secret", "a\\..\\..\\b"])
def test_a_manifest_cannot_name_a_file_outside_its_release(outside, tmp_path):
    release = shutil.copytree(STORED / "format-2", tmp_path / "release")
    rewrite(release / "manifest.json", '"envs/installed.txt"', json.dumps(outside))
    assert "leads outside its folder" in prawnstock("verify", "--release", release, fails=True)


def test_a_link_or_a_receipt_cannot_lead_outside(study, tmp_path):
    lock = study.path / "releases/full/envs/requirements.lock"
    lock.symlink_to(shutil.move(lock, tmp_path / "lock"))
    assert "is a link that leads outside" in prawnstock("verify", study.path, fails=True)
    shutil.move(study.results / "cpue/annual.parquet", tmp_path)
    receipt = study.results / "receipts/standardise_cpue.json"
    rewrite(receipt, '"cpue/annual.parquet"', '"../../../annual.parquet"')
    assert "standardise_cpue.json: it is missing or damaged" in prawnstock(
        "verify", study.path, fails=True
    )
