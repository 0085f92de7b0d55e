"""Formulas, from text and from files."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from . import _native
from ._errors import FormulaWarning, warn
from ._options import Reading, Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Formula:
    """A formula that is read once, to be used many times.

    A `str` is the formula itself, and a `pathlib.Path` names a file. Without `logic`, a file's
    extension decides, and the default is the modal μ-calculus.
    """

    def __init__(self, source: str | os.PathLike[str], **reading: Unpack[Reading]) -> None:
        settings = Settings.of(reading)
        name, content = content_of(source, "formula")
        self._native = _native.Formula(
            name, content, settings.logic, settings.dialect, settings.conjoin
        )
        for warning in self._native.warnings:
            warn(FormulaWarning(warning.removeprefix("warning: ")))

    @property
    def logic(self) -> str:
        """The language in which it was read."""
        return self._native.logic

    def __str__(self) -> str:
        return self._native.text

    def __repr__(self) -> str:
        return f"Formula({str(self)!r}, logic={self.logic!r})"


FormulaLike: TypeAlias = str | os.PathLike[str] | Formula


def content_of(source: str | os.PathLike[str], noun: str) -> tuple[str, bytes]:
    """The name that messages give a text or a file, and its bytes."""
    if isinstance(source, str):
        return f"<{noun}>", source.encode(errors="surrogatepass")
    if isinstance(source, os.PathLike):
        return os.fsencode(source).decode(errors="replace"), Path(source).read_bytes()
    raise TypeError(f"a {noun} is given as a str or a Path, not as {type(source).__name__}")


def read(given: FormulaLike, settings: Settings) -> Formula:
    if isinstance(given, Formula):
        return given
    return Formula(given, logic=settings.logic, dialect=settings.dialect, conjoin=settings.conjoin)


def read_together(operands: Sequence[FormulaLike], settings: Settings) -> list[Formula]:
    """Read the operands of one question. Text beside a file or a `Formula` is in its language."""
    partly = [it if isinstance(it, str) else read(it, settings) for it in operands]
    beside = (it.logic for it in partly if isinstance(it, Formula) and it.logic != "lwb")
    if settings.logic is None and (logic := next(beside, None)):
        settings = replace(settings, logic="ltl" if logic == "hoa" else logic)
    return [read(it, settings) for it in partly]
