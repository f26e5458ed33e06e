"""The regional model of a fishery of `plain_regions`."""

from prawnstock.engine.settings.common import Calendar, ConfidentialitySettings, Species
from prawnstock.engine.tables import Notes
from prawnstock.review.regional.fitting import fit_regions, subject_of
from prawnstock.review.regional.settings import RegionalSettings
from support.plain_cohorts import M_PER_WEEK
from support.plain_regions import BRODY, FIRST_YEAR, MASS

CALENDAR = Calendar(first_year=FIRST_YEAR)
DRIVERS = {"flow": {"series": "flow"}, "soi": {"series": "soi"}}
SIZED = {"brody": None, "growth": {"recruit_mm": 24, "female_mass": MASS, "male_mass": MASS}}


def settings_of(**changes):
    usual = {"natural_mortality_per_week": M_PER_WEEK, "brody": BRODY}
    return RegionalSettings.model_validate(usual | changes)


def subject(tables, notes=None, secret=None, **changes):
    secret, settings = ConfidentialitySettings(**secret or {}), settings_of(**changes)
    return subject_of(tables.get, CALENDAR, Species(), settings, secret, notes or Notes())


def stage(tables, **changes):
    settings = settings_of(**changes)
    return fit_regions(tables.get, CALENDAR, Species(), settings, ConfidentialitySettings())
