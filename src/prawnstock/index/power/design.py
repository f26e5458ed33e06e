"""The sparse design matrix of one part of a catch-rate model."""

import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from formulaic import Formula
from formulaic.errors import FormulaicError
from scipy import linalg, sparse

from prawnstock.errors import FitError
from prawnstock.index.power.formulas import (
    ONE_NUMBER,
    SmoothCall,
    bad_formula,
    names_in,
    parse,
    smooth_call,
)
from prawnstock.index.power.labels import matcher
from prawnstock.index.power.settings import PowerTerm
from prawnstock.numerics.regression.splines import tensor, thin_plate

_BLOCK_ROWS = 50_000


@dataclass(frozen=True)
class Block:
    """The columns of one term."""

    term: PowerTerm
    names: list[str]
    at: Callable[[pd.DataFrame], sparse.csc_array]
    penalties: np.ndarray
    levels: np.ndarray
    """For each column, the number of levels of its factor; 0 if it belongs to none."""
    by_year: np.ndarray
    """The columns of the year effect."""

    @property
    def factor(self) -> bool:
        """Whether the whole term is one factor."""
        return bool(self.levels[0] == self.levels.size)


@dataclass(frozen=True)
class Design:
    """The columns of one part of the model: an intercept, abundance and effort, then efficiency.

    Factors have a column for every level; the fit leaves out those that others already span.
    """

    columns: sparse.csc_array
    finite: np.ndarray
    """False for a row with a value that a term cannot use, such as the log of zero."""
    blocks: list[Block]

    def at(self, rows: pd.DataFrame, boats: pd.DataFrame) -> sparse.csc_array:
        """The same columns for other rows, with the efficiency terms of `boats`.

        A level that the model never saw has no column.
        """
        columns = [b.at(boats if b.term.role == "efficiency" else rows) for b in self.blocks]
        return sparse.hstack(columns, "csc")

    def each(self, value: Callable[[Block], object]) -> np.ndarray:
        """Something about each column's term."""
        return np.repeat(
            np.array([value(b) for b in self.blocks]), [len(b.names) for b in self.blocks]
        )

    @property
    def matrix(self) -> np.ndarray:
        """As a dense array, with NaN in the rows that are not finite."""
        return np.where(self.finite[:, None], self.columns.toarray(), np.nan)

    @property
    def names(self) -> list[str]:
        return [name for block in self.blocks for name in block.names]

    @cached_property
    def terms(self) -> np.ndarray:
        """The formula that each column comes from."""
        return self.each(lambda block: block.term.formula)

    @cached_property
    def efficiency(self) -> np.ndarray:
        return self.each(lambda block: block.term.role == "efficiency")

    @cached_property
    def levels(self) -> np.ndarray:
        return np.concatenate([block.levels for block in self.blocks])

    @cached_property
    def by_year(self) -> np.ndarray:
        return np.concatenate([block.by_year for block in self.blocks])

    @cached_property
    def fixed(self) -> np.ndarray:
        """The coefficients of offsets, and NaN for the columns that are fitted."""
        return self.each(lambda block: block.term.coefficient).astype(float)

    @cached_property
    def penalties(self) -> np.ndarray:
        return linalg.block_diag(*(block.penalties for block in self.blocks))


def build_design(days: pd.DataFrame, terms: Sequence[PowerTerm], part: str) -> Design:
    """The design of the `harvest` or `search` part."""

    def ones(rows: pd.DataFrame) -> sparse.csc_array:
        return sparse.csc_array(np.ones((len(rows), 1)))

    constant = PowerTerm(formula="1", role="abundance")
    intercept = Block(
        constant, ["intercept"], ones, np.zeros((0, 1)), np.zeros(1), np.zeros(1, bool)
    )
    built = [(intercept, ones(days))]
    for term in sorted(terms, key=lambda term: term.role == "efficiency"):
        if term.belongs_to(part):
            call = smooth_call(term.formula)
            block, columns = _smooth(days, term, call) if call else _parametric(days, term)
            if term.coefficient is not None and len(block.names) > 1:
                raise bad_formula(term.formula, ONE_NUMBER)
            built.append((block, columns))
    matrix = sparse.hstack([columns for _, columns in built], "csc")
    unusable, finite = ~np.isfinite(matrix.data), np.ones(len(days), bool)
    finite[matrix.indices[unusable]], matrix.data[unusable] = False, 0.0
    matrix.eliminate_zeros()
    return Design(matrix, finite, [block for block, _ in built])


