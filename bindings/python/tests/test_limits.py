import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import mudecide
from mudecide import UnknownError, Verdict


@pytest.mark.parametrize(
    ("limit", "word"), [({"timeout": 0.1}, "time"), ({"memory": 1 << 20}, "memory")]
)
def test_unknown_is_neither_true_nor_false(hard, limit, word):
    outcome = mudecide.sat(hard, logic="ltl", **limit)
    assert outcome.verdict is Verdict.UNKNOWN
    assert not outcome.verified
    assert repr(outcome) == f"<UNKNOWN: the {word} limit was reached>"
    uses = [lambda: not outcome, lambda: not outcome.verdict, lambda: outcome.model]
    for use in [*uses, outcome.certificate, outcome.proof, outcome.smallest_model]:
        with pytest.raises(UnknownError):
            use()


def test_a_limit_on_a_proof_leaves_the_outcome_usable():
    outcome = mudecide.valid("[a*]p -> [a][a]p", timeout=float("inf"))
    with pytest.raises(UnknownError, match="time"):
        outcome.proof(timeout=0)
    assert mudecide.check(outcome.proof(), "[a*]p -> [a][a]p").verdict is Verdict.VALID


def test_ctrl_c_stops_the_solver_which_does_not_hold_the_lock(hard):
    formula = mudecide.Formula(hard, logic="ltl")
    # Without a time limit this ends only if the timer's thread runs while the solver does.
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        mudecide.sat(formula)
    signal.signal(signal.SIGINT, previous)
    assert any(is_idle() for _ in range(100))
    assert mudecide.sat("p")


def is_idle():
    before = time.process_time()
    time.sleep(0.2)
    return time.process_time() - before < 0.002


def test_threads_share_a_formula():
    premise = mudecide.Formula("[a][a][a]p")
    with ThreadPoolExecutor(4) as pool:
        outcomes = pool.map(
            lambda n: mudecide.entails(premise, "[a]" * n + "p", threads=2), range(8)
        )
        assert [bool(outcome) for outcome in outcomes] == [n == 3 for n in range(8)]
