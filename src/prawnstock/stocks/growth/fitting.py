"""Growth from length frequencies, by ELEFAN and by a Bayesian cohort model."""

from collections import defaultdict
from itertools import product

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.stocks.growth.choices import FittedCurve
from prawnstock.stocks.growth.curve import Curve, Outcome, near
from prawnstock.stocks.growth.elefan import fit_elefan
from prawnstock.stocks.growth.samples import Samples, samples_by_sex
from prawnstock.stocks.growth.scores import Peaks, restructure
from prawnstock.stocks.growth.settings import LengthGrowthSettings

_KEPT_DRAWS, _AGES = 400, 241
# The log of a Bayes factor of 20.
_STRONG = 3


def fit_growth(
    rows: pd.DataFrame,
    settings: LengthGrowthSettings,
    last_year: int | None = None,
    feeds: FittedCurve | None = None,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Tables:
    """The `growth/` tables. A fit that failed has its reason in `growth/fits`, and no curve."""
    notes, fits = Notes(), []
    frames: dict[str, list[pd.DataFrame]] = defaultdict(list)
    by_sex = samples_by_sex(rows, settings, last_year, notes, fishing_year)
    for sex, samples in by_sex.items():
        used = samples.filled()
        scores = restructure(used.counts, samples.window(settings.elefan))
        frames["frequencies"].append(used.table(count=used.counts, score=scores).assign(sex=sex))
        size = {"samples": len(used.dates), "animals": used.counts.sum()}
        for method, form in product(settings.methods, settings.curves):
            which = {"sex": sex, "method": method, "curve": form}
            outcome = _fit(samples, method, form == "seasonal", settings)
            fits.append(which | size | outcome.checks)
            own = outcome.tables | _summaries(outcome, form == "seasonal", settings)
            for name, frame in own.items():
                frames[name].append(frame.assign(**which))
    verdicts = pd.DataFrame(fits).reindex(columns=list(TABLES["growth/fits"].columns))
    if feeds:
        _caution(feeds, verdicts, notes)
    return whole_stage(
        "growth",
        **{name: pd.concat(own) for name, own in frames.items()},
        fits=verdicts.replace([np.inf, -np.inf], np.nan),
        published=_published(by_sex, settings, notes),
        notes=notes.table(),
    )


def _caution(feeds: FittedCurve, fits: pd.DataFrame, notes: Notes) -> None:
    own = fits[(fits["sex"] == feeds.sex) & (fits["method"] == "cohort")]
    evidence = own.set_index("curve")["log_evidence"]
    seasonal = evidence.get("seasonal", np.nan) - evidence.get("standard", np.nan) > _STRONG
    notes.caution(
        "The assessment's growth is fitted to length frequencies, and the advice takes that "
        "curve as exact."
        + " It is by ELEFAN, which can be biased by more than its interval shows."
        * (feeds.method == "elefan")
        + " The samples show seasonal growth, which that curve leaves out." * bool(seasonal)
    )


def _fit(samples: Samples, method: str, seasonal: bool, settings: LengthGrowthSettings) -> Outcome:
    if failure := samples.shortfall(seasonal):
        return Outcome({"failure": failure})
    ranges = samples.ranges(settings)
    if ranges.k[0] >= ranges.k[1]:
        return Outcome({"failure": "The samples are too far apart to follow a cohort."})
    if method == "elefan":
        outcome = fit_elefan(samples, ranges, seasonal, settings.elefan)
    else:
        # Imported only now: ELEFAN alone need not wait for JAX and NumPyro to load.
        from prawnstock.stocks.growth.posterior import fit_cohorts

        outcome = fit_cohorts(samples, ranges, seasonal, settings.cohort)
    outcome.checks.update(
        zip(["linf_from", "linf_to", "k_from", "k_to"], ranges.linf + ranges.k, strict=True)
    )
    return outcome


def _summaries(outcome: Outcome, seasonal: bool, settings: LengthGrowthSettings) -> Tables:
    best, draws, level = outcome.estimate, outcome.draws, settings.interval_level
    if best is None or draws is None:
        return {}

    def parameters(curve: Curve) -> dict[str, np.ndarray]:
        season = {"amplitude": curve.amplitude, "fastest": near(curve.fastest, best.fastest)}
        return {
            "linf": curve.linf,
            "k": curve.k,
            "anchor": near(curve.anchor, best.anchor),
            **(season if seasonal else {}),
            "phi_prime": np.log10(curve.k * curve.linf**2),
        }

    spread = pd.DataFrame(parameters(draws))
    curves = spread.quantile([(1 - level) / 2, (1 + level) / 2]).T.set_axis(
        ["lower", "upper"], axis=1
    )
    ages = np.linspace(0, settings.max_age_years, _AGES)
    return {
        "curves": curves.assign(value=pd.Series(parameters(best))).reset_index(names="parameter"),
        "lengths": pd.DataFrame({"age_years": ages, "length_mm": best.length(ages)}),
        "draws": spread[["linf", "k"]][:: -(-len(spread) // _KEPT_DRAWS)].reset_index(names="draw"),
    }


def _published(
    by_sex: dict[str, Samples], settings: LengthGrowthSettings, notes: Notes
) -> pd.DataFrame:
    rows = []
    for source, given in settings.published.items():
        curve, rn = (given.linf_mm, given.k_per_year, given.anchor), np.nan
        if (samples := by_sex.get(given.sex)) is None:
            notes.note(f"The curve of {source} is for {given.sex} animals, which have no fit here.")
        elif given.anchor is not None and not samples.shortfall():
            peaks = Peaks.of(samples.filled(), samples.window(settings.elefan))
            rn = peaks.rn(np.array([curve]), settings.max_age_years).item()
        rows.append((source, given.sex, *curve, rn))
    return pd.DataFrame(rows, columns=list(TABLES["growth/published"].columns))
