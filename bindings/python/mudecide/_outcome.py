"""What comes of a question."""

from __future__ import annotations

import enum
from dataclasses import dataclass, field, replace
from typing import TypeVar

from . import _display, _native
from ._errors import LimitWarning, NoEvidenceError, UnknownError, warn
from ._evidence import Certificate, Model, wrap
from ._options import Settings


class Verdict(str, enum.Enum):
    """An answer. It equals the word that the command prints, and is true if it says yes."""

    SATISFIABLE = "SATISFIABLE"
    UNSATISFIABLE = "UNSATISFIABLE"
    VALID = "VALID"
    INVALID = "INVALID"
    HOLDS = "HOLDS"
    FAILS = "FAILS"
    CLEAN = "CLEAN"
    FINDINGS = "FINDINGS"
    UNKNOWN = "UNKNOWN"

    def __bool__(self) -> bool:
        if self is Verdict.UNKNOWN:
            raise UnknownError("an unknown answer is neither true nor false")
        return self in (Verdict.SATISFIABLE, Verdict.VALID, Verdict.HOLDS, Verdict.CLEAN)

    def __str__(self) -> str:
        return self.value

    def __repr__(self) -> str:
        return f"Verdict.{self.name}"


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """True or false as its verdict is. If that is unknown, `bool` raises `UnknownError`."""

    verdict: Verdict
    reason: str | None = field(default=None, kw_only=True)
    """The limit that was reached, if any."""

    def __bool__(self) -> bool:
        self._require_answer()
        return bool(self.verdict)

    def __str__(self) -> str:
        return Result._headline(self)

    def _headline(self) -> str:
        return f"{self.verdict}: {self.reason}" if self.reason else str(self.verdict)

    def _require_answer(self) -> None:
        if self.verdict is Verdict.UNKNOWN:
            raise UnknownError(f"the answer is unknown: {self.reason}")


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Outcome(Result):
    """The answer to `sat`, `valid`, `entails` or `equiv`, with its evidence."""

    verified: bool = False
    """Whether the checker has accepted the evidence for the verdict."""
    _problem: _native.Problem | None = None
    _settings: Settings
    _evidence: Certificate | None = None

    @property
    def model(self) -> Model | None:
        """The model or countermodel, or `None` if there is none. Unknown, it raises."""
        self._require_answer()
        return self._evidence if isinstance(self._evidence, Model) else None

    def certificate(self) -> Certificate:
        """The cheapest evidence for either answer: the model, or a compact refutation."""
        if self._evidence is not None:
            return self._evidence
        return decide(self._decided(), replace(self._settings, verify=True)).certificate()

    def proof(self, *, timeout: float | None = None) -> Certificate:
        """A checked BT proof of a valid formula, or of the negation of an unsatisfiable one.

        It has the question's time limit anew, unless `timeout` gives another.
        """
        if self.model is not None:
            raise NoEvidenceError(f"the answer {self.verdict} has a model, and no proof")
        return wrap(self._decided().proof(self._within(timeout)))

    def smallest_model(self, *, timeout: float | None = None) -> Model:
        """A checked model with the fewest states, or at a limit the smallest found, with a warning.

        It has the question's time limit anew, unless `timeout` gives another.
        """
        if self.model is None:
            raise NoEvidenceError(f"the answer {self.verdict} has a proof, and no model")
        model, reason = self._decided().smallest_model(self._within(timeout))
        if reason:
            warn(LimitWarning(f"the model may not be the smallest: {reason}"))
        return Model(model)

    def _within(self, timeout: float | None) -> Settings:
        return self._settings if timeout is None else replace(self._settings, timeout=timeout)

    def _decided(self) -> _native.Problem:
        self._require_answer()
        assert self._problem is not None
        return self._problem

    def _headline(self) -> str:
        return f"{self.verdict}, checked" if self.verified else super()._headline()

    def __repr__(self) -> str:
        model = f", by {self._evidence!r}" if isinstance(self._evidence, Model) else ""
        return f"<{self._headline()}{model}>"

    def _repr_html_(self) -> str:
        model = self._evidence._repr_html_() if isinstance(self._evidence, Model) else ""
        return _display.headline(self._headline()) + model


Kind = TypeVar("Kind", bound=Outcome)


def decided(
    kind: type[Kind],
    problem: _native.Problem,
    decision: tuple[str, _native.Certificate | None],
    settings: Settings,
) -> Kind:
    word, evidence = decision
    return kind(
        Verdict(word),
        verified=settings.verify,
        _problem=problem,
        _settings=settings,
        _evidence=None if evidence is None else wrap(evidence),
    )


def decide(problem: _native.Problem, settings: Settings) -> Outcome:
    try:
        decision = problem.decide(settings, settings.verify)
    except UnknownError as limit:
        return Outcome(Verdict.UNKNOWN, reason=str(limit), _settings=settings)
    return decided(Outcome, problem, decision, settings)
