import itertools

import pytest

import mudecide

FORMULAS = ["G (p -> X q)", "F p", "G !q", "G F r"]


@pytest.mark.parametrize("verify", [True, False])
def test_it_agrees_with_solving_each_question_alone(verify):
    solver = mudecide.Incremental(logic="ltl", verify=verify)
    added = [solver.add(text) for text in FORMULAS]

    def alone(assumptions):
        texts = (f"{'!' * it.is_negated}({it.name})" for it in assumptions)
        return bool(mudecide.sat(" & ".join(texts), logic="ltl"))

    for chosen in itertools.product(*([it, ~it] for it in added)):
        answer = solver.sat(chosen)
        assert (bool(answer), answer.verified) == (alone(chosen), verify)
        assert bool(solver.entails(chosen[1:], ~chosen[0])) is not bool(answer)
        if answer:
            assert answer.model.word
            assert solver.conflict(chosen) is None
        else:
            assert not alone(answer.core)
            assert "proof" in repr(answer.proof())


def test_conjuncts_have_their_names(root):
    solver = mudecide.Incremental()
    conflict = solver.conflict(solver.add_conjuncts(root / "examples/lift.mu"))
    assert [it.name for it in conflict] == ["can_be_called", "serves_calls", "alarm_any_time"]


def test_it_goes_on_after_a_limit(hard):
    solver = mudecide.Incremental(logic="ltl", memory=1)
    counter = solver.add(hard)
    for use in [lambda: solver.sat([counter]).core, lambda: solver.conflict([counter])]:
        with pytest.raises(mudecide.UnknownError, match="memory"):
            use()
    solver = mudecide.Incremental(logic="ltl", timeout=2)
    counter, easy = solver.add(hard), solver.add("p")
    assert solver.sat([counter]).verdict == "UNKNOWN"
    assert not solver.sat([easy, ~easy])


def test_misuse_raises():
    solver, other = mudecide.Incremental(), mudecide.Incremental()
    own, foreign = solver.add("<a>p"), other.add("p")
    with pytest.raises(ValueError, match="another solver"):
        solver.entails([own], foreign)
    with pytest.raises(TypeError, match="comes from `add`"):
        solver.sat(["p"])
    with pytest.raises(ValueError, match="linear-time"):
        solver.add(mudecide.Formula("F p", logic="ltl"))
    assert solver.sat([own])
