"""Assertions for test suites. An unknown answer fails each of them."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from operator import methodcaller
from typing import TYPE_CHECKING

from ._audit import audit
from ._evidence import Question
from ._formula import FormulaLike
from ._holds import SystemLike, holds
from ._options import Options, Settings
from ._outcome import Result, Verdict
from ._questions import ask

if TYPE_CHECKING:
    from typing_extensions import Unpack

# pytest and unittest leave this module out of the traceback of a failure.
__tracebackhide__ = methodcaller("errisinstance", AssertionError)
__unittest = True


def assert_valid(formula: FormulaLike, message: str = "", **options: Unpack[Options]) -> None:
    """Assert that a formula is valid. A failure shows a countermodel."""
    _expect("valid", Verdict.VALID, [formula], message, options)


def assert_invalid(formula: FormulaLike, message: str = "", **options: Unpack[Options]) -> None:
    """Assert that a formula has a countermodel."""
    _expect("valid", Verdict.INVALID, [formula], message, options)


def assert_satisfiable(formula: FormulaLike, message: str = "", **options: Unpack[Options]) -> None:
    """Assert that a formula has a model."""
    _expect("sat", Verdict.SATISFIABLE, [formula], message, options)


def assert_unsatisfiable(
    formula: FormulaLike, message: str = "", **options: Unpack[Options]
) -> None:
    """Assert that a formula has no model. A failure shows one."""
    _expect("sat", Verdict.UNSATISFIABLE, [formula], message, options)


def assert_entails(
    first: FormulaLike, second: FormulaLike, message: str = "", **options: Unpack[Options]
) -> None:
    """Assert that the second formula is true wherever the first is, or show a countermodel."""
    _expect("entails", Verdict.VALID, [first, second], message, options)


def assert_equivalent(
    first: FormulaLike, second: FormulaLike, message: str = "", **options: Unpack[Options]
) -> None:
    """Assert that two formulas are true in the same states. A failure shows a countermodel."""
    _expect("equiv", Verdict.VALID, [first, second], message, options)


def assert_holds(
    system: SystemLike, formula: FormulaLike, message: str = "", **options: Unpack[Options]
) -> None:
    """Assert that a formula holds in a system. A failure shows a counterexample."""
    evaluation = holds(system, formula, **options)
    _require_answer(evaluation, message, [formula])
    if not evaluation:
        raise _failure(message, "the formula fails", [formula], evaluation.counterexample)


def assert_clean(requirements: FormulaLike, message: str = "", **options: Unpack[Options]) -> None:
    """Assert that an audit finds nothing. A failure shows the findings."""
    result = audit(requirements, **options)
    _require_answer(result, message, [])
    if not result:
        raise _failure(message, str(result), [])


def _require_answer(result: Result, message: str, operands: Sequence[FormulaLike]) -> None:
    if result.verdict is Verdict.UNKNOWN:
        raise _failure(message, f"the answer is unknown: {result.reason}", operands)


def _expect(
    question: Question,
    expected: Verdict,
    operands: Sequence[FormulaLike],
    message: str,
    options: Options,
) -> None:
    outcome = ask(question, operands, replace(Settings.of(options), verify=True))
    if outcome.verdict is expected:
        return
    _require_answer(outcome, message, operands)
    finding = {
        "entails": "the first formula does not entail the second",
        "equiv": "the formulas are not equivalent",
    }.get(question, f"the formula is {outcome.verdict.lower()}")
    raise _failure(message, finding, operands, outcome.model)


def _failure(
    message: str, finding: str, operands: Sequence[FormulaLike], evidence: object = None
) -> AssertionError:
    lines = [f"{message}: {finding}" if message else finding]
    lines += [textwrap.indent(str(operand).rstrip(), "    ") for operand in operands]
    return AssertionError("\n".join(lines if evidence is None else [*lines, str(evidence)]))
