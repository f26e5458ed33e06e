import pytest

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.settings.base import Section
from prawnstock.engine.settings.counts import limits_of
from prawnstock.engine.study import validate
from prawnstock.errors import SettingsError
from prawnstock.index.split.settings import Smooth
from prawnstock.numerics.settings import McmcSettings
from prawnstock.review.diagnostics.settings import DiagnosticsSettings
from prawnstock.review.mse.settings import MseSettings
from prawnstock.simulate.growth import GrowthTruth
from prawnstock.simulate.settings import Simulation
from prawnstock.simulate.surveys import SurveyTruth
from prawnstock.stocks.growth.settings import CohortMcmcSettings, ElefanSettings

# A seed or a code for "unknown" counts nothing, and the limits on files are the user's to raise.
NO_COUNTS = {"seed", "missing", "columns", "cells"}


def sections(kind=Section):
    for section in kind.__subclasses__():
        yield section
        yield from sections(section)


def test_every_count_has_a_limit():
    ours = {section for section in sections() if section.__module__.startswith("prawnstock.")}
    assert {Fishery, Simulation, GrowthTruth, SurveyTruth, MseSettings} <= ours
    unbounded = [
        f"{section.__name__}.{key}"
        for section in ours
        for key, field in section.model_fields.items()
        if key not in NO_COUNTS and None in limits_of(field.rebuild_annotation())
    ]
    assert not unbounded, "give each a type from engine/settings/counts.py"


def test_the_search_for_counts_sees_into_lists_and_unions():
    assert list(limits_of(dict[str, list[int]] | None)) == [None]


@pytest.mark.parametrize(
    ("model", "values", "words"),
    [
        (MseSettings, {"seasons": [[1, 12]], "replicates": 200_000_000}, "replicates: .*100,?000"),
        (MseSettings, {"seasons": [[1, 12]], "replicates": 50_000, "years": 200}, "is 10,000,000"),
        (DiagnosticsSettings, {"jitters": 10_001}, "jitters: .*10,?000"),
        (McmcSettings, {"chains": 100, "draws": 100_000}, "chains × draws is 10,000,000"),
        (CohortMcmcSettings, {"warmup": 10**7}, "warmup: .*1,?000,?000"),
        (ElefanSettings, {"population": 5000, "resamples": 5000}, "population × resamples"),
        (Smooth, {"variables": ["a", "b", "c"], "splines": [40, 40, 40]}, "is 64,000"),
    ],
)
def test_a_count_far_above_real_use_is_refused_as_the_settings_load(model, values, words):
    with pytest.raises(SettingsError, match=words):
        validate(values, model, "a.yaml")
