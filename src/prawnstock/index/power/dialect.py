"""Formulas in R's words or Python's, put into formulaic's.

Only text is changed here, and nothing is evaluated, so the guard judges what will be run.
"""

import ast
import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from formulaic.errors import FormulaicError
from formulaic.parser.algos import tokenize
from formulaic.parser.types import Token

_RENAMED = {
    **dict.fromkeys(["factor", "as_factor"], "C"),
    "as_numeric": "I",
    "ln": "log",
    "ifelse": "np.where",
    "pmin": "np.minimum",
    "pmax": "np.maximum",
    "ceiling": "np.ceil",
    "pow": "np.power",
    **{n: f"np.{n}" for n in ("sqrt", "abs", "sin", "cos", "tan", "log1p", "floor", "ceil")},
    **{n: f"np.{n}" for n in ("round", "mean", "median")},
}
_CONSTANTS = {"TRUE": "True", "FALSE": "False", "pi": "np.pi", "Inf": "np.inf"}
_SPELLINGS = {
    r"\bas\.(factor|numeric)\b": r"as_\1",
    r"\b(?:numpy|math)\.": "np.",
    "%in%": " in ",
    "%/%": "//",
    "%%": "%",
    r"\^": "**",
    # In R these bind more loosely than a comparison, as `and` does in Python.
    "&&?": " and ",
    r"\|\|?": " or ",
    "!(?!=)": " not ",
}
_LABEL = r"""("[^"]*"|'[^']*'|`[^`]*`)"""
_CURLY = str.maketrans("“”‘’\u00a0−", "\"\"'' -")
_POWER = re.compile(r"\s*(?:\*\*|\^)\s*(-?[\d.]+|\([-\d./ ]+\))")
_TESTS = ("isin", "isclose", "isnan", "isfinite", "isna", "notna", "between")
_LONGEST = 5000

# Given a variable and a constant that it is compared with, the constant as the data write it.
Matcher = Callable[[str, object], object]


def translated(formula: str, match: Matcher | None = None) -> str:
    """What cannot be understood is left as it is, for the parser to refuse."""
    if len(formula) > _LONGEST:
        return formula
    text = _outside_labels(formula, lambda part: part.translate(_CURLY))
    text = re.sub(r"^(\s*(?:0 \+ )?)~", r"\1", text)
    with suppress(FormulaicError):
        for start, end, is_call in reversed(list(_operands(text))):
            own = text[start:end]
            if (power := _POWER.match(text, end)) and not re.match(r"(C|(as\.)?factor)\(", own):
                # Between terms a power asks for interactions, of which one variable has none.
                own, end, is_call = f"I({own} ** {power[1]})", power.end(), True
            text = text[:start] + (as_python(own, match) if is_call else own) + text[end:]
    return text


def _operands(text: str) -> Iterator[tuple[int, int, bool]]:
    """Where each variable and each piece of Python starts and ends, and whether it is Python."""
    at = 0
    for token in tokenize(text):
        is_python = token.kind is Token.Kind.PYTHON
        if is_python or (token.kind is Token.Kind.NAME and token.token.isidentifier()):
            start = text.find(token.token, max(at, token.source_start or 0))
            if start >= 0:
                yield start, (at := start + len(token.token)), is_python


def _outside_labels(text: str, change: Callable[[str], str]) -> str:
    parts = re.split(_LABEL, text)
    return "".join(part if i % 2 else change(part) for i, part in enumerate(parts))


def _respelt(part: str) -> str:
    for pattern, spelling in _SPELLINGS.items():
        part = re.sub(pattern, spelling, part)
    return part


def as_python(code: str, match: Matcher | None = None) -> str:
    """One expression, as NumPy must be given it to work on every row."""
    with suppress(SyntaxError, ValueError, RecursionError, MemoryError):
        text = code if _has_either_or(code) else _outside_labels(code, _respelt)
        return ast.unparse(_ForRows(match).visit(_expression(text.strip())))
    return code


def _has_either_or(code: str) -> bool:
    """Between two conditions, ^ is Python's exclusive or, and so the code is not R."""
    with suppress(SyntaxError):
        sums = (own for own in ast.walk(_expression(code.strip())) if isinstance(own, ast.BinOp))
        return any(isinstance(own.op, ast.BitXor) and _is_test(own) for own in sums)
    return False


def _is_test(node: ast.AST) -> bool:
    match node:
        case ast.BinOp(op=ast.BitAnd() | ast.BitOr() | ast.BitXor()):
            return _is_test(node.left) and _is_test(node.right)
        case ast.UnaryOp(op=ast.Invert() | ast.Not()):
            return _is_test(node.operand)
        case ast.Call(func=ast.Attribute(attr=name)):
            return name in _TESTS
    return isinstance(node, ast.Compare | ast.BoolOp)


