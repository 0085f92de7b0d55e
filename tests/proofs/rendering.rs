//! What the four formats show.

use mudecide::{Certificate, Engine, Format, Logic, Solver, System};
use serde_json::Value;

use crate::{FORMATS, evidence, problem, proof};

const ALTERNATION: &str = "(mu X. nu Y. (p & []Y) | []X) & !(nu Y. mu X. (p & []Y) | []X)";

fn refutation(text: &str) -> Certificate {
    Solver::new().solve(&problem(text)).certificate().unwrap()
}

#[test]
fn a_proof_as_text() {
    let expected = "\
BT proof in 4 steps
The negation of the formula is valid: νX. □X

  step  rule          premises  sequent
  0     Rν            1         (νX. □X)^ε
  1     D^x₁ R□       2         □X^1
  2     Rν            3         (νX. □X)^1
  3     Compress₀^11  [1]^x₁    □X^11
";
    let text = proof("mu X. <>X").to_string();
    assert!(text.starts_with(expected), "{text}");
}

#[test]
fn nw_has_no_annotations_and_no_rules_for_them() {
    let proof = proof(ALTERNATION);
    for format in FORMATS {
        let (bt, nw) = (proof.render(format, System::Bt), proof.render(format, System::Nw));
        for word in ["Compress", if format == Format::Latex { "epsilon" } else { "ε" }] {
            assert!(bt.contains(word) && !nw.contains(word), "{word} in {nw}");
        }
    }
}

#[test]
fn each_link_of_a_page_has_its_target() {
    let branching = format!("!p & {}(mu X. <>X){}", "(p | ".repeat(40), ")".repeat(40));
    for proof in [proof(ALTERNATION), proof(&branching)] {
        for system in [System::Bt, System::Nw] {
            let page = proof.render(Format::Html, system);
            assert!(page.contains("back to step"));
            for link in page.split("href=\"#").skip(1) {
                let target = link.split('"').next().unwrap();
                assert_eq!(page.matches(&format!("id=\"{target}\"")).count(), 1);
            }
            assert_eq!(page.matches("<details").count(), page.matches("</details>").count());
        }
    }
}

#[test]
fn nested_cycles_have_pairs_of_their_own() {
    let page = proof(ALTERNATION).render(Format::Html, System::Bt);
    assert!(page.contains("cycle: (0, 1)") && page.contains("cycle: (0, 01)"), "{page}");
}

#[test]
fn variables_differ_from_each_other_and_from_propositions() {
    let text = proof("X & (mu X. <>X) & (nu X. []X)").to_string();
    assert!(text.contains("¬X ∨ (νX₂. □X₂) ∨ (μX₁. ◇X₁)"), "{text}");
}

#[test]
fn names_stay_text() {
    let name = r#""<b>&\\input{x}$%\"""#;
    let model = evidence(Engine::Search, &format!("{name} & <{name}>true"), Logic::Mu);
    let absurd = format!("<{name}>{name} & [{name}]!{name}");
    for evidence in [model, proof(&absurd), refutation(&absurd)] {
        let shown = |format| evidence.render(format, System::Bt);
        assert!(shown(Format::Text).contains(name));
        assert!(
            shown(Format::Html).contains("&#60;b&#62;&#38;")
                && !shown(Format::Html).contains("<b>")
        );
        assert!(shown(Format::Dot).contains(r#"\"<b>&amp;\\\\input{x}$%\\\"\""#));
        let latex = shown(Format::Latex);
        assert!(latex.contains(r"\symbol{92}{}input\symbol{123}{}x") && !latex.contains(r"\input"));
    }
}

#[test]
fn latex_spells_greek_names() {
    let latex = evidence(Engine::Search, "Ω & ω & Α", Logic::Mu).render(Format::Latex, System::Bt);
    for letter in [r"\Omega", r"\omega", r"\mathrm{A}"] {
        assert!(latex.contains(&format!(r"\ensuremath{{{letter}}}")), "{latex}");
    }
}

#[test]
fn a_linear_model_is_a_word() {
    let model = evidence(Engine::Search, "p & !q & X G (q & !p)", Logic::Ltl);
    assert_eq!(model.to_string(), "Model with 2 states\nThe word {p} ({q})^ω\n");
    assert_eq!(model.model().unwrap().to_string(), model.to_string());
    assert_eq!(model.render(Format::Html, System::Bt).matches("<rect").count(), 2);
}

#[test]
fn aldebaran_keeps_propositions_and_unnamed_actions_apart_from_named_ones() {
    let model = evidence(Engine::Search, "p & [other]false & <>[]false", Logic::Mu);
    let expected = "des (0,2,2)\n(0,\"other_\",1)\n(0,\"holds(p)\",0)\n";
    assert_eq!(model.model().unwrap().to_aldebaran(), expected);
}

fn numbers(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Number(_) => vec![value],
        Value::Array(items) => items.iter_mut().flat_map(numbers).collect(),
        Value::Object(fields) => fields.values_mut().flat_map(numbers).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn a_damaged_file_is_refused_or_shown() {
    let model = evidence(Engine::Search, "nu X. <a>(p & <b>X) & <>!p", Logic::Mu);
    let tree = proof(ALTERNATION).unfolded().unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    for evidence in [model, proof(ALTERNATION), tree, refutation(ALTERNATION)] {
        let whole: Value = serde_json::from_str(&evidence.to_json()).unwrap();
        let mut shown = 0;
        for _ in 0..500 {
            let mut damaged = whole.clone();
            *random.choice(numbers(&mut damaged)).unwrap() = random.i32(-1..12).into();
            let Ok(damaged) = Certificate::from_json(&damaged.to_string()) else { continue };
            for format in FORMATS {
                assert!(!damaged.render(format, [System::Bt, System::Nw][shown % 2]).is_empty());
            }
            shown += 1;
        }
        assert!(shown > 10);
    }
}
