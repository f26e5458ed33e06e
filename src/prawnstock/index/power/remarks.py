"""Terms that can be fitted, and may not be what was meant. The workflow loads this as it plans."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from prawnstock.index.power.settings import PowerTerm

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery

_TEXTS = ("vessel", "region", "year_period", "moon", "strategy")
_CODE = re.compile(r"year|month|period|cell|zone|(\w+_)?(id|code|no|type|class)", re.IGNORECASE)
_CALL = re.compile(r"[\w.]+\([^()]*\)|\{[^{}]*\}")


def categories_of(fishery: "Fishery") -> set[str]:
    """The variables whose values are labels."""
    kinds = dict.fromkeys(_TEXTS, "category")
    for table in fishery.inputs.tables().values():
        kinds |= table.covariates
    return {name for name, kind in kinds.items() if kind == "category"}


def models_of(fishery: "Fishery") -> Mapping[str, tuple[Sequence[PowerTerm], set[str]]]:
    """Each list of terms by its key, with the families that are fitted to it."""
    if not (power := fishery.power):
        return {}
    models = {"power.terms": (power.terms, {power.family})}
    for name, other in fishery.power_review.series.items() if fishery.power_review else ():
        key = f"power_review.series.{name}.terms" if other.terms else "power.terms"
        models.setdefault(key, (other.terms, set()))[1].add(other.family or power.family)
    if indices := fishery.indices:
        key = "indices.terms" if indices.terms else "power.terms"
        models.setdefault(key, (indices.terms, set()))[1].update(indices.families)
    return models


def on_terms(fishery: "Fishery") -> Iterator[str]:
    categories = categories_of(fishery)
    for key, (terms, families) in models_of(fishery).items():
        for i, term in enumerate(terms):
            found = list(_on_formula(term.formula, categories))
            if term.part == "search" and "delta_lognormal" not in families:
                found.append("has no effect, since only delta_lognormal has a search part")
            if term.coefficient is not None and term in terms[:i]:
                found.append("is given twice, and so its coefficient counts twice")
            yield from (f'{key}: "{term.formula}" {words}.' for words in found)


def _on_formula(formula: str, categories: set[str]) -> Iterator[str]:
    outline = formula
    while (shorter := _without_calls(outline)) != outline:
        outline = shorter
    for name in dict.fromkeys(re.findall(r"\b[A-Za-z]\w*", outline)):
        if (
            _CODE.fullmatch(name)
            and name not in categories
            and "^" not in outline.replace("**", "^")
        ):
            yield f"takes {name} as a quantity. For an effect of each value, write C({name})"
    if re.search(r"(^|[-+(])\s*[01]\s*($|[-+)])", outline) and outline.strip() != "1":
        yield "has a 0 or 1 that changes nothing: the model has its constant. Sums go within I()"
    nested = re.search(r"(\w+)\s*/", outline)
    if nested and nested[1] not in (*categories, "_factor"):
        yield f"is a term and its interaction, as in R. For a ratio, write I({formula})"


def _without_calls(text: str) -> str:
    """The innermost calls, and the brackets within calls, each as one word."""

    def word(call: re.Match[str]) -> str:
        return "_factor" if re.match(r"(C|(as\.)?factor)\(", call[0]) else "_number"

    shorter = _CALL.sub(word, text)
    return shorter if shorter != text else re.sub(r"(\w\([^()]*)\([^()]*\)", r"\1_number", text)
