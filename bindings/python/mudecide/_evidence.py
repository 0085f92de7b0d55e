"""Models, proofs and refutations."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from . import _display, _native

Question: TypeAlias = Literal["sat", "valid", "entails", "equiv"]
Format: TypeAlias = Literal["text", "latex", "dot", "html"]


class Certificate:
    """Evidence for an answer: a `Model`, a BT proof or a compact refutation."""

    def __init__(self, native: _native.Certificate) -> None:
        self._native = native

    @staticmethod
    def from_json(text: str | bytes) -> Certificate:
        """Read evidence, or raise `RejectedError`. What it shows is for `check` to say."""
        return wrap(_native.Certificate(text.encode() if isinstance(text, str) else text))

    @staticmethod
    def load(path: str | os.PathLike[str]) -> Certificate:
        """Read a file that `save` or the command has written."""
        return Certificate.from_json(Path(path).read_bytes())

    @property
    def question(self) -> Question:
        """The question that it answers."""
        return self._native.question

    def to_json(self) -> str:
        """The text of its file."""
        return self._native.to_json()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write its file, which is then whole or as it was before."""
        self._native.save(path)

    def render(self, format: Format = "text", system: Literal["bt", "nw"] = "bt") -> str:
        """A form to read, typeset or draw."""
        return self._native.render(format, system)

    def __str__(self) -> str:
        return self.render().rstrip()

    def __repr__(self) -> str:
        return f"<{self._title}>"

    def __reduce__(self) -> tuple[Callable[[str], Certificate], tuple[str]]:
        return Certificate.from_json, (self.to_json(),)

    @cached_property
    def _title(self) -> str:
        return self.render().partition("\n")[0]

    def _repr_html_(self) -> str:
        return _display.frame(self._title, self.render("html"))


class Transition(NamedTuple):
    """A step to the state with the number `target`. `None` is an action that has no name."""

    action: str | None
    target: int


class State(NamedTuple):
    """The propositions that are true in a state, and the steps from it."""

    propositions: frozenset[str]
    transitions: tuple[Transition, ...]


class Word(NamedTuple):
    """The letters of `stem`, and then those of `loop` for ever. A finite word has no loop."""

    stem: tuple[frozenset[str], ...]
    loop: tuple[frozenset[str], ...]


class Model(Certificate):
    """A finite labelled transition system: a model or a countermodel."""

    @cached_property
    def states(self) -> tuple[State, ...]:
        """The states, by their numbers."""
        return tuple(
            State(frozenset(propositions), tuple(map(Transition._make, transitions)))
            for propositions, transitions in self._native.states()
        )

    @property
    def initial(self) -> int:
        """The number of the state in which the formula is evaluated."""
        return self._native.initial()

    @cached_property
    def word(self) -> Word | None:
        """The word that it stands for, in a linear-time logic."""
        if not self._native.is_word:
            return None
        path: dict[int, frozenset[str]] = {}
        at = self.initial
        while at not in path:
            path[at], transitions = self.states[at]
            if not transitions:
                return Word(tuple(path.values()), ())
            at = transitions[0].target
        letters, stem = tuple(path.values()), list(path).index(at)
        return Word(letters[:stem], letters[stem:])

    def to_svg(self) -> str | None:
        """Its picture, unless it is too large to draw."""
        return self._native.to_svg()

    def to_aldebaran(self) -> str:
        """The text of an `.aut` file, for mCRL2 and CADP."""
        return self._native.to_aldebaran()

    def __repr__(self) -> str:
        title, *lines = str(self).splitlines()
        return f"<{title}: {lines[0]}>" if self.word and len(lines[0]) < 200 else f"<{title}>"

    def _repr_html_(self) -> str:
        return _display.figure(self.to_svg(), str(self))


def wrap(native: _native.Certificate) -> Certificate:
    return Model(native) if native.is_model else Certificate(native)