def _materialise(
    recipe: Formula, rows: pd.DataFrame, formula: str, **options: object
) -> sparse.csc_matrix:
    try:
        with warnings.catch_warnings(action="ignore"):
            return recipe.get_model_matrix(rows, context={}, **options)
    except (FormulaicError, TypeError, ValueError, IndexError) as error:
        raise bad_formula(formula, error) from None


def evaluate(expression: str, rows: pd.DataFrame) -> np.ndarray:
    """One number for each row."""
    if not names_in(f"I({expression})"):
        raise bad_formula(expression, "it has no variable")
    recipe = parse(f"0 + I({expression})", expression, matcher(rows))
    values = _materialise(recipe, rows, expression, na_action="ignore", output="sparse")
    if values.shape != (len(rows), 1):
        raise bad_formula(expression, "it is a category, and a number is needed")
    return values.toarray()[:, 0].astype(float)


def _parametric(days: pd.DataFrame, term: PowerTerm) -> tuple[Block, sparse.csc_array]:
    options = {"ensure_full_rank": False, "na_action": "ignore", "output": "sparse"}
    # The model has its constant already, even if the term has a "+ 1".
    text = f"0 + {term.formula}" + " - 1" * bool(names_in(term.formula))
    made = _materialise(parse(text, term.formula, matcher(days)), days, term.formula, **options)
    spec, columns = made.model_spec, sparse.csc_array(made.__wrapped__, dtype=float)
    columns.eliminate_zeros()
    if not (count := columns.shape[1]):
        raise bad_formula(term.formula, "it has no variable")
    if not columns.nnz and re.search(r"""(['"]).*\1""", term.formula):
        raise bad_formula(
            term.formula,
            "it is true of no row. "
            "The labels in files are read in capitals, and either case matches",
        )
    levels, by_year = np.zeros(count), np.zeros(count, bool)
    for summand, span in spec.term_slices.items():
        own = columns[:, span]
        if own.shape[1] > 1 and (own.data == 1).all() and (own.sum(axis=1) == 1).all():
            levels[span] = own.shape[1]
        by_year[span] = term.model_copy(update={"formula": str(summand)}).by_year
    # A factor's first level goes last, so that it is the one left out as the reference.
    order = np.roll(np.arange(count), -1 * (levels[0] == count))

    def at(rows: pd.DataFrame) -> sparse.csc_array:
        again = _materialise(spec, rows, term.formula)
        return sparse.csc_array(again.__wrapped__, dtype=float)[:, order]

    names = [spec.column_names[i] for i in order]
    return Block(term, names, at, np.zeros((0, count)), levels, by_year), columns[:, order]


def _smooth(
    days: pd.DataFrame, term: PowerTerm, call: SmoothCall
) -> tuple[Block, sparse.csc_array]:
    def arguments(rows: pd.DataFrame) -> np.ndarray:
        return np.column_stack([evaluate(argument, rows) for argument in call.arguments])

    values = arguments(days)
    values = values[np.isfinite(values).all(axis=1)]
    if not (len(values) and np.ptp(values, axis=0).all()):
        raise FitError(
            f'The smooth "{term.formula}" cannot be fitted: a variable of it never varies.'
        )
    if call.thin_plate:
        basis = thin_plate(values, call.size)
    else:
        basis = tensor(values, [call.size] * len(call.arguments), call.periods)

    def at(rows: pd.DataFrame) -> sparse.csc_array:
        pieces = []
        for piece in np.array_split(arguments(rows), 1 + len(rows) // _BLOCK_ROWS):
            finite = np.isfinite(piece).all(axis=1, keepdims=True)
            columns = basis.columns(np.where(finite, piece, values[0]))
            pieces.append(sparse.csc_array(np.where(finite, columns, np.nan)))
        return sparse.vstack(pieces, "csc")

    names = [f"{term.formula}[{i + 1}]" for i in range(basis.size)]
    penalties, by_year = (
        basis.penalties[basis.penalties.any(axis=1)],
        np.full(basis.size, term.by_year),
    )
    return Block(term, names, at, penalties, np.zeros(basis.size), by_year), at(days)
