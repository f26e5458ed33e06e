"""Formulas that would not do what they seem to say, each with what to write instead."""

import ast
import builtins
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import pairwise

import numpy as np
from formulaic import SimpleFormula
from formulaic.errors import FormulaicError
from formulaic.parser.algos import tokenize
from formulaic.parser.types import Token
from formulaic.transforms import TRANSFORMS as OF_FORMULAIC
from formulaic.utils.code import format_expr

from prawnstock.engine.wording import closest
from prawnstock.index.power.allowed import FUNCTIONS, TRANSFORMS

RANDOM_EFFECTS = "there are no random effects. For an effect of each level, write C({})"
_INSTEAD = {
    "offset": 'give "{0}" as a term of its own, with "coefficient: 1"',
    "ns": 'for a natural spline, write "s({0})" or "cr({0}, df=4, constraints=\'center\')"',
    "cut": 'for classes, write "C(np.digitize({0}, [10, 20]))" with your own limits',
    "min": 'for each row\'s lesser value, write "np.minimum(a, b)"; for the least, "np.min({0})"',
    "max": 'for each row\'s greater value, write "np.maximum(a, b)"; for the most, "np.max({0})"',
    "lag": "it takes the row before, which may be of any vessel or day. Give the earlier value "
    "as a covariate",
    **dict.fromkeys(["relevel", "ordered"], 'write "C({0})": the series is the same for any base'),
    **dict.fromkeys(["ti", "t2", "lo"], "the smooths are s and te"),
}
_WITHIN_I = "Arithmetic and comparisons go within I(), as {}"
_OPERANDS = (Token.Kind.NAME, Token.Kind.PYTHON)


def misreadings(text: str, parsed: object) -> Iterator[str]:
    """`text` is translated. `parsed` is its formula, or None if formulaic refuses it."""
    tokens: list[Token] = []
    with suppress(FormulaicError):
        tokens = list(tokenize(text))
    signs = "".join(token.token for token in tokens if token.kind is Token.Kind.OPERATOR)
    whole = _WITHIN_I.format(f'"I({text.strip()})"')
    if "~" in signs:
        yield "a term has no ~ or |. Give only its right-hand side: power.catch is the response"
    if "|" in signs and (group := re.search(r"\([^()<>=]*\|+\s*([\w:/]+)\s*\)", text)):
        yield RANDOM_EFFECTS.format(group[1])
    if set(signs) & set("<>=!&|"):
        yield f"a term has no comparison of its own. {whole}"
    for call in _calls(tokens):
        yield from _of_a_call(call)
    words = ["", *(token.token for token in tokens), ""]
    for token, before, after in zip(tokens, words, words[2:], strict=False):
        constant = token.token in ("0", "1") and not {before, after} & {"*", "/"}
        of_terms = constant or before in ("**", "^") or ":" in (before, after)
        if token.kind is Token.Kind.VALUE and not of_terms:
            yield f"between terms, the signs choose terms and do no sums. {whole}"
    if isinstance(parsed, SimpleFormula):
        yield from _dropped(tokens, parsed, whole)


def _dropped(tokens: list[Token], parsed: SimpleFormula, whole: str) -> Iterator[str]:
    """What is written, and is in no term."""
    kept = {factor.expr for term in parsed for factor in term.factors}
    written = [_as_factor(token) if token.kind in _OPERANDS else token.token for token in tokens]
    for token, own in zip(tokens, written, strict=True):
        if token.kind in _OPERANDS and own not in kept and "`" not in own:
            yield f'a minus between terms takes a term out, so "{own}" is lost. {whole}'
    run: set[str] = set()
    for (before, _), (own, token) in pairwise([("", None), *zip(written, tokens, strict=True)]):
        if token and token.kind in _OPERANDS:
            run = run if before in ("*", ":") else set()
            if own in run:
                yield f'"{own}" crossed with itself is only "{own}". For its square, write {own}**2'
            run.add(own)
    if {"**", "^"} & set(written) and all(len(term.factors) <= 1 for term in parsed):
        yield f"a power of terms asks for their interactions, and these have none. {whole}"


def _as_factor(token: Token) -> str:
    with suppress(SyntaxError):
        return format_expr(token.token) if token.kind is Token.Kind.PYTHON else token.token
    return token.token


def _trees(tokens: list[Token]) -> Iterator[ast.AST]:
    for token in tokens:
        with suppress(SyntaxError):
            if token.kind is Token.Kind.PYTHON:
                yield from ast.walk(ast.parse(token.token.strip(), mode="eval"))


def _calls(tokens: list[Token]) -> Iterator[ast.Call]:
    return (node for node in _trees(tokens) if isinstance(node, ast.Call))


def _of_a_call(call: ast.Call) -> Iterator[str]:
    name, first = ast.unparse(call.func), ast.unparse(call.args[0]) if call.args else "x"
    if name in ("np.min", "np.max") and len(call.args) > 1:
        name = name.removeprefix("np.")
    plain = name.isidentifier() and name not in OF_FORMULAIC and not hasattr(builtins, name)
    if name in _INSTEAD:
        yield f"{name}() is not for these models: {_INSTEAD[name].format(first)}"
    elif plain or (re.fullmatch(r"np\.\w+", name) and not hasattr(np, name[3:])):
        known = [*FUNCTIONS, *TRANSFORMS]
        close = f"np.{name}" if f"np.{name}" in known else closest(name, known)
        offer = f'Did you mean "{close}"?' if close else "docs/fishing-power.md lists them"
        yield f'there is no function "{name}". {offer}'


def transformed_in(text: str) -> set[str]:
    """The variables within transforms such as poly."""
    calls = [call for call in _calls(list(tokenize(text))) if ast.unparse(call.func) in TRANSFORMS]
    nodes = [node for call in calls for first in call.args[:1] for node in ast.walk(first)]
    functions = [node.func for node in nodes if isinstance(node, ast.Call)]
    return {n.id for n in nodes if isinstance(n, ast.Name) and n not in functions} - {"np"}


def sums_on_labels(text: str, categories: Collection[str]) -> Iterator[str]:
    """Arithmetic on a category fails in the fit, or only repeats its letters."""
    for node in _trees(list(tokenize(text))):
        parts: list[ast.expr] = []
        if isinstance(node, ast.BinOp) and not isinstance(node.op, ast.Add):
            parts = [node.left, node.right]
        elif isinstance(node, ast.Call) and re.fullmatch(
            rf"(np\.)?(log\w*|exp\w*|sqrt)|{'|'.join(TRANSFORMS)}", ast.unparse(node.func)
        ):
            parts = node.args[:1]
        for part in parts:
            if isinstance(part, ast.Name) and part.id in categories:
                yield (
                    f'"{part.id}" is a category, and a number is needed. Write C({part.id}), or '
                    "give the covariate the type number"
                )
