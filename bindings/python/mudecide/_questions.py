"""The four questions, and checking the evidence for an answer."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _native
from ._errors import RejectedError
from ._evidence import Certificate, Question
from ._formula import FormulaLike, read_together
from ._options import Options, Reading, Settings
from ._outcome import Outcome, Verdict, decide

if TYPE_CHECKING:
    from typing_extensions import Unpack


def sat(formula: FormulaLike, **options: Unpack[Options]) -> Outcome:
    """Is the formula true in some state of some model? `Options` lists the keywords."""
    return ask("sat", [formula], Settings.of(options))


def valid(formula: FormulaLike, **options: Unpack[Options]) -> Outcome:
    """Is the formula true in every state of every model? `Options` lists the keywords."""
    return ask("valid", [formula], Settings.of(options))


def entails(first: FormulaLike, second: FormulaLike, **options: Unpack[Options]) -> Outcome:
    """Is the second formula true wherever the first is? `Options` lists the keywords."""
    return ask("entails", [first, second], Settings.of(options))


def equiv(first: FormulaLike, second: FormulaLike, **options: Unpack[Options]) -> Outcome:
    """Are the formulas true in the same states? `Options` lists the keywords."""
    return ask("equiv", [first, second], Settings.of(options))


@dataclass(frozen=True)
class Claim:
    """What an accepted certificate shows."""

    verdict: Verdict
    sentence: str

    def __str__(self) -> str:
        return self.sentence


def check(
    certificate: Certificate | str | os.PathLike[str],
    *formulas: FormulaLike,
    expect: Verdict | str | None = None,
    **reading: Unpack[Reading],
) -> Claim:
    """Verify evidence about formulas without the solver, or raise `RejectedError`.

    A `str` is the JSON itself, and a `pathlib.Path` names a file. With `expect`, evidence for any
    other verdict is rejected.
    """
    if isinstance(certificate, os.PathLike):
        certificate = Certificate.load(certificate)
    elif not isinstance(certificate, Certificate):
        certificate = Certificate.from_json(certificate)
    problem = _problem(certificate.question, formulas, Settings.of(reading))
    word, sentence = problem.check(certificate._native)
    if expect is not None and Verdict(expect.upper()) != word:
        raise RejectedError(f"{expect.upper()} was expected, but {sentence}")
    return Claim(Verdict(word), sentence)


def ask(question: Question, operands: Sequence[FormulaLike], settings: Settings) -> Outcome:
    return decide(_problem(question, operands, settings), settings)


def _problem(
    question: Question, operands: Sequence[FormulaLike], settings: Settings
) -> _native.Problem:
    return _native.Problem(question, [it._native for it in read_together(operands, settings)])
