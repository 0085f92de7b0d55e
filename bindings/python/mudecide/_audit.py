"""Finding flaws in a set of requirements."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from . import _display, _native
from ._errors import UnknownError
from ._evidence import Model
from ._formula import FormulaLike, read
from ._options import Options, Settings
from ._outcome import Result, Verdict

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Requirement:
    """A top-level conjunct, with its `let` name if it has one."""

    line: int
    name: str | None
    text: str


@dataclass(frozen=True, repr=False)
class Finding:
    """A flaw. It prints as a compiler's diagnostic does."""

    kind: Literal["conflict", "valid", "redundant", "vacuous"]
    message: str
    requirement: Requirement
    causes: tuple[Requirement, ...]
    """The other requirements that bring it about."""
    part: str | None
    """The part of the requirement that makes no difference, if it is about one."""
    _report: str

    @property
    def line(self) -> int:
        """The line on which the requirement starts."""
        return self.requirement.line

    def __str__(self) -> str:
        return self._report

    def __repr__(self) -> str:
        return f"<{self.kind}, line {self.line}: {self.message}>"


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Audit(Result):
    """The answer to `audit`. It is true if it is `CLEAN`, and prints as the command's report."""

    examples: dict[Requirement, Model | None] = field(default_factory=dict)
    """If they were asked for: a model that exercises each requirement, where there is one."""
    _findings: tuple[Finding, ...] = ()
    _report: str = ""

    @property
    def findings(self) -> tuple[Finding, ...]:
        """What was found; with a `reason`, there may be more. Unknown, it raises."""
        self._require_answer()
        return self._findings

    def __str__(self) -> str:
        return f"{self._headline()}\n{self._report}".rstrip()

    def __repr__(self) -> str:
        found = ", ".join(f"{it.kind} in line {it.line}" for it in self._findings)
        return f"<{self._headline()}{found and '; '}{found}>"

    def _repr_html_(self) -> str:
        return _display.headline(self._headline()) + _display.figure(None, self._report)


def audit(
    requirements: FormulaLike, *, examples: bool = False, **options: Unpack[Options]
) -> Audit:
    """Find the conjuncts of a formula that conflict, or are valid, redundant or vacuous."""
    settings = Settings.of(options)
    formula = read(requirements, settings)._native
    try:
        data, report, texts, reason = _native.audit(formula, settings, settings.verify, examples)
    except UnknownError as limit:
        return Audit(Verdict.UNKNOWN, reason=str(limit))
    whole = json.loads(data)
    return Audit(
        Verdict(whole["answer"]),
        reason=reason,
        examples={_requirement(it): _model(it["model"]) for it in whole.get("examples", [])},
        _findings=tuple(map(_finding, whole["findings"], texts)),
        _report=report,
    )


def _requirement(data: dict[str, Any]) -> Requirement:
    return Requirement(data["line"], data["name"], data["text"])


def _finding(data: dict[str, Any], report: str) -> Finding:
    causes, part = tuple(map(_requirement, data["causes"])), data.get("part", {}).get("text")
    return Finding(data["kind"], data["message"], _requirement(data), causes, part, report)


def _model(data: object) -> Model | None:
    return None if data is None else Model(_native.Certificate(json.dumps(data).encode()))
