"""Fill the report's Jinja sources from the artifacts, giving a .qmd with no code left in it.

Pandoc prints Quarto's cross-references as plain text, so figures and tables are numbered here.
"""

import json
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import jinja2
import pandas as pd

from prawnstock.engine import wording
from prawnstock.engine.stages import STEPS
from prawnstock.errors import ReportError
from prawnstock.exhibits import text
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown
from prawnstock.report.document.registry import FIGURES, GLOBALS, TABLES

_PAGE_BREAK = Markdown("""\
```{=typst}
#pagebreak(weak: true)
```

```{=openxml}
<w:p><w:r><w:br w:type="page"/></w:r></w:p>
```""")
# The "\ " after the image keeps the renderer from adding a caption and a number of its own.
_FIGURE = """
::: {{.exhibit typst:breakable="false"}}
![{alt}](figures/{name}.png){{width=99%}}\\\x20

::: {{.legend custom-style="Caption" typst:text:size="0.9em"}}
{caption}
:::
:::

"""
_TABLE = """
::: {{.exhibit typst:breakable="{long}"}}
::: {{.legend custom-style="Table Caption" typst:text:size="0.9em" typst:sticky="true"}}
{caption}
:::

{body}
:::

"""
# A table with more rows than this may run over a page.
_LONG_TABLE = 26


class Filler:
    """Fills the sources, and remembers which figures they asked for."""

    def __init__(self, results: Results, sources: Mapping[str, Path]) -> None:
        self._results, self._sources = results, sources
        self.figures: list[str] = []
        self._tables: list[str] = []
        self._bodies: dict[str, Markdown] = {}
        self._referred: set[str] = set()
        self._environment = jinja2.Environment(
            loader=jinja2.FunctionLoader(
                lambda name: sources[name].read_text("utf-8") if name in sources else None
            ),
            undefined=jinja2.StrictUndefined,
            finalize=_in_a_sentence,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            # {#id} is Markdown, so comments are written {## like this ##}.
            comment_start_string="{##",
            comment_end_string="##}",
        )
        self._environment.filters |= {
            "number": text.number,
            "significant": text.significant,
            "percent": text.percent,
            "percent_beside": wording.percent_beside,
            "chance": text.chance,
            "interval": text.interval,
            "stated_interval": text.stated_interval,
            "label_of": text.label_of,
            "spelt": text.spelt,
            "listed": wording.listed,
            "counted": wording.counted,
            "year_ranges": wording.year_ranges,
            "yaml": lambda value: Markdown(json.dumps(text.escape(value), ensure_ascii=False)),
        }
        self._environment.tests["known"] = pd.notna
        self._environment.globals |= {
            **GLOBALS,
            "chapters": partial(_chapters, results),
            "results": results,
            "settings": results.settings,
            **({"year": results.year} if results.has("assessment/fit") else {}),
            **({"decision": results.decision} if results.advises else {}),
            "method_names": text.METHODS,
            "curve_names": text.CURVES,
            "straddles": text.straddles,
            "model_name": text.model_name,
            "change": text.change,
            "disclosed": text.disclosed,
            "partial_mark": text.PARTIAL_MARK,
            "figure": self._figure,
            "table": self._table,
            "ref": self._ref,
            "page_break": _PAGE_BREAK,
        }

    def fill(self, name: str) -> str:
        """Twice: the first pass numbers the figures and tables that the second refers to."""
        try:
            template = self._environment.get_template(name)
            template.render()
            filled = template.render()
        except jinja2.TemplateSyntaxError as error:
            place = f"{self._sources.get(error.name or name)}, line {error.lineno}"
            raise ReportError(f"{place}: {error.message}.") from None
        except jinja2.TemplateError as error:
            raise ReportError(f"The report's sources cannot be filled in: {error}.") from None
        if broken := self._referred - {*self.figures, *self._tables}:
            raise ReportError(
                f"The report refers to {wording.listed(sorted(broken))}, which it does not show."
            )
        return filled

    def _ref(self, name: str) -> Markdown:
        self._referred.add(name)
        for word, shown in (("Figure", self.figures), ("Table", self._tables)):
            if name in shown:
                return Markdown(f"{word}\\ {shown.index(name) + 1}")
        return Markdown()

    def _caption(
        self, name: str, known: Mapping, shown: list[str], caller: Callable[[], str]
    ) -> tuple[str, str]:
        if name.partition("-")[0] not in known:
            raise ReportError(
                f'The report has no figure or table "{name}". {wording.nearest(name, known)}'
            )
        if name not in shown:
            shown.append(name)
        words = " ".join(caller().split())
        return words, f"**{self._ref(name)}.** {words}"

    def _figure(self, name: str, *numbers: int, caller: Callable[[], str]) -> Markdown:
        name = "-".join(map(str, [name, *numbers]))
        alt, caption = self._caption(name, FIGURES, self.figures, caller)
        return Markdown(_FIGURE.format(alt=alt, name=name, caption=caption))

    def _table(self, name: str, caller: Callable[[], str]) -> Markdown:
        _, caption = self._caption(name, TABLES, self._tables, caller)
        if name not in self._bodies:
            self._bodies[name] = TABLES[name](self._results)
        body = self._bodies[name]
        long = "true" if body.count("\n") > _LONG_TABLE else "false"
        return Markdown(_TABLE.format(long=long, caption=caption, body=body))


def _in_a_sentence(value: object) -> Markdown:
    """Escaped, but with the space that joins an optional phrase to the word before it."""
    joined = isinstance(value, str) and not isinstance(value, Markdown) and value.startswith(" ")
    return Markdown(" " * joined + text.escape(value))


def _chapters(results: Results) -> list[str]:
    """The sources of the stages that have something to show, in order."""
    fitted = results.has("assessment/fit") and results.assessed
    folders = {name.partition("/")[0] for name in results.tables}
    shown = [
        chapter
        for step in STEPS.values()
        if (chapter := step.chapter)
        and step.folder in folders
        and (not chapter.if_rows or results.has(f"{step.folder}/{chapter.if_rows}"))
        and (fitted or not chapter.of_fit)
        and not (chapter.unless and results.settings.get(chapter.unless))
    ]
    return [chapter.source for chapter in sorted(shown, key=lambda chapter: chapter.position)]
