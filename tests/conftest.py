import os

# Two workers share the cores, and idle BLAS threads spin. This must precede numpy's import.
os.environ.setdefault("OMP_NUM_THREADS", "1")

import pytest
from hypothesis import settings

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from support.evaluation import REDLEG
from support.examples import AS_PUBLISHED, REFITTED, WITHOUT_REVIEWS, example
from support.studies import StudyFolder

# Seeded, so that a failure can be repeated.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def published():
    """Every table of jbg_published, as far as the advice."""
    return calculate(example("jbg_published"), BUNDLED)


@pytest.fixture(scope="session")
def redleg():
    """Every table of jbg_redleg, as far as the advice."""
    return calculate(example("jbg_redleg"), BUNDLED)


@pytest.fixture(scope="session")
def operating_models(redleg):
    """jbg_redleg with its operating models fitted."""
    return calculate(REDLEG, BUNDLED, ["operating_models"], dict(redleg))


@pytest.fixture(scope="session")
def refitted(published):
    """jbg_published with a fit in place of the replay."""
    fishery = example("jbg_published", REFITTED)
    return calculate(fishery, BUNDLED, ["assessment", "advice"], dict(published))


@pytest.fixture(scope="session")
def penalised(redleg):
    """jbg_redleg by the published method."""
    fishery = example("jbg_redleg", AS_PUBLISHED)
    return calculate(fishery, BUNDLED, ["assessment", "advice"], dict(redleg))


@pytest.fixture(scope="session")
def built_published(tmp_path_factory):
    """jbg_published after a cold run. Copy it before changing it."""
    return StudyFolder.built_once(
        tmp_path_factory, "jbg_published", lambda study: study.set(WITHOUT_REVIEWS)
    )


@pytest.fixture(scope="session")
def built_redleg(tmp_path_factory):
    """jbg_redleg after a cold run on the logbook to 2020, with 2021 waiting in next.csv.

    The reviews are left out, since many tests run it again. tests/install.sh runs them.
    """

    def hold_back_2021(study):
        header, *rows = (study.resources / "logbook.csv").read_text().splitlines(keepends=True)
        (study.resources / "next.csv").write_text(
            header + "".join(r for r in rows if ",2021-" in r)
        )
        (study.resources / "logbook.csv").write_text(
            header + "".join(r for r in rows if ",2021-" not in r)
        )
        study.set({"inputs.logbook.path": "resources/jbg_redleg/logbook*.csv"} | WITHOUT_REVIEWS)

    return StudyFolder.built_once(tmp_path_factory, "jbg_redleg", hold_back_2021)


@pytest.fixture(scope="session", autouse=True)
def _compile_each_model_once(tmp_path_factory):
    """For the workflow's jobs, which are separate processes."""
    with pytest.MonkeyPatch.context() as patch:
        if "JAX_COMPILATION_CACHE_DIR" not in os.environ:
            patch.setenv("JAX_COMPILATION_CACHE_DIR", str(tmp_path_factory.mktemp("jax")))
        patch.setenv("JAX_PERSISTENT_CACHE_MIN_COMPILE_TIME_SECS", "0")
        yield
