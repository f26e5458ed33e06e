"""Which parts of a study's reviews need its own Python, and so are left out without --trust."""

from typing import NamedTuple

from prawnstock.engine.layout import BUNDLED, file_digest, fishery_config, report_sources
from prawnstock.engine.stages import REPORT, step_writing
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.trust import distrusting
from prawnstock.engine.wording import listed, quoted
from prawnstock.errors import SettingsError, TrustError
from prawnstock.index.power.settings import PowerSettings


class Part(NamedTuple):
    """The rows of a stage's tables that have `name` in `column`."""

    stage: str
    column: str
    name: str
    words: str
    """Where it is set, and why it is not run."""


def parts_needing_trust(basis: Basis) -> list[Part]:
    """This only names them. They are refused where they would be run."""
    fishery, place = basis.fishery, basis.study / fishery_config(basis.name)
    causes: list[tuple[str, str, str, str, TrustError | None]] = []
    for name, rule in fishery.mse.rules.items() if fishery.mse else ():
        if rule.function:
            cause = TrustError(f"Its function {quoted(rule.function)} is the study's own Python.")
            causes.append(("mse", "rule", name, "mse.rules", cause))
    if fishery.power and fishery.power_review:
        for name, other in fishery.power_review.series.items():
            refusal = _refusal(other.applied_to(fishery.power))
            causes.append(("power_review", "series", name, "power_review.series", refusal))
    if fishery.sensitivities and step_writing("sensitivities") in basis.steps:
        for name, changes in fishery.sensitivities.items():
            if not fishery.absent_sections(changes):
                refusal = _refusal(fishery.with_changes(changes).power)
                causes.append(("sensitivities", "case", name, "sensitivities", refusal))
    return [
        Part(stage, column, name, f"{place}, {key}.{name}: not run. {refusal}")
        for stage, column, name, key, refusal in causes
        if refusal and any(step.folder == stage for step in basis.steps)
    ]


def _refusal(power: PowerSettings | None) -> TrustError | None:
    from prawnstock.index.power import names_in

    if not (power and power.terms):
        return None
    with distrusting():
        for formula in (f"I({power.catch})", *(term.formula for term in power.terms)):
            try:
                names_in(formula)
            except TrustError as error:
                return error
            except SettingsError:
                continue  # it fails in the same way when it is made again
    return None


def own_report_sources(basis: Basis) -> list[str]:
    """A line for the report's sources that are not the installed ones, if there are any."""
    installed = {name: file_digest(path) for name, path in report_sources(BUNDLED).items()}
    own = [
        name
        for name, path in report_sources(basis.study).items()
        if file_digest(path) != installed.get(name)
    ]
    if not own or REPORT not in basis.steps:
        return []
    cause = TrustError(f"The report has sources of its own ({listed(own)}), which can run Python.")
    return [f"{basis.study / 'reports'}: not run. {cause}"]
