"""How settings that disagree are reported: all at once, each with what would mend it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import wraps
from typing import Any, ParamSpec

Given = ParamSpec("Given")


class Fault(ValueError):
    """A disagreement among the settings.

    `lacks` are the dotted keys to add. A mapping gives their values too, where those are known.
    """

    def __init__(self, message: str, *lacks: str | Mapping[str, Any]) -> None:
        super().__init__(message)
        self.lacks: dict[str, Any] = {}
        for lack in lacks:
            self.lacks |= {lack: None} if isinstance(lack, str) else lack


class Faults(ValueError):
    """Several at once."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__("\n".join(map(str, self.faults)))


Found = Iterator[Fault | str]


def faults_in(error: ValueError) -> list[Fault]:
    if isinstance(error, Faults):
        return error.faults
    return [error if isinstance(error, Fault) else Fault(str(error))]


def faults_of(check: Callable[..., None], *given: Any) -> list[Fault]:
    """What a check raises."""
    try:
        check(*given)
    except ValueError as error:
        return faults_in(error)
    return []


def all_at_once(find: Callable[Given, Found]) -> Callable[Given, None]:
    """Turn a function that yields each fault into a check that raises them together."""

    @wraps(find)
    def check(*given: Given.args, **named: Given.kwargs) -> None:
        found: list[Fault] = []
        try:
            for fault in find(*given, **named):
                found.append(Fault(fault) if isinstance(fault, str) else fault)
        except ValueError as error:
            found += faults_in(error)
        except Exception:
            if not found:  # otherwise it relied on what it had just found wrong
                raise
        if found:
            raise Faults(found)

    return check


def needs(who: str, settings: Any, *keys: str) -> Found:
    """A fault if the settings lack any of these sections or dotted keys."""
    for key in keys:
        value = settings
        for name in key.split("."):
            value = value and getattr(value, name)
        if not value:
            yield Fault(f"{who} needs " + (key if "." in key else f'the section "{key}"'), key)


def together(message: str, given: Mapping[str, Any]) -> Found:
    """A fault if only some of these dotted keys have a value."""
    if (lacking := [key for key, value in given.items() if not value]) and any(given.values()):
        yield Fault(message, *lacking)
