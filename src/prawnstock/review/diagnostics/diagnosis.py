"""The usual questions about a fit, asked of any model through `estimation.Subject`."""

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.engine.wording import counted, listed, year_ranges
from prawnstock.numerics.estimation import Fit, Subject
from prawnstock.numerics.estimation.interface import SelfChecking
from prawnstock.review.diagnostics import refits
from prawnstock.review.diagnostics.checks import acceptance_table, checks_of
from prawnstock.review.diagnostics.settings import DiagnosticsSettings
from prawnstock.review.diagnostics.statistics import mase, mohns_rho, runs_test

Found = dict[str, tuple[float, str]]
# With fewer residuals than this, no order of signs is unlikely.
FEWEST_FOR_RUNS = 8
_PAIRS_KEPT = 10


def diagnose(
    subject: Subject | None, settings: DiagnosticsSettings, max_gradient: float = 1e-4
) -> Tables:
    """The `diagnostics/` tables. With no subject, as in a year not assessed, none is run.

    A fit that fails the first three checks is not examined further.
    """
    found: Found = {}
    frames: dict[str, pd.DataFrame] = {}
    profiled: dict[str, bool] = {}
    own, deviations = {}, None
    if subject:
        base = subject.fit()
        estimated = np.array(subject.parameters.names)[subject.parameters.free]
        profiled = {name: name in estimated for name in subject.profiles(base.x)}
        deviations = subject.deviations(base.x).name if not base.fault(max_gradient) else None
        _examine_optimum(subject, base, found, frames)
        if isinstance(subject, SelfChecking):
            for name, (check, value, detail) in subject.own_checks(base).items():
                own[name], found[name] = check, (value, detail)
        if not base.fault(max_gradient):
            _examine_residuals(subject, base, found, frames)
            _examine_refits(subject, base, settings, max_gradient, found, frames)
            biomass = subject.biomass(base.x)
            frames["depletion"] = pd.concat(
                pd.DataFrame(
                    {
                        "against": name,
                        "year": subject.years,
                        "level": level,
                        "ratio": biomass / level,
                    }
                )
                for name, level in subject.unfished_levels(base.x).items()
            )
    checks = checks_of(settings, max_gradient, profiled, deviations) | own
    table, notes = acceptance_table(checks, found), Notes()
    if len(failed := table[table["outcome"] == "fail"]):
        notes.caution(
            f"The fit fails {len(failed)} of its "
            f"{counted((table['outcome'] != 'not_run').sum(), 'check')}: "
            + "; ".join(
                f"{c.measures} is {c.value:.3g}, and should be {c.passes_if}"
                for c in failed.itertuples()
            )
            + ". The acceptance table gives the remedies."
        )
    return whole_stage("diagnostics", **frames, checks=table, notes=notes.table())


def _examine_optimum(subject: Subject, base: Fit, found: Found, frames: Tables) -> None:
    found["gradient"] = np.nan_to_num(base.max_gradient, nan=np.inf, posinf=np.inf), ""
    if base.corner:
        found["gradient"] = np.nan, "The minimum is at a corner, which has no gradient"
    found["bounds"] = len(base.on_bound), listed(base.on_bound)
    if base.covariance is None:
        found["hessian"] = -np.inf, "It is not positive definite"
        return
    varies = np.diag(base.covariance) > 0
    found["hessian"] = 1 / np.linalg.eigvalsh(base.covariance[np.ix_(varies, varies)])[-1], ""
    if subject.parameters.latent is not None:
        varies &= ~subject.parameters.latent
    covariance, names = (
        base.covariance[np.ix_(varies, varies)],
        np.array(subject.parameters.names)[varies],
    )
    first, second = np.triu_indices(names.size, 1)
    se = np.sqrt(np.diag(covariance))
    correlation = covariance[first, second] / (se[first] * se[second])
    pairs = pd.DataFrame(
        {"first": names[first], "second": names[second], "correlation": correlation}
    )
    pairs = pairs.iloc[np.argsort(-np.abs(correlation))]
    if len(pairs):
        top = pairs.iloc[0]
        found["correlation"] = abs(top["correlation"]), f"{top['first']} and {top['second']}"
    frames["correlations"] = pairs.head(max(_PAIRS_KEPT, (np.abs(correlation) > 0.9).sum()))


def _examine_residuals(subject: Subject, base: Fit, found: Found, frames: Tables) -> None:
    seen = subject.observations(base.x, subject)
    seen = seen[["series", "year"]].assign(residual=np.log(seen["observed"] / seen["predicted"]))
    deviations = subject.deviations(base.x)
    kind = deviations.name or "Recruitment"
    deviations = deviations.rename_axis("year").reset_index(name="residual")
    frames["residuals"] = pd.concat([seen, deviations.assign(series=kind)])
    by_series = frames["residuals"].groupby("series")["residual"]
    tests = pd.DataFrame(
        [{"series": name, **runs_test(values)._asdict()} for name, values in by_series]
    )
    frames["runs"] = tests
    tests = tests[tests["observations"] >= FEWEST_FOR_RUNS]
    for name, own in tests.groupby(
        np.where(tests["series"] == kind, "runs_recruitment", "runs_cpue")
    ):
        worst = own.loc[own["p_value"].idxmin()]
        detail = f"{counted(worst['runs'], 'run')} in {worst['observations']} of {worst['series']}"
        # Bonferroni's correction, for taking the worst of several series.
        found[name] = min(1.0, worst["p_value"] * len(own)), detail


def _examine_refits(
    subject: Subject,
    base: Fit,
    settings: DiagnosticsSettings,
    limit: float,
    found: Found,
    frames: Tables,
) -> None:
    if settings.jitters:
        jitters = frames["jitters"] = refits.jitters(
            subject, base, settings.jitters, settings.jitter_sd, settings.seed, limit
        )
        same = (jitters["converged"] & (jitters["change"].abs() < 0.01)).sum()
        # One that is better shows the base fit to be wrong, whether it converged or not.
        found["jitter"] = (
            round(max(0.0, -jitters["change"].min()), 6),
            f"{same} of {len(jitters)} found the base fit",
        )
        failures = (~jitters["converged"]).sum()
        found["jitter_failures"] = failures / len(jitters), f"{failures} of {len(jitters)}"
    if settings.profiles:
        frames["profiles"] = refits.profiles(subject, base, limit)
        for name, points in frames["profiles"].query("component == 'total'").groupby("parameter"):
            if points["change"].notna().any():
                best, lost = points.loc[points["change"].idxmin()], points["change"].isna().sum()
                detail = (
                    f"Best at {best['value']:,.4g}"
                    + f"; {counted(lost, 'point')} failed" * bool(lost)
                )
                found[f"profile_{name}"] = round(max(0.0, -best["change"]), 6), detail
    if settings.peels:
        peels, frames["retrospective"], hindcast = refits.peels(
            subject, base, settings.peels, limit
        )
        frames |= {"peels": peels, "hindcast": hindcast}
        fitted, lost = peels[peels["failure"] == ""], peels["last_year"][peels["failure"] != ""]
        found["peel_failures"] = len(lost), f"Those to {year_ranges(lost)}" if len(lost) else ""
        if len(fitted):
            rho = mohns_rho(fitted["biomass"], fitted["full_biomass"])
            found["mohns_rho"] = rho, f"{len(fitted)} of {counted(len(peels), 'peel')}"
        if hindcast is not None and len(hindcast):
            skill = mase(*(hindcast[column] for column in ("observed", "predicted", "naive")))
            found["mase"] = skill, counted(len(hindcast), "forecast")
