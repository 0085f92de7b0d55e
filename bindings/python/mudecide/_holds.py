"""Model checking: does a formula hold in a given system?"""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from . import _display, _native
from ._errors import FormulaWarning, UnknownError, warn
from ._evidence import Format, Model
from ._formula import FormulaLike, content_of, read
from ._options import Options, Settings
from ._outcome import Result, Verdict

if TYPE_CHECKING:
    from typing_extensions import Unpack


class TransitionSystem:
    """A system that is read once: Aldebaran or a model's JSON, as text or a file, or a `Model`."""

    def __init__(self, source: str | os.PathLike[str] | Model) -> None:
        given = source.to_json() if isinstance(source, Model) else source
        self._native = _native.TransitionSystem(*content_of(given, "system"))

    def __repr__(self) -> str:
        states, transitions = self._native.state_count, self._native.transition_count
        return f"<TransitionSystem states={states} transitions={transitions}>"


SystemLike: TypeAlias = str | os.PathLike[str] | Model | TransitionSystem


class Step(NamedTuple):
    """A transition, with the system's numbers for its states."""

    source: int
    action: str | None
    target: int


class Counterexample:
    """Why a formula fails: a path, a lasso, or where neither is enough a part of the system."""

    def __init__(self, native: _native.Counterexample) -> None:
        self._native = native

    @property
    def is_run(self) -> bool:
        """Whether it is a path or a lasso."""
        return self._native.is_run

    @property
    def steps(self) -> tuple[Step, ...]:
        """The transitions; of a run, in the order in which it takes them."""
        return tuple(map(Step._make, self._native.transitions()))

    @property
    def loop_start(self) -> int | None:
        """Of a lasso, how many steps come before the loop."""
        return self._native.loop_start

    def render(self, format: Format = "text") -> str:
        """A form to read, typeset or draw."""
        return self._native.render(format)

    def to_aldebaran(self) -> str:
        """The text of an `.aut` file."""
        return self._native.to_aldebaran()

    def __str__(self) -> str:
        return self.render().rstrip()

    def __repr__(self) -> str:
        return f"<{str(self).splitlines()[0]}>"

    def _repr_html_(self) -> str:
        return _display.figure(self._native.to_svg(), str(self))


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Evaluation(Result):
    """The answer to `holds`."""

    _evidence: Counterexample | None = None

    @property
    def counterexample(self) -> Counterexample | None:
        """Why the formula fails, or `None` if it holds. Unknown, it raises."""
        self._require_answer()
        return self._evidence

    def __repr__(self) -> str:
        return f"<{self}, by {self._evidence!r}>" if self._evidence else f"<{self}>"

    def _repr_html_(self) -> str:
        shown = self._evidence._repr_html_() if self._evidence else ""
        return _display.headline(str(self)) + shown


def holds(system: SystemLike, formula: FormulaLike, **options: Unpack[Options]) -> Evaluation:
    """Is the formula true in the initial state? In linear time: on every path from there?

    The checker has no part in this answer, so `verify` changes nothing.
    """
    settings = Settings.of(options)
    asked = read(formula, settings)
    if not isinstance(system, TransitionSystem):
        system = TransitionSystem(system)
    try:
        counterexample, warnings = system._native.refute(asked._native, settings)
    except UnknownError as limit:
        return Evaluation(Verdict.UNKNOWN, reason=str(limit))
    for warning in warnings:
        warn(FormulaWarning(warning))
    if counterexample is None:
        return Evaluation(Verdict.HOLDS)
    return Evaluation(Verdict.FAILS, _evidence=Counterexample(counterexample))
