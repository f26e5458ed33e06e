"""A whole fishery's settings, put together from the sections that the methods declare."""

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, get_args

from pydantic import BaseModel, Field, create_model, field_validator, model_validator

from prawnstock.engine.catalogue import METHODS
from prawnstock.engine.declaring import Heading, Method
from prawnstock.engine.settings.base import Section
from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.engine.settings.faults import Fault, Faults, Found, all_at_once, faults_of, needs
from prawnstock.engine.settings.files import InputFiles
from prawnstock.engine.settings.overrides import overridden
from prawnstock.engine.stages import (
    HEADINGS,
    INPUTS,
    OUTSIDE_INPUTS,
    OUTSIDE_SECTIONS,
    PRESENTATION_SECTIONS,
    STEPS,
)
from prawnstock.errors import DeclarationError

FISHERY_NAME = r"[A-Za-z0-9][A-Za-z0-9_-]*"


class _Common(Section):
    title: str
    """The stock and place, as the report names them."""
    simulated: bool = False
    """Marks every artifact, and puts a banner on the report."""
    confidentiality: ConfidentialitySettings = ConfidentialitySettings()
    """What the report withholds."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


def _field(heading: Heading) -> tuple[Any, Any]:
    model = Inputs if heading.name == "inputs" else heading.model
    about = Field(heading.default, description=heading.about)
    return model | None if heading.default is None else model, about


if TYPE_CHECKING:
    Inputs = InputFiles
    _Sections = _Common
    _Shared = str
else:
    Inputs = create_model(
        "Inputs",
        __base__=HEADINGS["inputs"].model,
        __doc__=HEADINGS["inputs"].model.__doc__,
        **{n: (i.model | None, Field(None, description=i.about)) for n, i in INPUTS.items()},
    )
    Inputs.standing_alone = frozenset(name for name, i in INPUTS.items() if i.stands_alone)
    _Sections = create_model(
        "_Sections", __base__=_Common, **{name: _field(own) for name, own in HEADINGS.items()}
    )
    _Shared = Literal[tuple(step.folder for step in STEPS.values() if step.parts)]


class StudySettings(Section):
    """config/config.yaml."""

    fisheries: list[Annotated[str, Field(pattern=f"^{FISHERY_NAME}$")]] = Field(min_length=1)
    """Each is described in config/fisheries/<name>.yaml."""
    parts: dict[_Shared, Annotated[int, Field(ge=1, le=1000)]] = {}
    """How many jobs share a long stage. Its results do not depend on this."""
    share_imports: bool = True
    """Whether the jobs of a local run on Linux are forked from one process, which imports each
    library once. It is quicker, and gives the same results."""

    @field_validator("fisheries", mode="before")
    @classmethod
    def _one_or_many(cls, names: object) -> object:
        return [names] if isinstance(names, str) else names


class Fishery(_Sections):
    """config/fisheries/<name>.yaml. A stage exists if its section is present.

    A stock model that is fitted to boat days implies `sufficiency`, `power` and `cpue`.
    A review is left out with the stage that it reviews, and `prawnstock check` then says so.
    """

    def plain(self) -> dict[str, Any]:
        """Every setting, defaults included, as JSON values.

        Another package's are there only if they are used, so that installing it changes nothing.
        """
        values = self.model_dump(mode="json")
        for place, names in ((values, OUTSIDE_SECTIONS), (values["inputs"], OUTSIDE_INPUTS)):
            for name in names:
                if place[name] is None:
                    del place[name]
        return values

    def _present(self) -> list[Heading]:
        return [heading for name, heading in HEADINGS.items() if getattr(self, name)]

    @property
    def advises(self) -> bool:
        """Whether it has a harvest strategy of any kind."""
        return any(heading.advises for heading in self._present())

    def code_files(self) -> list[str]:
        """The study's own Python files that its settings name."""
        sections = (getattr(self, heading.name) for heading in self._present())
        return [name for own in sections if isinstance(own, Section) for name in own.code_files()]

    def without_draws(self) -> "Fishery":
        """For a repeat whose intervals are not shown, and would take most of its time."""
        changes = {k: v for heading in self._present() for k, v in heading.in_repeats.items()}
        return self.with_changes(changes) if changes else self

    def with_changes(self, changes: Mapping[str, Any]) -> "Fishery":
        """The calculation alone, without its reviews, with some dotted keys changed."""
        values = self.plain() | dict.fromkeys(PRESENTATION_SECTIONS)
        changed = Fishery.model_validate(overridden(values, changes))
        for name, value in changes.items():
            if value is None and name in HEADINGS and getattr(changed, name):
                raise ValueError(f'the stock model needs "{name}": change its settings instead')
        return changed

    def absent_sections(self, changes: Mapping[str, Any]) -> list[str]:
        """The sections that these dotted keys would change, and that the study lacks."""
        return [s for s in (key.partition(".")[0] for key in changes) if getattr(self, s) is None]

    @model_validator(mode="after")
    def _sections_agree(self) -> Self:
        for name, values in implied_sections(self).items():
            vars(self)[name] = HEADINGS[name].model.model_validate(values)
        for method in METHODS:
            for key, value in (method.defaults(self) if method.defaults else {}).items():
                name, *path = key.split(".")
                vars(self)[name] = _with_default(getattr(self, name), path, value)
        check_ties(self)
        return self


