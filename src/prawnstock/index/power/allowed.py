"""What a formula may hold if its study is not trusted. docs/fishing-power.md has the same list."""

import ast
import math
import operator
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import pairwise

import numpy as np
from formulaic import Formula
from formulaic.parser.algos import tokenize
from formulaic.parser.types import Factor, Token
from formulaic.utils.code import format_expr

from prawnstock.engine.wording import quoted

# Each with the most arguments that it may be given by position, so that none is an `out`.
FUNCTIONS = {
    **dict.fromkeys(["I", "C", "log", "log2", "log10", "exp", "exp2", "exp10"], 1),
    **{
        f"np.{name}": function.nin
        for name, function in vars(np).items()
        if isinstance(function, np.ufunc) and function.signature is None
    },
    **{
        f"np.{nan}{name}": 1
        for nan in ("", "nan")
        for name in ("mean", "median", "std", "var", "min", "max", "sum")
    },
    **dict.fromkeys(["np.nan_to_num", "np.sinc", "np.fix"], 1),
    **dict.fromkeys(["np.round", "np.around", "np.isin", "np.isclose", "np.digitize"], 2),
    **dict.fromkeys(["np.quantile", "np.percentile", "np.nanquantile", "np.nanpercentile"], 2),
    **dict.fromkeys(["np.where", "np.clip", "np.interp", "np.select"], 3),
}
# formulaic's transforms with a memory. All but their first argument are constants.
TRANSFORMS = ("poly", "bs", "cr", "cs", "cc", "center", "scale", "standardize")
_OPTIONS = {
    "C": ("levels",),
    "np.clip": ("a_min", "a_max", "min", "max"),
    "np.digitize": ("bins", "right"),
    "np.interp": ("left", "right", "period"),
    "np.isclose": ("rtol", "atol"),
    "np.isin": ("invert",),
    "np.nan_to_num": ("nan", "posinf", "neginf"),
    "np.select": ("default",),
    **dict.fromkeys(["np.round", "np.around"], ("decimals",)),
    **dict.fromkeys(["np.std", "np.var", "np.nanstd", "np.nanvar"], ("ddof",)),
}
_TAKE_LABELS = ("C", "np.where", "np.isin", "np.select", "np.equal", "np.not_equal")
_TAKE_LISTS = ("C", "np.isin", "np.select", "np.digitize", "np.interp")
_CONSTANTS = {"np.pi": np.pi, "np.e": np.e, "np.inf": np.inf, "np.nan": np.nan}
_ARITHMETIC: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: math.pow,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}
_LOGIC = (ast.BitAnd, ast.BitOr, ast.BitXor, ast.Invert)
_COMPARISONS = (ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE)
# Python works out whole numbers exactly, however long that takes.
_LARGEST_WHOLE = 10**15
_MOST_COLUMNS, _MOST_TERMS, _LONGEST = 200, 100_000, 5000


class NotAllowed(Exception):
    """Says which part of a formula is beyond the list."""


def parse_allowed(text: str) -> Formula:
    """The formula, of which nothing is evaluated unless all of it is allowed."""
    if len(text) > _LONGEST:
        raise NotAllowed(f"it has over {_LONGEST:,} characters")
    if "`" in text or "\\" in text:
        raise NotAllowed("it has a backtick or a backslash")
    try:
        _check_tokens(list(tokenize(text)))
        parsed = Formula(text)
        # formulaic rewrites the Python, and it is the rewritten text that it runs.
        for factor in {factor for term in parsed for factor in term.factors}:
            if factor.eval_method is Factor.EvalMethod.PYTHON:
                _check_python(factor.expr)
    except (RecursionError, MemoryError):
        raise NotAllowed("it is nested too deeply") from None
    return parsed


def too_large(text: str) -> str:
    """Why a formula would fill the memory, if it would. That is a slip in a trusted study too."""
    tokens = list(tokenize(text))
    words = [token.token for token in tokens]
    powers = [int(b) for a, b in pairwise(words) if a in ("**", "^") and b.isdecimal()]
    variables = sum(token.kind in (Token.Kind.NAME, Token.Kind.PYTHON) for token in tokens)
    runs = " ".join(w if w in ("*", "+") else "" for w in words).split("+")
    crossed = 2 ** max(run.count("*") for run in runs)
    if max(crossed, variables ** min(max(powers, default=1), 20)) > _MOST_TERMS:
        return f"it has over {_MOST_TERMS:,} interactions"
    for token in tokens:
        with suppress(SyntaxError):
            code = token.token.strip() if token.kind is Token.Kind.PYTHON else "0"
            for node in ast.walk(ast.parse(code, mode="eval")):
                if isinstance(node, ast.Call) and _called(node) in TRANSFORMS and _is_wide(node):
                    return f"{quoted(ast.unparse(node))} has over {_MOST_COLUMNS} columns"
    return ""


def _is_wide(call: ast.Call) -> bool:
    sizes = [own.value for own in call.keywords if own.arg in ("df", "degree")]
    sizes += call.args[1:2] if _called(call) not in ("center", "scale", "standardize") else []
    try:
        return any((_number(size) or 0) > _MOST_COLUMNS for size in sizes)
    except NotAllowed:
        return True


