from pathlib import Path

import pytest


@pytest.fixture
def root():
    return Path(__file__).parents[3]


@pytest.fixture
def hard():
    """A counter of 40 bits in LTL. No model of it has fewer than 2**40 states."""
    bits = [f"b{i}" for i in range(40)]
    carries = (" & ".join(["true", *bits[:i]]) for i in range(len(bits)))
    steps = zip(bits, carries, strict=True)
    return " & ".join(f"G ((X {bit}) <-> ({bit} <-> !({carry})))" for bit, carry in steps)
