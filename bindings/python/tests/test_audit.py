import pickle

import pytest

import mudecide


def test_a_conflict_names_its_requirements(root):
    audit = pickle.loads(pickle.dumps(mudecide.audit(root / "examples/lift.mu")))
    assert (audit.verdict, bool(audit), audit.reason) == ("FINDINGS", False, None)
    conflict = audit.findings[0]
    names = [it.name for it in (conflict.requirement, *conflict.causes)]
    assert names == ["can_be_called", "serves_calls", "alarm_any_time"]
    assert repr(conflict).startswith("<conflict, line 5: ")
    assert str(conflict) in str(audit)
    assert "&lt;alarm&gt;" in audit._repr_html_()


def test_a_vacuous_part():
    (finding,) = mudecide.audit("G !a\n& G (a | b)", logic="ltl").findings
    assert (finding.kind, finding.line, finding.part) == ("vacuous", 2, "a")


def test_a_clean_audit_with_examples():
    audit = mudecide.audit("G (call -> F open) & G F idle", logic="ltl", examples=True)
    assert (bool(audit), audit.findings, repr(audit)) == (True, (), "<CLEAN>")
    (requirement, model), _ = audit.examples.items()
    assert requirement.text == "G (call -> F open)"
    assert any("call" in state.propositions for state in model.states)


def test_an_unknown_audit_is_not_clean(hard):
    audit = mudecide.audit(hard, logic="ltl", timeout=0.1)
    for use in [lambda: not audit, lambda: audit.findings]:
        with pytest.raises(mudecide.UnknownError, match="time"):
            use()


def test_the_assertion():
    mudecide.assert_clean("p & q")
    with pytest.raises(AssertionError, match="redundant"):
        mudecide.assert_clean("p & (p | q)")
    with pytest.raises(AssertionError, match="unknown"):
        mudecide.assert_clean("p & q", timeout=0)
