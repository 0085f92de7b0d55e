import subprocess
import sys

import pytest

import mudecide


@pytest.mark.parametrize(
    ("assertion", "passing", "failing", "words"),
    [
        (mudecide.assert_valid, ["F p | G !p"], ["F p"], "is invalid.*Countermodel"),
        (mudecide.assert_invalid, ["F p"], ["F p | G !p"], "is valid"),
        (mudecide.assert_satisfiable, ["F p"], ["F p & G !p"], "is unsatisfiable"),
        (mudecide.assert_unsatisfiable, ["F p & G !p"], ["F p"], "is satisfiable.*Model"),
        (mudecide.assert_entails, ["G p", "F p"], ["F p", "G p"], "not entail.*Countermodel"),
        (mudecide.assert_equivalent, ["F F p", "F p"], ["G p", "F p"], "not equiv.*Countermodel"),
    ],
)
def test_each_assertion_passes_fails_and_never_passes_unknown(assertion, passing, failing, words):
    assertion(*passing, logic="ltl", timeout=60)
    with pytest.raises(AssertionError, match=f"(?s)^case 7: .*{words}"):
        assertion(*failing, "case 7", logic="ltl")
    with pytest.raises(AssertionError, match="unknown: the time limit"):
        assertion(*passing, logic="ltl", timeout=0)


def test_bad_input_is_an_error_and_no_failure():
    with pytest.raises(mudecide.ParseError):
        mudecide.assert_invalid("(p")


def test_pytest_shows_the_users_line_and_the_countermodel(tmp_path):
    test = "import mudecide\ndef test_it():\n    mudecide.assert_valid('[go]!arrived')\n"
    (tmp_path / "test_it.py").write_text(test)
    command = [sys.executable, "-m", "pytest"]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 1
    assert "test_it.py:3: AssertionError" in ran.stdout
    assert "{arrived}" in ran.stdout.partition("Countermodel")[2]
    assert "_assertions.py" not in ran.stdout
