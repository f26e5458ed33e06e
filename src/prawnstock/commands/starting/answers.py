"""What the user is asked, and where the answers come from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from prawnstock.engine.settings.blanks import blank
from prawnstock.engine.wording import listed, quoted
from prawnstock.errors import PrawnstockError

MOST_CHOICES_SHOWN = 12


@dataclass(frozen=True)
class Question:
    """Something that the file does not say."""

    key: str
    text: str
    choices: Sequence[str] = ()
    """The likely answers. With none, any text is one."""
    also: Sequence[str] = ()
    """Other answers that are allowed."""
    several: bool = False
    """Whether an answer may join several with +."""
    valid: Callable[[str], bool] | None = None
    """Tests an answer, if `choices` only describe one."""

    @property
    def offer(self) -> str:
        shown = [quoted(choice)[1:-1] for choice in self.choices[:MOST_CHOICES_SHOWN]]
        shown += ["another"] * (len(self.choices) > len(shown))
        return " or ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))

    @property
    def blank(self) -> str:
        return blank(self.offer)

    def understood(self, reply: str) -> list[str]:
        """The choices that a reply names, in their own spelling."""
        if self.valid(reply) if self.valid else not self.choices:
            return [reply]
        known = {choice.casefold(): choice for choice in (*self.also, *self.choices)}
        whole = reply.casefold() in known or not self.several
        parts = [part.strip().casefold() for part in ([reply] if whole else reply.split("+"))]
        if self.valid or not set(parts) <= set(known):
            raise PrawnstockError(
                f"{quoted(reply)} is no answer for {self.key}. Give {self.offer}."
            )
        return [known[part] for part in dict.fromkeys(parts)]


class Answers:
    """Those given beforehand as KEY=VALUE, and then whatever `prompt` brings back."""

    def __init__(
        self,
        given: Sequence[str] = (),
        prompt: Callable[[str], str] | None = None,
        tell: Callable[[str], None] = print,
        at_terminal: bool = False,
    ) -> None:
        self._given: dict[str, str] = {}
        self._keys: dict[str, None] = {}
        self._prompt, self.tell, self.at_terminal = prompt, tell, at_terminal
        self.open: list[Question] = []
        """Those that were asked, and not answered."""
        for pair in given:
            self.add(pair)

    def add(self, pair: str) -> None:
        key, _, value = (part.strip() for part in pair.partition("="))
        if not (key and value):
            raise PrawnstockError(f"{quoted(pair)} is not KEY=VALUE, such as mass_unit=kg.")
        self._given[key] = value

    def given(self, question: Question) -> list[str]:
        """The answer, if it was volunteered."""
        self._keys[question.key] = None
        reply = self._given.get(question.key)
        return question.understood(reply) if reply else []

    def ask(self, question: Question) -> list[str]:
        """Empty if there is no answer. Only at a terminal is a wrong one asked for again."""
        if answer := self.given(question):
            return answer
        offer = f" [{question.offer}]" if question.choices else ""
        while reply := self.reply(f"{question.text}\n  {question.key}{offer}: "):
            try:
                return question.understood(reply)
            except PrawnstockError as error:
                if not self.at_terminal:
                    raise
                self.tell(str(error))
        self.open.append(question)
        return []

    def one(self, question: Question, unclear: bool = True) -> str | None:
        """A single answer, which is asked for only if the matter is unclear."""
        return next(iter(self.ask(question) if unclear else self.given(question)), None)

    def reply(self, text: str) -> str:
        return self._prompt(text).strip() if self._prompt else ""

    def require_all_used(self) -> None:
        """A mistyped key would otherwise pass for an answer."""
        if unused := [key for key in self._given if key not in self._keys]:
            raise PrawnstockError(
                f"--answer {unused[0]} has no use with this file and the other answers. "
                f"These have: {listed(self._keys)}."
            )
