//! Random damage. Whatever the checker still accepts must be true.
//!
//! Damage to the argument alone cannot make a true claim false. So the table of formulas is changed
//! too, and the evidence is offered for the formula that the new table spells.

use fastrand::Rng;
use mudecide::{Engine, Format, Solver, System, Verdict};
use serde_json::json;

use super::*;

const UNSATISFIABLE: [&str; 9] = [
    CUTS_FORMULA,
    "(nu X. []X & !p) & mu Y. p | <>Y",
    "(mu X. nu Y. (p & []X) | (q & <>Y)) & !(nu Y. mu X. (p & []X) | (q & <>Y))",
    "(nu X. mu Y. (p & <>X) | <>Y) & mu X. nu Y. (!p | []X) & []Y",
    "(mu X. X | <a>X | p) & nu Y. [a || b]Y & !p",
    "<a || b>(p | q) & [a](!p & !q) & [!a](!p & !q)",
    "mu X. nu Y. mu Z. <>X & ([]Y | Z)",
    "nu X. []q & <>!q & X",
    "(nu X. <>X) & (mu Y. []Y | mu Z. Z)",
];

/// The text of a formula of a table. An operand that does not come earlier is a variable.
fn spelled(table: &Value, n: usize) -> String {
    let index = |value: &Value| value.as_u64().unwrap() as usize;
    let name = |names: &str, id: &Value| table[names][index(id)].as_str().unwrap().to_owned();
    let operand =
        |id: &Value| if index(id) < n { spelled(table, index(id)) } else { format!("X{id}") };
    let set = |id: &Value| {
        let (kind, listed) = only_field(&table["action_sets"][index(id)]);
        let union: String = list(listed).iter().map(|id| name("actions", id) + " || ").collect();
        format!("{}({union}false)", if kind == "except" { "!" } else { "" })
    };
    match only_field(&table["formulas"][n]) {
        ("constant", value) => value.to_string(),
        ("atom", atom) => name("propositions", atom),
        ("not", atom) => format!("!{}", name("propositions", atom)),
        ("and", pair) => format!("({} & {})", operand(&pair[0]), operand(&pair[1])),
        ("or", pair) => format!("({} | {})", operand(&pair[0]), operand(&pair[1])),
        ("diamond", pair) => format!("<{}>{}", set(&pair[0]), operand(&pair[1])),
        ("box", pair) => format!("[{}]{}", set(&pair[0]), operand(&pair[1])),
        (kind, fixpoint) => format!("({kind} X{n}. {})", operand(&fixpoint["body"])),
    }
}

fn only_field(object: &Value) -> (&str, &Value) {
    object.as_object().unwrap().iter().map(|(key, value)| (key.as_str(), value)).next().unwrap()
}

/// Swaps one connective for its dual, or gives a modality another set. In a proof, the rules follow.
fn change_formula(file: &mut Value, rng: &mut Rng) {
    const DUALS: [[&str; 2]; 4] =
        [["atom", "not"], ["and", "or"], ["diamond", "box"], ["mu", "nu"]];
    let n = rng.usize(..list(&file["table"]["formulas"]).len());
    let entry = file["table"]["formulas"][n].clone();
    let (old, operands) = only_field(&entry);
    if matches!(old, "diamond" | "box") && rng.bool() {
        let set = rng.usize(..list(&file["table"]["action_sets"]).len());
        file["table"]["formulas"][n][old][0] = json!(set);
    } else if let Some(pair) = DUALS.iter().find(|pair| pair.contains(&old)) {
        let new = pair[usize::from(pair[0] == old)];
        file["table"]["formulas"][n] = json!({new: operands});
        let steps = file["steps"].as_array_mut().unwrap().iter_mut();
        steps.filter(|step| step["rule"][old] == n).for_each(|step| step["rule"] = json!({new: n}));
    }
}

