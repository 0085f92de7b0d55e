"""Exceptions and warnings."""

import inspect
import warnings
from pathlib import Path


class Error(Exception):
    """The base of this package's exceptions."""


class ParseError(Error, ValueError):
    """A text that cannot be read. It prints with the marked line and a hint."""

    def __init__(self, report: str, message: str, hint: str, line: int, column: int) -> None:
        super().__init__(report, message, hint, line, column)
        self.message = message
        self.hint = hint
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return str(self.args[0]).removeprefix("error: ")


class UnknownError(Error):
    """A limit was reached, so what was asked for is not known."""


class NoEvidenceError(Error):
    """The answer has no such evidence, or it would be too large."""


class RejectedError(Error, ValueError):
    """A certificate is malformed, or does not show what it should."""


class InternalError(Error):
    """The solver has met a bug of its own, and gives no answer rather than a wrong one."""


class FormulaWarning(UserWarning):
    """A formula may not mean what its author meant."""


class LimitWarning(UserWarning):
    """A limit was reached, so a result is right but may not be the best."""


def warn(warning: Warning) -> None:
    """Warn at the place where this package was called."""
    package, frame, level = Path(__file__).parent, inspect.currentframe(), 1
    while frame and Path(frame.f_code.co_filename).parent == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
