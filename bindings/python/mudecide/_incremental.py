"""Many questions about the same formulas."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from . import _native
from ._errors import InternalError, LimitWarning, UnknownError, warn
from ._formula import FormulaLike, read
from ._options import Options, Settings
from ._outcome import Outcome, Verdict, decided

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, repr=False)
class Assumption:
    """A formula of an `Incremental` solver, or with `~` its negation."""

    name: str = field(compare=False)
    """Its `let` name, or else its text."""
    is_negated: bool
    _native: _native.Assumption

    def __invert__(self) -> Assumption:
        return Assumption(self.name, not self.is_negated, ~self._native)

    def __repr__(self) -> str:
        return f"{'~' * self.is_negated}Assumption({self.name!r})"


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Answer(Outcome):
    """An outcome of an `Incremental` solver. If there is no model, its evidence is for the core."""

    _core: tuple[Assumption, ...] = ()

    @property
    def core(self) -> tuple[Assumption, ...]:
        """Given assumptions that suffice for `UNSATISFIABLE` or `VALID`. Unknown, it raises."""
        self._require_answer()
        return self._core


class Incremental:
    """A solver that holds formulas, answers questions about any of them, and keeps what it learns.

    The options hold for each formula and each question. It pays to add the formulas first.
    """

    def __init__(self, **options: Unpack[Options]) -> None:
        self._settings = Settings.of(options)
        self._native = _native.Incremental()

    def add(self, formula: FormulaLike) -> Assumption:
        """Add a formula. It counts only for the questions that assume it."""
        added = read(formula, self._settings)
        return Assumption(str(added), False, self._native.add(added._native))

    def add_conjuncts(self, formula: FormulaLike) -> list[Assumption]:
        """Add each top-level conjunct as a formula of its own."""
        added = self._native.add_conjuncts(read(formula, self._settings)._native)
        return [Assumption(name, False, native) for native, name in added]

    def sat(self, assumptions: Iterable[Assumption]) -> Answer:
        """Do the assumptions have a common model?"""
        return self._ask(list(assumptions), None)

    def entails(self, premises: Iterable[Assumption], conclusion: Assumption) -> Answer:
        """Is the conclusion true wherever all premises are?"""
        return self._ask(list(premises), _unwrap(conclusion))

    def conflict(self, assumptions: Iterable[Assumption]) -> tuple[Assumption, ...] | None:
        """A minimal set of the assumptions without a common model, or `None` if they have one."""
        given = list(assumptions)
        found = self._native.conflict(list(map(_unwrap, given)), self._settings)
        places, reason = found or (range(len(given)), None)
        members = tuple(given[place] for place in places)
        if self._settings.verify and bool(self.sat(members)) != (found is None):
            raise InternalError("the checker contradicts the conflict, by a bug in mudecide")
        if reason:
            warn(LimitWarning(f"the conflict may not be minimal: {reason}"))
        return members if found else None

    def _ask(self, given: list[Assumption], conclusion: _native.Assumption | None) -> Answer:
        settings, premises = self._settings, list(map(_unwrap, given))
        try:
            problem, decision, core = self._native.ask(
                premises, conclusion, settings, settings.verify
            )
        except UnknownError as limit:
            return Answer(Verdict.UNKNOWN, reason=str(limit), _settings=settings)
        answer, members = decided(Answer, problem, decision, settings), set(core)
        return replace(answer, _core=tuple(it for it in given if it._native in members))


def _unwrap(assumption: Assumption) -> _native.Assumption:
    if not isinstance(assumption, Assumption):
        raise TypeError(f"an assumption comes from `add`, and {assumption!r} does not")
    return assumption._native
