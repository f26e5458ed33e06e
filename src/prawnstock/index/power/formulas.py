"""Reading a term's formula: its variables, and whether it is a smooth."""

import ast
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import product

from formulaic import Formula, SimpleFormula
from formulaic.errors import FormulaicError

from prawnstock.engine.settings.counts import MOST_BASIS_FUNCTIONS
from prawnstock.engine.trust import is_trusted
from prawnstock.engine.wording import listed, nearest, quoted
from prawnstock.errors import SettingsError, TrustError
from prawnstock.index.power.allowed import NotAllowed, parse_allowed, too_large
from prawnstock.index.power.dialect import Matcher, translated
from prawnstock.index.power.meaning import (
    RANDOM_EFFECTS,
    misreadings,
    sums_on_labels,
    transformed_in,
)
from prawnstock.index.power.settings import PowerTerm
from prawnstock.index.power.variables import COMPUTED, OF_THE_LOGBOOK, PERIODS

_WIDE = re.compile(r"(C|bs|cr|cs|cc)\(|poly\(.*,\s*(degree=)?(?!1\b)\d")
ONE_NUMBER = (
    "an offset must be one number a row. Put a sum or a product within I(); and for a category, "
    "write I(gear == 'QUAD')"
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
        call = ast.parse(translated(formula).strip(), mode="eval").body
        if not (isinstance(call, ast.Call) and (kind := ast.unparse(call.func)) in ("s", "te")):
            raise SyntaxError("a smooth must be a term of its own")
        arguments = list(map(ast.unparse, call.args))
        if any(option.arg == "by" for option in call.keywords):
            raise SyntaxError(
                "a smooth has no by. For a curve at each level, write bs(x, df=4):C(f)"
            )
        options = {option.arg: ast.literal_eval(option.value) for option in call.keywords}
        thin_plate = kind == "s" and len(arguments) == 2
        size = options.pop("k", 30 if thin_plate else 10 if kind == "s" else 5)
        _require_basis(options.pop("bs", None), arguments, thin_plate)
        if options or not (isinstance(size, int) and 4 <= size <= 200):
            raise SyntaxError("a smooth's only option is k, a whole number from 4 to 200")
        if not 1 <= len(arguments) <= (2 if kind == "s" else 3):
            raise SyntaxError("s takes one or two variables, and te up to three")
        if thin_plate and set(arguments) & set(PERIODS):
            raise SyntaxError("use te for a smooth of a cyclic variable with another")
        if not thin_plate and size ** len(arguments) > MOST_BASIS_FUNCTIONS:
            raise SyntaxError(
                f"it has {size ** len(arguments):,} basis functions, and can have at most "
                f"{MOST_BASIS_FUNCTIONS:,}. Lower k"
            )
    except (SyntaxError, ValueError) as error:
        raise bad_formula(formula, error) from None
    return SmoothCall(arguments, size, thin_plate)


def _require_basis(asked: object, arguments: list[str], thin_plate: bool) -> None:
    """mgcv's `bs` may be given, if it names the basis that the variables get."""
    own = ["tp" if thin_plate else "cc" if name in PERIODS else "cr" for name in arguments]
    given = asked if isinstance(asked, list | tuple) else [asked] * len(own)
    if asked is None or list(given) == own:
        return
    if "re" in given:
        raise SyntaxError(RANDOM_EFFECTS.format(", ".join(arguments)))
    if "cc" in given and "cc" not in own:
        raise SyntaxError(f"only {listed(PERIODS)} are cyclic. Use one of those, or leave bs out")
    raise SyntaxError(f"its basis can only be {listed(dict.fromkeys(own))}. Leave bs out")


def without_smooths(terms: Iterable[PowerTerm]) -> list[PowerTerm]:
    return [
        term.model_copy(update={"formula": call.linear(), "name": term.label})
        if (call := smooth_call(term.formula))
        else term
        for term in terms
    ]


def parse(text: str, formula: str, match: Matcher | None = None) -> Formula:
    """`text` is made from the setting `formula`. Parse only here: even parsing may run Python."""
    text = translated(text, match)
    try:
        if not is_trusted():
            return parse_allowed(text)
        if cause := too_large(text):
            raise bad_formula(formula, cause)
        return Formula(text)
    except NotAllowed as error:
        raise TrustError(
            f"The formula {quoted(formula, 200)} in the settings goes beyond the documented "
            f"mathematics: {error}."
        ) from None


def names_in(formula: str) -> set[str]:
    """The variables of one formula."""
    call = smooth_call(formula)
    text = call.linear() if call else formula
    try:
        parsed = parse(text, formula)
        if not isinstance(parsed, SimpleFormula):
            raise SyntaxError("a term has no ~ or |")
        names = {str(name) for name in parsed.required_variables if not name.startswith("np.")}
    except (FormulaicError, SyntaxError, IndexError) as error:
        raise bad_formula(formula, next(misreadings(translated(text), None), error)) from None
    for cause in misreadings(text := translated(text), parsed):
        raise bad_formula(formula, cause)
    # formulaic leaves out what its transforms with a memory are applied to.
    return names | transformed_in(text)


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


def require_sound(terms: Sequence[PowerTerm], categories: Collection[str]) -> None:
    """What would stop the fit of one model's terms, and can be seen without its data."""
    roles: dict[tuple[frozenset[str], str], PowerTerm] = {}
    for term in terms:
        names_in(term.formula)
        call = smooth_call(term.formula)
        for text in [f"log({own})" for own in call.arguments] if call else [term.formula]:
            for cause in sums_on_labels(translated(text), categories):
                raise bad_formula(term.formula, cause)
        summands = [frozenset([repr(call.arguments)])] if call else _summands(term.formula)
        if term.coefficient is not None:
            factors = [factor for summand in summands for factor in summand]
            wide = any(own in categories or _WIDE.match(own) for own in factors)
            if call or wide or len(summands) > 1:
                raise bad_formula(term.formula, ONE_NUMBER)
            continue
        for key in product(summands, filter(term.belongs_to, ("harvest", "search"))):
            other = roles.setdefault(key, term)
            if other.role != term.role and "efficiency" in (other.role, term.role):
                raise SettingsError(
                    f'The formulas "{other.formula}" and "{term.formula}" in the settings give one '
                    f"term the roles {other.role} and {term.role}. Keep it in one of them."
                )


def _summands(formula: str) -> list[frozenset[str]]:
    each = (frozenset(factor.expr for factor in term.factors) for term in parse(formula, formula))
    return [factors for factors in each if factors != {"1"}]


def bad_formula(formula: str, error: Exception | str) -> SettingsError:
    cause = str(error).splitlines()[0]
    return SettingsError(f'The formula "{formula}" in the settings cannot be evaluated: {cause}')
