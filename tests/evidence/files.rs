//! What holds for the files of all formats.

use std::fs;

use mudecide::{Certificate, Problem, ReadError};
use serde_json::json;

use super::*;

const FROZEN: [(&str, &str); 8] = [
    (MODEL, MODEL_FORMULA),
    (PROOF, ALTERNATION),
    (TREE, ALTERNATION),
    (CONTROL, ALTERNATION),
    (REFUTATION, ALTERNATION),
    (CUTS, CUTS_FORMULA),
    (SIMULATION, SIMULATION_FORMULA),
    (TRANSFER, TRANSFER_FORMULA),
];

#[test]
fn the_frozen_files_are_accepted() {
    let claims = FROZEN.map(|(file, text)| judge(&json(file), &formula(text)).unwrap().to_string());
    let expected = [
        "the formula is satisfiable, by a model",
        "the formula is valid, by a BT proof",
        "the formula is valid, by a BT proof in tree form",
        "the formula is valid, by a BT proof with a control",
        "the formula is valid, by a compact refutation",
        "the formula is unsatisfiable, by a compact refutation",
        "the formula is unsatisfiable, by a compact refutation",
        "the formula is unsatisfiable, by a compact refutation",
    ];
    assert_eq!(claims, expected);
}

#[test]
fn the_frozen_files_are_written_again_as_they_are() {
    for file in [PROOF, TREE, CONTROL, REFUTATION, CUTS, SIMULATION, TRANSFER] {
        assert_eq!(Certificate::from_json(file).unwrap().to_json(), file.replace('\r', ""));
    }
}

#[test]
fn a_truncated_file_is_refused() {
    for (file, _) in FROZEN {
        for length in (0..file.trim_end().len()).step_by(file.len() / 200 + 1) {
            let error = Certificate::from_json(&file[..length]).unwrap_err();
            assert!(matches!(error, ReadError::Syntax(_)), "{error}");
        }
    }
}

#[test]
fn an_index_out_of_range_is_rejected() {
    // These numbers are names, so any value will do.
    let is_name = |pointer: &str| {
        let parts: Vec<_> = pointer.split('/').collect();
        matches!(parts[..], [.., "guard"] | [.., "threads", _, "0"] | [.., "colours", _])
    };
    for (file, text) in FROZEN {
        let (file, formula) = (json(file), formula(text));
        let mut numbers = places(&file);
        numbers.retain(|(pointer, value)| value.is_number() && !is_name(pointer));
        for (pointer, _) in numbers.iter().step_by(numbers.len() / 150 + 1) {
            for number in [1_000_000, i64::from(u32::MAX), i64::from(i32::MIN), i64::MAX] {
                let judgement = judge(&with(&file, pointer, json!(number)), &formula);
                assert!(judgement.is_err(), "{pointer} = {number}");
            }
        }
    }
}

#[test]
fn evidence_for_another_formula_is_rejected() {
    let changes = [("mu X", "nu X"), ("[a]", "[b]"), ("[a]", "[!a]"), ("[]", "<>"), ("!p", "!q")];
    for file in [PROOF, TREE, REFUTATION] {
        for (old, new) in changes {
            assert_rejected(&json(file), &ALTERNATION.replacen(old, new, 1), "another formula");
        }
        assert_rejected(&json(file), &ALTERNATION.replace("[a]X", "[a]Y"), "another formula");
        assert_rejected(
            &with(&json(file), "/question", json!("sat")),
            ALTERNATION,
            "another formula",
        );
    }
}

#[test]
fn the_names_of_bound_variables_do_not_matter() {
    assert!(judge(&json(PROOF), &formula(&ALTERNATION.replace('X', "Other"))).is_ok());
}

#[test]
fn a_wrong_priority_is_rejected() {
    let file = json(REFUTATION);
    let (pointer, old) = places(&file).into_iter().find(|p| p.0.ends_with("/priority")).unwrap();
    let file = with(&file, &pointer, json!(old.as_u64().unwrap() + 2));
    assert_rejected(&file, ALTERNATION, &format!("its priority must be {old}"));
}

#[test]
fn evidence_for_another_question_is_rejected() {
    let certificate = Certificate::from_json(MODEL).unwrap();
    let rejection = certificate.check(&Problem::valid(&formula("false"))).unwrap_err();
    assert!(rejection.to_string().contains("question"), "{rejection}");
}

#[test]
fn other_formats_and_versions_are_named() {
    assert_eq!(Certificate::from_json("{}"), Err(ReadError::Format));
    let later = with(&json(MODEL), "/version", json!(2));
    assert_eq!(Certificate::from_json(&later.to_string()), Err(ReadError::Version(2)));
}

#[test]
fn a_byte_order_mark_and_windows_line_ends_are_read() {
    let saved = format!("\u{feff}{}", MODEL.replace('\n', "\r\n"));
    assert_eq!(Certificate::from_json(&saved).unwrap(), Certificate::from_json(MODEL).unwrap());
}

#[test]
fn deep_nesting_is_refused() {
    let nested = r#"{"induction":{"lemmas":[],"steps":["#.repeat(100_000) + &"]}}".repeat(100_000);
    let file = format!(r#"{{"format":"mudecide-refutation","version":1,"steps":[{nested}]}}"#);
    assert!(matches!(Certificate::from_json(&file), Err(ReadError::Syntax(_))));
}

#[test]
fn saving_replaces_the_file_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("evidence.json");
    let certificate = Certificate::from_json(PROOF).unwrap();
    fs::write(&path, "old").unwrap();
    certificate.save(&path).unwrap();
    assert!(certificate.save(folder.path().join("absent/evidence.json")).is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), certificate.to_json());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