def _with_default(section: Section, path: list[str], value: Any) -> Section:
    """With the value at this path, unless the study gives its own."""
    name, *deeper = path
    if deeper:
        value = _with_default(getattr(section, name), deeper, value)
    elif name in section.model_fields_set:
        return section
    return section.model_copy(update={name: value})


def implied_sections(fishery: Fishery) -> dict[str, Mapping[str, Any]]:
    """The values of the sections that a fishery leaves out, and its methods supply."""
    return {
        name: values
        for method in METHODS
        for name, values in (method.implies(fishery) if method.implies else {}).items()
        if getattr(fishery, name) is None
    }


def check_ties(fishery: Fishery) -> None:
    """Raise ValueError, with every disagreement among the sections and inputs."""
    if faults := tie_faults(fishery):
        raise Faults(faults)


def tie_faults(fishery: Fishery, unsound: bool = False) -> list[Fault]:
    """`unsound` says that some of its settings are already known to be faulty."""
    found: list[Fault] = []
    for check in _checks(fishery):
        try:
            own = faults_of(check, fishery)
        except Exception:
            if not (found or unsound):  # otherwise it relied on what is already found wrong
                raise
            continue
        # One that validates a changed study repeats the faults of this one.
        found += [fault for fault in own if not any(str(old) in str(fault) for old in found)]
    return found


def _checks(fishery: Fishery) -> Iterator[Callable[[Fishery], None]]:
    yield _has_what_sections_build_on
    for method in sorted(METHODS, key=_place):
        if method.ties:
            yield method.ties
        for heading in method.headings:
            if isinstance(section := getattr(fishery, heading.name), Section):
                yield section.check_in


@all_at_once
def _has_what_sections_build_on(fishery: Fishery) -> Found:
    for heading in fishery._present():
        yield from needs(f'"{heading.name}"', fishery, *heading.needs)


def _place(method: Method) -> int:
    """So that a method's ties may rely on those of the stages before it."""
    return max((list(HEADINGS).index(heading.name) for heading in method.headings), default=0)


def type_at(key: str) -> Any:
    """The type of the setting with this dotted key."""
    annotation: Any = Fishery
    for name in key.split("."):
        annotation = models_in(annotation)[0].model_fields[name].annotation
    return annotation


def models_in(annotation: Any) -> list[type[BaseModel]]:
    """The classes of settings that a type is made of, without looking inside them."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for part in get_args(annotation) for model in models_in(part)]


def _require_known_settings() -> None:
    """A mistyped key would otherwise pass for a setting that a study has left out."""
    for step in STEPS.values():
        needed = [key for need in step.needs for key in need.split("|")]
        for key in filter(None, [*step.settings, *needed, *(read.when for read in step.reads)]):
            try:
                type_at(key)
            except (IndexError, KeyError):
                fault = f'{step.rule} names the unknown setting "{key}"'
                raise DeclarationError(step.package, fault) from None


_require_known_settings()