def _expression(code: str) -> ast.expr:
    return ast.parse(code, mode="eval").body


def _call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(_expression(name), list(arguments), [])


def _as_test(node: ast.expr) -> ast.expr:
    """A variable of zeros and ones stands for a condition."""
    is_variable = isinstance(node, ast.Name)
    return ast.Compare(node, [ast.NotEq()], [ast.Constant(0)]) if is_variable else node


def _joined(tests: list[ast.expr], op: ast.operator) -> ast.expr:
    first, *rest = tests
    for test in rest:
        first = ast.BinOp(first, op, test)
    return first


class _ForRows(ast.NodeTransformer):
    def __init__(self, match: Matcher | None) -> None:
        self._match = match

    def visit(self, node: ast.AST) -> ast.AST:
        one_by_one = isinstance(node, ast.Lambda | ast.ListComp | ast.GeneratorExp)
        return node if one_by_one else super().visit(node)

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return _expression(_CONSTANTS[node.id]) if node.id in _CONSTANTS else node

    def visit_keyword(self, node: ast.keyword) -> ast.AST:
        if isinstance(node.value, ast.Name) and node.value.id in ("T", "F"):
            node.value = ast.Constant(node.value.id == "T")
        return self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        name, options = ast.unparse(node.func), {own.arg: own.value for own in node.keywords}
        if name == "c" and not options:
            return ast.List(node.args)
        if name == "sd":
            node.keywords.append(ast.keyword("ddof", ast.Constant(1)))
        node.func = _expression(name := (_RENAMED | {"sd": "np.std"}).get(name, name))
        given = [*node.args, *options.values()]
        if name in ("log", "np.log") and len(given) == 2 and set(options) <= {"base"}:
            return _call("I", ast.BinOp(_call(name, given[0]), ast.Div(), _call(name, given[1])))
        if name in ("np.isin", "np.equal", "np.not_equal", "C") and len(given) > 1:
            self._match_labels(given[0], given[1])
        elif isinstance(node.func, ast.Attribute) and node.func.attr == "isin" and given:
            self._match_labels(node.func.value, given[0])
        return node

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.expr:
        self.generic_visit(node)
        called = [own.func for own in ast.walk(node) if isinstance(own, ast.Call)]
        names = (own for own in ast.walk(node) if isinstance(own, ast.Name))
        if called and all(name.id == "np" or name in called for name in names):
            return node  # it is of single values, and so means what it does in Python
        of_bits = any(isinstance(value, ast.Constant) for value in node.values)
        tests = node.values if of_bits else list(map(_as_test, node.values))
        return _joined(tests, ast.BitAnd() if isinstance(node.op, ast.And) else ast.BitOr())

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.Not) and not _is_test(node.operand):
            return ast.Compare(node.operand, [ast.Eq()], [ast.Constant(0)])
        if isinstance(node.op, ast.Not | ast.Invert):
            return ast.UnaryOp(ast.Invert(), _as_test(node.operand))
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        # To NumPy, true plus true is true.
        if isinstance(node.op, ast.Add | ast.Sub) and _is_test(node.left) and _is_test(node.right):
            node.left = ast.BinOp(ast.Constant(1), ast.Mult(), node.left)
        return node

    def visit_IfExp(self, node: ast.IfExp) -> ast.expr:
        self.generic_visit(node)
        return _call("np.where", node.test, node.body, node.orelse)

    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        self.generic_visit(node)
        tests: list[ast.expr] = []
        lefts = [node.left, *node.comparators]
        for left, op, right in zip(lefts, node.ops, node.comparators, strict=False):
            if isinstance(op, ast.Eq | ast.NotEq | ast.In | ast.NotIn):
                self._match_labels(left, right)
                self._match_labels(right, left)
            if isinstance(op, ast.In | ast.NotIn):
                among = ast.List(right.elts) if isinstance(right, ast.Set) else right
                test = _call("np.isin", left, among)
                tests.append(test if isinstance(op, ast.In) else ast.UnaryOp(ast.Invert(), test))
            else:
                tests.append(ast.Compare(left, [op], [right]))
        return _joined(tests, ast.BitAnd())

    def _match_labels(self, variable: ast.expr, labels: ast.expr) -> None:
        if self._match and isinstance(variable, ast.Name):
            several = isinstance(labels, ast.List | ast.Tuple | ast.Set)
            for label in ast.iter_child_nodes(labels) if several else [labels]:
                if isinstance(label, ast.Constant):
                    vars(label)["value"] = self._match(variable.id, label.value)
