"""The keyword arguments that the questions share."""

from dataclasses import dataclass, fields
from typing import TypedDict


class Reading(TypedDict, total=False):
    """How text and files are read."""

    logic: str | None
    """`mu`, `ctl`, `ctlstar`, `ltl`, `ltlf`, `ltmu`, `mcf`, `hoa` or `lwb`."""
    dialect: str | None
    """Precedence and spellings as in `spot`, `spin`, `smv` or `mlsolver`."""
    conjoin: bool
    """Each line is a formula, and the text stands for their conjunction."""


class Options(Reading, total=False):
    """How formulas are read and decided."""

    timeout: float | None
    """Seconds for solving and checking."""
    memory: int | None
    """Bytes that the whole process may hold."""
    threads: int
    """How many methods run side by side."""
    verify: bool
    """Whether an answer counts only when the checker has accepted its evidence."""


@dataclass(frozen=True)
class Settings:
    """`Options`, complete and checked."""

    logic: str | None = None
    dialect: str | None = None
    conjoin: bool = False
    timeout: float | None = None
    memory: int | None = None
    threads: int = 1
    verify: bool = True

    @classmethod
    def of(cls, options: Reading | Options) -> "Settings":
        known = [field.name for field in fields(cls)]
        for name in sorted(options.keys() - known):
            raise TypeError(f"there is no option {name!r}: use {', '.join(known)}")
        return cls(**options)

    def __post_init__(self) -> None:
        if self.timeout is not None:
            _require("timeout", self.timeout, "a number of seconds", (int, float), least=0)
        if self.memory is not None:
            _require("memory", self.memory, "a whole number of bytes", (int,), least=1)
        _require("threads", self.threads, "a whole number", (int,), least=1)


def _require(name: str, value: float, what: str, types: tuple[type, ...], least: int) -> None:
    message = f"{name} must be {what}, at least {least}, not {value!r}"
    if not isinstance(value, types):
        raise TypeError(message)
    if not value >= least:
        raise ValueError(message)
