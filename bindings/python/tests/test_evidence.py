import copy
import html
import pickle
from xml.etree import ElementTree

import pytest

import mudecide
from mudecide import Certificate, Model, RejectedError

INDUCTION = "p & [a*](p -> [a]p) -> [a*]p"
HOSTILE = "</text><script>alert(1)</script>&"


def test_a_model_is_data():
    model = mudecide.sat("!p & <a>(p & [true]false)").smallest_model()
    start = model.states[model.initial]
    assert (len(model.states), start.propositions, model.word) == (2, set(), None)
    assert any(step.action == "a" and model.states[step.target] == ({"p"}, ()) for step in start[1])
    assert model.to_aldebaran().startswith("des")
    assert repr(model) == "<Model with 2 states>"


def test_a_linear_model_is_a_word():
    lasso = mudecide.sat("p & !q & X G (q & !p)", logic="ltl").model
    assert lasso.word == (({"p"},), ({"q"},))
    finite = mudecide.sat("p & X (!p & !X true)", logic="ltlf").model
    assert finite.word == (({"p"}, set()), ())


def test_proofs_are_saved_read_and_checked(tmp_path):
    proof = mudecide.valid(INDUCTION).proof()
    proof.save(tmp_path / "proof.json")
    copies = [pickle.loads(pickle.dumps(proof)), copy.deepcopy(proof)]
    for given in [proof, proof.to_json(), tmp_path / "proof.json", *copies]:
        claim = mudecide.check(given, INDUCTION, expect="valid")
        assert str(claim).startswith("the formula is valid, by a BT proof")
    assert proof.question == "valid"
    assert "proof" in repr(proof)
    assert proof.render("latex") != proof.render("latex", "nw")
    with pytest.raises(ValueError, match="no format"):
        proof.render("pdf")
    with pytest.raises(FileNotFoundError):
        proof.save(tmp_path / "missing/proof.json")


def test_a_stored_model_is_a_model(root):
    model = Certificate.load(root / "fixtures/evidence/model.json")
    assert isinstance(model, Model)
    assert mudecide.check(model, root / "fixtures/evidence/model.mu").sentence.endswith("model")


def test_wrong_evidence_is_rejected():
    with pytest.raises(RejectedError):
        mudecide.check(mudecide.sat("p").model, "!p")
    with pytest.raises(RejectedError):
        mudecide.check(mudecide.valid(INDUCTION).proof(), "p")
    with pytest.raises(RejectedError, match="VALID was expected, but the formula is not valid"):
        mudecide.check(mudecide.valid("p").model, "p", expect=mudecide.Verdict.VALID)
    with pytest.raises(RejectedError, match="ends too early"):
        mudecide.check("{", "p")
    with pytest.raises(ValueError, match="not 2"):
        mudecide.check(mudecide.sat("p").model, "p", "p")


def test_evidence_of_the_other_kind_is_refused():
    with pytest.raises(mudecide.NoEvidenceError):
        mudecide.sat("p").proof()
    with pytest.raises(mudecide.NoEvidenceError):
        mudecide.valid("true").smallest_model()


def test_a_model_draws_itself_and_names_stay_text():
    outcome = mudecide.sat(f'"{HOSTILE}"')
    picture = outcome.model.to_svg()
    assert HOSTILE in "".join(ElementTree.fromstring(picture).itertext())
    assert picture in outcome._repr_html_()
    assert "<script>" not in outcome._repr_html_()


def test_a_proof_shows_itself_in_a_frame():
    shown = mudecide.valid(f'"{HOSTILE}" | !"{HOSTILE}"').proof()._repr_html_()
    assert shown.startswith("<iframe")
    assert shown.count("<") == 2
    assert "alert(1)" in shown
    assert HOSTILE not in html.unescape(shown)
