import pytest

import mudecide

MACHINE = "des (7, 3, 9)\n(7, coin, 1)\n(1, tea, 7)\n(1, jam, 2)\n"


def test_a_failure_has_the_systems_own_states():
    evaluation = mudecide.holds(MACHINE, "[true*]<true>true")
    assert not evaluation
    assert evaluation.counterexample.steps == ((7, "coin", 1), (1, "jam", 2))
    assert (evaluation.counterexample.is_run, evaluation.counterexample.loop_start) == (True, None)
    assert "s₇</text>" in evaluation._repr_html_()
    assert mudecide.holds(evaluation.counterexample.to_aldebaran(), "<coin><jam>true")


def test_each_way_to_give_a_system(tmp_path):
    model = mudecide.sat("<coin><tea>true").model
    (tmp_path / "machine.aut").write_text(MACHINE, encoding="utf-16")
    (tmp_path / "model.json").write_text(model.to_json(), encoding="utf-16")
    files = list(tmp_path.iterdir())
    for system in [MACHINE, mudecide.TransitionSystem(MACHINE), model, model.to_json(), *files]:
        evaluation = mudecide.holds(system, "<coin><tea>true")
        assert (evaluation.verdict, evaluation.counterexample) == ("HOLDS", None)


def test_bad_systems_and_doubtful_formulas():
    with pytest.raises(mudecide.ParseError, match="<system>:2") as caught:
        mudecide.holds("des (0, 1, 1)\n(0, coin", "true")
    assert caught.value.line == 2
    with pytest.raises(ValueError, match="not a model"):
        mudecide.holds(mudecide.valid("true").proof().to_json(), "true")
    with pytest.warns(mudecide.FormulaWarning, match="cofee"):
        assert mudecide.holds(MACHINE, "[true* . cofee]false")


def test_the_assertion():
    mudecide.assert_holds(MACHINE, "coin", logic="ltl")
    with pytest.raises(AssertionError, match=r"(?s)^no jams: the formula fails.*A path of 2"):
        mudecide.assert_holds(MACHINE, "[true* . jam]false", "no jams")
    with pytest.raises(AssertionError, match="unknown"):
        mudecide.assert_holds(MACHINE, "[true*]<true*>true", timeout=0)
