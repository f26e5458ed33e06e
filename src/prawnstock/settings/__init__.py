"""Pydantic models of the config files."""

from prawnstock.settings.advice import (
    AdviceSettings,
    ComparisonSettings,
    ConfidentialitySettings,
    PastAssessment,
    ReportSettings,
)
from prawnstock.settings.assessment import AssessmentSettings, BiologySettings, EstimationSettings
from prawnstock.settings.base import Section, Years
from prawnstock.settings.fishery import Calendar, Fishery, StudySettings
from prawnstock.settings.inputs import (
    IngestSettings,
    Input,
    InputFile,
    Inputs,
    Limits,
    ReconcileSettings,
    RegionFile,
    Species,
)
from prawnstock.settings.mse import MseSettings
from prawnstock.settings.power import IndicesSettings, PowerReviewSettings
from prawnstock.settings.replay import ReplaySettings
from prawnstock.settings.scrutiny import (
    DiagnosticsSettings,
    IndicatorSettings,
    LowDataSettings,
    McmcSettings,
    SelfTestSettings,
    UncertaintySettings,
)
from prawnstock.settings.split import SplitReviewSettings
from prawnstock.settings.stages import (
    CpueSettings,
    PowerSettings,
    PowerTerm,
    SplitSettings,
    SufficiencySettings,
)

__all__ = [
    "AdviceSettings",
    "AssessmentSettings",
    "BiologySettings",
    "Calendar",
    "ComparisonSettings",
    "ConfidentialitySettings",
    "CpueSettings",
    "DiagnosticsSettings",
    "EstimationSettings",
    "Fishery",
    "IndicatorSettings",
    "IndicesSettings",
    "IngestSettings",
    "Input",
    "InputFile",
    "Inputs",
    "Limits",
    "LowDataSettings",
    "McmcSettings",
    "MseSettings",
    "PastAssessment",
    "PowerReviewSettings",
    "PowerSettings",
    "PowerTerm",
    "ReconcileSettings",
    "RegionFile",
    "ReplaySettings",
    "ReportSettings",
    "Section",
    "SelfTestSettings",
    "Species",
    "SplitReviewSettings",
    "SplitSettings",
    "StudySettings",
    "SufficiencySettings",
    "UncertaintySettings",
    "Years",
]
