"""Satisfiability and validity in the modal μ-calculus, CTL, LTL and PDL, with checked evidence.

>>> import mudecide
>>> mudecide.valid("G F ready -> F G ready", logic="ltl").verdict
Verdict.INVALID
>>> mudecide.assert_entails("[a*]p", "[a][a]p")
"""

from ._assertions import (
    assert_clean,
    assert_holds,
    assert_entails,
    assert_equivalent,
    assert_invalid,
    assert_satisfiable,
    assert_unsatisfiable,
    assert_valid,
)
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
from ._audit import Audit, Finding, Requirement, audit
from ._holds import Counterexample, Evaluation, Step, SystemLike, TransitionSystem, holds
from ._incremental import Answer, Assumption, Incremental
from ._native import VERSION as _VERSION
from ._options import Options
from ._outcome import Outcome, Verdict
from ._questions import Claim, check, entails, equiv, sat, valid

__version__ = _VERSION

__all__ = [
    "assert_clean",
    "assert_holds",
    "Audit",
    "Finding",
    "Requirement",
    "audit",
    "Counterexample",
    "Evaluation",
    "Step",
    "SystemLike",
    "TransitionSystem",
    "holds",
    "Answer",
    "Assumption",
    "Incremental",
    "Certificate",
    "Claim",
    "Error",
    "Formula",
    "FormulaLike",
    "FormulaWarning",
    "InternalError",
    "LimitWarning",
    "Model",
    "NoEvidenceError",
    "Options",
    "Outcome",
    "ParseError",
    "RejectedError",
    "State",
    "Transition",
    "UnknownError",
    "Verdict",
    "Word",
    "assert_entails",
    "assert_equivalent",
    "assert_invalid",
    "assert_satisfiable",
    "assert_unsatisfiable",
    "assert_valid",
    "check",
    "entails",
    "equiv",
    "sat",
    "valid",
]

# Tracebacks name an exception as it is imported.
for _kind in (Error, *Error.__subclasses__()):
    _kind.__module__ = __name__
