"""Reading a term's formula: its variables, and whether it is a smooth."""

import ast
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from formulaic import Formula, SimpleFormula
from formulaic.errors import FormulaicError

from prawnstock.engine.trust import is_trusted
from prawnstock.engine.wording import nearest, quoted
from prawnstock.errors import SettingsError, TrustError
from prawnstock.index.power.allowed import NotAllowed, parse_allowed
from prawnstock.index.power.settings import PowerTerm
from prawnstock.index.power.variables import COMPUTED, OF_THE_LOGBOOK, PERIODS

_TRANSFORMED = re.compile(
    r"\b(?:poly|bs|cr|cs|cc|center|scale|standardize)\((?:[\w.]+\()*\s*([A-Za-z]\w*)\b(?![.(])"
)
_SMOOTH = re.compile(r"(?<![\w.])(s|te)\(")


@dataclass(frozen=True)
class SmoothCall:
    """`s(x)`, the thin-plate `s(x, y)` or the tensor product `te(x, y)`, with mgcv's sizes."""

    arguments: list[str]
    size: int
    thin_plate: bool

    @property
    def periods(self) -> list[float | None]:
        return [PERIODS.get(argument) for argument in self.arguments]

    def linear(self) -> str:
        """The formula of the GLM that stands in for it."""
        margins = [
            f"(I(np.sin(2*np.pi*{a}/{period})) + I(np.cos(2*np.pi*{a}/{period})))"
            if period
            else f"I({a})"
            for a, period in zip(self.arguments, self.periods, strict=True)
        ]
        return (" + " if self.thin_plate else " * ").join(margins)


def smooth_call(formula: str) -> SmoothCall | None:
    """None for a formula that has no smooth."""
    if not _SMOOTH.search(formula):
        return None
    try:
        call = ast.parse(formula.strip(), mode="eval").body
        if not (isinstance(call, ast.Call) and (kind := ast.unparse(call.func)) in ("s", "te")):
            raise SyntaxError("a smooth must be a term of its own")
        arguments = list(map(ast.unparse, call.args))
        options = {option.arg: ast.literal_eval(option.value) for option in call.keywords}
        thin_plate = kind == "s" and len(arguments) == 2
        size = options.pop("k", 30 if thin_plate else 10 if kind == "s" else 5)
        if options or not (isinstance(size, int) and 4 <= size <= 200):
            raise SyntaxError("a smooth's only option is k, a whole number from 4 to 200")
        if not 1 <= len(arguments) <= (2 if kind == "s" else 3):
            raise SyntaxError("s takes one or two variables, and te up to three")
        if thin_plate and set(arguments) & set(PERIODS):
            raise SyntaxError("use te for a smooth of a cyclic variable with another")
    except (SyntaxError, ValueError) as error:
        raise bad_formula(formula, error) from None
    return SmoothCall(arguments, size, thin_plate)


def without_smooths(terms: Iterable[PowerTerm]) -> list[PowerTerm]:
    return [
        term.model_copy(update={"formula": call.linear(), "name": term.label})
        if (call := smooth_call(term.formula))
        else term
        for term in terms
    ]


def parse(text: str, formula: str) -> Formula:
    """`text` is made from the setting `formula`. Parse only here: even parsing may run Python."""
    try:
        return Formula(text) if is_trusted() else parse_allowed(text)
    except NotAllowed as error:
        raise TrustError(
            f"The formula {quoted(formula, 200)} in the settings goes beyond the documented "
            f"mathematics: {error}."
        ) from None


def names_in(formula: str) -> set[str]:
    """The variables of one formula."""
    call = smooth_call(formula)
    try:
        parsed = parse(call.linear() if call else formula, formula)
        if not isinstance(parsed, SimpleFormula):
            raise SyntaxError("a term has no ~ or |")
        names = {str(name) for name in parsed.required_variables if not name.startswith("np.")}
        # formulaic leaves out what its transforms with a memory are applied to.
        return names | set(_TRANSFORMED.findall(formula))
    except (FormulaicError, SyntaxError) as error:
        raise bad_formula(formula, error) from None


def require_known(formula: str, known: Sequence[str]) -> set[str]:
    """The variables of one formula, each checked against those on offer."""
    names = names_in(formula)
    for name in sorted(names - set(known)):
        raise SettingsError(
            f'The formula "{formula}" in the settings uses "{name}", which is not among this '
            f"study's variables and covariates. {nearest(name, known)}"
        )
    return names


def variables_of(
    terms: Sequence[PowerTerm],
    covariates: Sequence[str],
    standard: Sequence[str] = (*OF_THE_LOGBOOK, *COMPUTED),
) -> list[str]:
    """The variables that the terms use."""
    known = [*standard, *covariates]
    return sorted({name for term in terms for name in require_known(term.formula, known)})


def bad_formula(formula: str, error: Exception | str) -> SettingsError:
    cause = str(error).splitlines()[0]
    return SettingsError(f'The formula "{formula}" in the settings cannot be evaluated: {cause}')