/// Changes one number, flag or string, or drops or repeats one entry of a list.
fn damage(file: &mut Value, rng: &mut Rng) {
    let pointer = rng.choice(places(file)).unwrap().0;
    match file.pointer_mut(&pointer).unwrap() {
        Value::Bool(flag) => *flag = !*flag,
        Value::String(text) => text.push(if rng.bool() { '0' } else { '1' }),
        Value::Array(items) if !items.is_empty() => {
            let n = rng.usize(..items.len());
            if rng.bool() { drop(items.remove(n)) } else { items.push(items[n].clone()) }
        }
        other => {
            let old = other.as_i64().unwrap_or(0);
            *other = json!(rng.choice([old + 1, old - 1, old + 2, -old, 0]));
        }
    }
}

/// Judges a file, after putting in the priorities that the checker asks for.
fn judge_repaired(file: &mut Value, formula: &Formula) -> Result<Claim, String> {
    loop {
        let judgement = judge(file, formula);
        let fault = judgement.as_ref().err().and_then(|fault| fault.strip_prefix("formula "));
        let Some((n, priority)) =
            fault.and_then(|fault| fault.split_once(": its priority must be "))
        else {
            return judgement;
        };
        let entry = file["table"]["formulas"][n.parse::<usize>().unwrap()].as_object_mut().unwrap();
        entry.values_mut().for_each(|fixpoint| fixpoint["priority"] = json(priority));
    }
}

fn evidence(solver: &Solver, text: &str) -> Value {
    json(&solver.solve(&Problem::sat(&formula(text))).certificate().unwrap().to_json())
}

fn accepted_mutants_are_true(originals: impl IntoIterator<Item = Value>, rounds: usize) {
    let mut rng = Rng::with_seed(2);
    let (mut accepted, mut forgeries) = (0, 0);
    for original in originals {
        let sign = if original["format"] == "mudecide-proof" { "!" } else { "" };
        for _ in 0..rounds {
            let mut file = original.clone();
            (0..rng.u8(..3)).for_each(|_| change_formula(&mut file, &mut rng));
            let root = file["table"]["root"].as_u64().unwrap() as usize;
            let text = format!("{sign}{}", spelled(&file["table"], root));
            (0..rng.u8(..3)).for_each(|_| damage(&mut file, &mut rng));
            let formula = formula(&text);
            let truth = Solver::new().solve(&Problem::sat(&formula)).verdict();
            forgeries += usize::from(truth == Verdict::Satisfiable);
            if let Ok(claim) = judge_repaired(&mut file, &formula) {
                assert_eq!(claim.verdict(), truth, "{text}\n{file}");
                accepted += 1;
            }
        }
    }
    assert!(accepted > rounds / 2 && forgeries > rounds, "{accepted} accepted, {forgeries} forged");
}

#[test]
fn a_mutated_refutation_is_rejected_or_true() {
    accepted_mutants_are_true(UNSATISFIABLE.map(|text| evidence(&Solver::new(), text)), 600);
}

#[test]
fn a_mutated_refutation_with_schemas_is_rejected_or_true() {
    let eager = "small_models=0,clashes=0,first_turn=0,lemma_delay=0,lemma_advance=2000000";
    let solver = Solver::new().tuning(eager.parse().unwrap());
    let made = UNSATISFIABLE[2..4].iter().map(|text| evidence(&solver, text));
    let originals = Vec::from_iter(made.chain([SIMULATION, TRANSFER].map(json)));
    assert!(originals.iter().all(|file| file["version"] == 2));
    accepted_mutants_are_true(originals, 300);
}

#[test]
fn a_mutated_proof_is_rejected_or_true() {
    let rules = Solver::new().engine(Engine::Rules);
    accepted_mutants_are_true(UNSATISFIABLE.map(|text| evidence(&rules, text)), 150);
}

#[test]
fn whatever_is_read_can_be_shown_and_written_again() {
    let mut rng = Rng::with_seed(3);
    for original in [MODEL, PROOF, TREE, REFUTATION, SIMULATION, TRANSFER].map(json) {
        for _ in 0..100 {
            let mut file = original.clone();
            damage(&mut file, &mut rng);
            if let Ok(certificate) = Certificate::from_json(&file.to_string()) {
                assert!(!certificate.render(Format::Text, System::Bt).is_empty());
                assert_eq!(Certificate::from_json(&certificate.to_json()).unwrap(), certificate);
            }
        }
    }
}
