import doctest
import pickle

import pytest

import mudecide
from mudecide import Formula, Verdict


@pytest.mark.parametrize(
    ("question", "formulas", "logic", "verdict"),
    [
        (mudecide.sat, ["nu X. <a>X"], None, "SATISFIABLE"),
        (mudecide.sat, ["mu X. <a>X"], None, "UNSATISFIABLE"),
        (mudecide.valid, ["AG p -> AF p"], "ctl", "VALID"),
        (mudecide.valid, ["G F p -> F G p"], "LTL", "INVALID"),
        (mudecide.valid, ["G F p -> F G p"], "ltlf", "VALID"),
        (mudecide.valid, ["A F G p -> AF AG p"], "ctlstar", "INVALID"),
        (mudecide.entails, ["p & q", "p"], None, "VALID"),
        (mudecide.entails, ["p", "p & q"], None, "INVALID"),
        (mudecide.equiv, ["F F p", "F p"], "ltl", "VALID"),
        (mudecide.equiv, ["p & q", "p"], None, "INVALID"),
    ],
)
@pytest.mark.parametrize("verify", [True, False])
def test_answers_come_with_their_evidence(question, formulas, logic, verdict, verify):
    outcome = question(*formulas, logic=logic, timeout=60, verify=verify)
    assert outcome.verdict == verdict
    assert outcome.verified is verify
    assert bool(outcome) is bool(outcome.verdict) is (verdict in ("SATISFIABLE", "VALID"))
    assert (outcome.model is not None) is (verdict in ("SATISFIABLE", "INVALID"))
    assert repr(outcome).startswith(f"<{verdict}")
    assert mudecide.check(outcome.certificate(), *formulas, logic=logic).verdict == verdict


@pytest.mark.parametrize(("table", "logic"), [("labelled", "mu"), ("ctl", "ctl"), ("ltmu", "ltmu")])
@pytest.mark.filterwarnings("ignore::mudecide.FormulaWarning")
def test_known_answers(root, table, logic):
    lines = (root / f"fixtures/random/{table}.tsv").read_text().splitlines()
    rows = [line.split("\t") for line in lines if "\t" in line]
    assert rows
    for expected, text in rows:
        assert mudecide.sat(text, logic=logic).verdict == expected, text


def test_a_path_is_a_file_and_gives_its_logic_to_text_beside_it(root):
    mutex = root / "examples/mutex.ctl"
    assert Formula(mutex).logic == "ctl"
    assert mudecide.entails(mutex, "EF critical1")
    assert not mudecide.entails("EF critical1", Formula(mutex))
    assert mudecide.equiv(root / "examples/response.hoa", "G (request -> F grant)")
    with pytest.raises(FileNotFoundError):
        mudecide.sat(root / "missing.mu")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    path = tmp_path / "tür.LTL"
    path.write_bytes("# für\r\nG tür\r\n& F !tür\r\n".encode(encoding))
    assert mudecide.sat(path).verdict is Verdict.UNSATISFIABLE


def test_ways_of_reading():
    assert not mudecide.sat("p | q\n!p\n!q", conjoin=True)
    assert mudecide.equiv("a U b U c", "(a U b) U c", logic="ltl", dialect="spin")
    with pytest.warns(mudecide.FormulaWarning):
        assert not mudecide.equiv("a U b U c", "(a U b) U c", logic="ltl")


def test_deep_formulas():
    assert mudecide.sat("(" * 100_000 + "p" + ")" * 100_000)


def test_bad_text_raises_the_diagnostic():
    with pytest.raises(mudecide.ParseError) as caught:
        mudecide.sat("p &\nä & )")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.line, error.column) == (2, 5)
    assert all(part in str(error) for part in [error.message, error.hint, "ä & )", "^"])


@pytest.mark.parametrize(
    ("formula", "options", "kind", "words"),
    [
        ("", {}, mudecide.ParseError, "formula"),
        ("p & \ud800", {}, mudecide.ParseError, "<formula>:1:5"),
        (None, {}, TypeError, "NoneType"),
        (b"p", {}, TypeError, "bytes"),
        ("p", {"logic": "tla"}, ValueError, "not a logic"),
        ("p", {"dialect": "tla"}, ValueError, "not a dialect"),
        ("p", {"timout": 1}, TypeError, "no option 'timout'"),
        ("p", {"timeout": -1}, ValueError, "timeout"),
        ("p", {"timeout": float("nan")}, ValueError, "timeout"),
        ("p", {"timeout": "1"}, TypeError, "timeout"),
        ("p", {"memory": "4G"}, TypeError, "memory"),
        ("p", {"threads": 0}, ValueError, "threads"),
    ],
)
def test_bad_arguments(formula, options, kind, words):
    with pytest.raises(kind, match=words):
        mudecide.sat(formula, **options)


def test_formulas_that_make_no_question(root):
    with pytest.raises(ValueError, match="linear-time"):
        mudecide.equiv(Formula("F p", logic="ltl"), Formula("AF p", logic="ctl"))
    with pytest.raises(mudecide.ParseError, match="expected one formula"):
        mudecide.sat(root / "fixtures/formulas/s4_axioms_p.txt")


def test_a_warning_points_at_the_caller():
    with pytest.warns(mudecide.FormulaWarning, match="GFa") as caught:
        mudecide.sat("GFa", logic="ltl")
    assert caught[0].filename == __file__


def test_the_examples_in_the_manual(root, monkeypatch):
    monkeypatch.chdir(root)
    page = (root / "docs/python.md").read_text().replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    for failed, attempted in [results, doctest.testmod(mudecide)]:
        assert attempted > 0
        assert failed == 0
