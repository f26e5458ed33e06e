"""How few boat days an assessment can bear (Plagányi et al. 2022, revision, 5.1)."""

from prawnstock.low_data.fishing import describe_fishing
from prawnstock.low_data.refits import low_data_study, partial_cpue, thresholds

__all__ = ["describe_fishing", "low_data_study", "partial_cpue", "thresholds"]
