"""Satisfiability and validity in the modal μ-calculus, CTL, LTL and PDL, with checked evidence.

>>> import mudecide
>>> mudecide.valid("G F ready -> F G ready", logic="ltl").verdict
Verdict.INVALID
>>> mudecide.assert_entails("[a*]p", "[a][a]p")
"""

from ._assertions import (
    assert_clean,
    assert_entails,
    assert_equivalent,
    assert_holds,
    assert_invalid,
    assert_satisfiable,
    assert_unsatisfiable,
    assert_valid,
)
from ._audit import Audit, Finding, Requirement, audit
from ._errors import (
    Error,
    FormulaWarning,
    InternalError,
    LimitWarning,
    NoEvidenceError,
    ParseError,
    RejectedError,
    UnknownError,
)
from ._evidence import Certificate, Model, State, Transition, Word
from ._formula import Formula, FormulaLike
from ._holds import Counterexample, Evaluation, Step, SystemLike, TransitionSystem, holds
from ._incremental import Answer, Assumption, Incremental
from ._native import VERSION as _VERSION
from ._options import Options
from ._outcome import Outcome, Verdict
from ._questions import Claim, check, entails, equiv, sat, valid

__version__ = _VERSION

__all__ = [
    "Answer",
    "Assumption",
    "Audit",
    "Certificate",
    "Claim",
    "Counterexample",
    "Error",
    "Evaluation",
    "Finding",
    "Formula",
    "FormulaLike",
    "FormulaWarning",
    "Incremental",
    "InternalError",
    "LimitWarning",
    "Model",
    "NoEvidenceError",
    "Options",
    "Outcome",
    "ParseError",
    "RejectedError",
    "Requirement",
    "State",
    "Step",
    "SystemLike",
    "Transition",
    "TransitionSystem",
    "UnknownError",
    "Verdict",
    "Word",
    "assert_clean",
    "assert_entails",
    "assert_equivalent",
    "assert_holds",
    "assert_invalid",
    "assert_satisfiable",
    "assert_unsatisfiable",
    "assert_valid",
    "audit",
    "check",
    "entails",
    "equiv",
    "holds",
    "sat",
    "valid",
]

# Tracebacks name an exception as it is imported.
for _kind in (Error, *Error.__subclasses__()):
    _kind.__module__ = __name__