def _check_tokens(tokens: list[Token]) -> None:
    """The parser itself evaluates what is left of a ~, and multiplies out every term."""
    variables, crossings, power, raised = 0, 0, 1, False
    for token in tokens:
        if token.kind is Token.Kind.PYTHON:
            _check_python(token.token)
        if token.kind is Token.Kind.OPERATOR:
            if {"~", "|"} & set(token.token):
                raise NotAllowed("a term has no ~ or |")
            if "**" in token.token or "^" in token.token:
                if raised:
                    raise NotAllowed("it has more than one power of terms")
                raised = True
            else:
                crossings += token.token.count("*")
        elif token.kind is Token.Kind.VALUE and raised:
            if token.token not in ("0", "1", "2", "3", "4"):
                raise NotAllowed("a power of terms is at most 4")
            power = max(power, int(token.token))
        variables += token.kind in (Token.Kind.NAME, Token.Kind.PYTHON)
    if (variables * 2**crossings) ** power > _MOST_TERMS:
        raise NotAllowed("it has too many interactions")


def _check_python(code: str) -> None:
    _check(ast.parse(code.strip(), mode="eval").body)


def _beyond(node: ast.AST, why: str = "is not on the list") -> NotAllowed:
    return NotAllowed(f"{quoted(ast.unparse(node))} {why}")


def _check(node: ast.expr, labels: bool = False, lists: bool = False) -> None:
    """Text and lists stand only where they are expected, so that neither can be multiplied."""
    if _number(node) is not None:
        return
    match node:
        case ast.Name(id=name) if not name.startswith("_"):
            pass
        case ast.Constant(value=str() | None) if labels:
            pass
        case ast.List(elts=items) | ast.Tuple(elts=items) if lists:
            for item in items:
                _check(item, labels)
        case ast.Call():
            _check_call(node)
        case ast.UnaryOp(op=op) if type(op) in (*_ARITHMETIC, *_LOGIC):
            _check(node.operand)
        case ast.BinOp(op=op) if type(op) in (*_ARITHMETIC, *_LOGIC):
            _check(node.left)
            _check(node.right)
        case ast.Compare(ops=ops) if all(isinstance(op, _COMPARISONS) for op in ops):
            for side in (node.left, *node.comparators):
                _check(side, labels=True)
        case _:
            raise _beyond(node)
    # On constants alone, these would give a whole number of Python's whose size is not known.
    logical = isinstance(node, ast.BinOp | ast.UnaryOp) and isinstance(node.op, _LOGIC)
    if logical or isinstance(node, ast.Compare) or _called(node) in ("I", "C", *TRANSFORMS):
        _require_variable(node)


def _called(node: ast.AST) -> str | None:
    return ast.unparse(node.func) if isinstance(node, ast.Call) else None


def _require_variable(node: ast.expr) -> None:
    def parts(of: ast.AST) -> Iterable[ast.AST]:
        if isinstance(of, ast.Call):
            return of.args[:1] if _called(of) in ("C", *TRANSFORMS) else of.args
        return () if isinstance(of, ast.Attribute) else ast.iter_child_nodes(of)

    def has_variable(of: ast.AST) -> bool:
        return isinstance(of, ast.Name) or any(map(has_variable, parts(of)))

    if not has_variable(node):
        raise _beyond(node, "has no variable")


def _number(node: ast.expr) -> float | None:
    """The value of arithmetic on constants alone, and None for anything else."""
    match node:
        case ast.Constant(value=int() as whole) if whole > _LARGEST_WHOLE:
            raise _beyond(node, "is too large")
        case ast.Constant(value=int() | float() as value):
            return float(value)
        case ast.Attribute():
            return _CONSTANTS.get(ast.unparse(node))
        case ast.UnaryOp(op=op) if type(op) in _ARITHMETIC:
            values = [_number(node.operand)]
        case ast.BinOp(op=op) if type(op) in _ARITHMETIC:
            values = [_number(node.left), _number(node.right)]
        case _:
            return None
    if None in values:
        return None
    try:
        result = _ARITHMETIC[type(op)](*values)
    except (ArithmeticError, ValueError):
        raise _beyond(node, "is too large, or is no number") from None
    if abs(result) > _LARGEST_WHOLE and isinstance(node, ast.BinOp):
        raise _beyond(node, "is too large")
    return result


def _check_call(call: ast.Call) -> None:
    name = ast.unparse(call.func)
    if name in TRANSFORMS:
        _check_transform(call)
        return
    if name not in FUNCTIONS:
        raise _beyond(call.func)
    if len(call.args) > FUNCTIONS[name]:
        raise _beyond(call, "has too many arguments")
    for option in call.keywords:
        if option.arg not in _OPTIONS.get(name, ()):
            raise _beyond(option)
    for value in (*call.args, *(option.value for option in call.keywords)):
        _check(value, name in _TAKE_LABELS or _is_none(value), name in _TAKE_LISTS)


def _is_none(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value is None


def _check_transform(call: ast.Call) -> None:
    # formulaic pastes the call's text into code of its own, between double quotes.
    if '"' in format_expr(call):
        raise _beyond(call, "has a label with a quotation mark")
    for value in call.args[:1]:
        _check(value)
    options: list[tuple[str | None, ast.expr]] = [(None, value) for value in call.args[1:]]
    for option in call.keywords:
        if option.arg is None or option.arg.startswith("_"):
            raise _beyond(option)
        options.append((option.arg, option.value))
    for name, value in options:
        for item in value.elts if isinstance(value, ast.List | ast.Tuple) else [value]:
            if _number(item) is None and not isinstance(item, ast.Constant):
                raise _beyond(item, "is not a constant")
        if name in (None, "df", "degree") and (_number(value) or 0) > _MOST_COLUMNS:
            raise _beyond(call, f"has over {_MOST_COLUMNS} columns")
