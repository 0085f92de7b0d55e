//! What the reader of HOA takes, and what it says about the rest.

use super::written::Written;
use super::*;

fn output(hoa: &str) -> String {
    determinize(hoa, Pairs::Labels).to_hoa()
}

#[test]
fn aliases_and_several_initial_states() {
    let rabin = Written::of(&determinize(PARITY, Pairs::Labels));
    let (idle, request, grant) = (0, 1, 2);
    assert!(rabin.accepts(&[request], &[idle]));
    assert!(rabin.accepts(&[], &[request, idle, grant]));
    assert!(!rabin.accepts(&[grant], &[request, idle]));
}

#[test]
fn layout_does_not_matter() {
    for variant in [
        format!("\u{feff}{PARITY}"),
        PARITY.replace('\n', "\r\n"),
        PARITY.replace('\n', " /* a /* nested */ comment */ "),
        PARITY.replace("States: 2", "tool: \"x\" \"1\" properties: trans-acc controllable-AP: 1"),
        PARITY.replace("States: 2", "States: 4000000000"),
        PARITY
            .replace("AP: 2 \"request\" \"grant\"", "")
            .replace("--BODY--", "AP: 2 \"request\" \"grant\" --BODY--"),
        PARITY.replace("Inf(2) | (Fin(1) & Inf(0))", "(Inf(0) & t) & Fin(1) | f | Inf(2)"),
        format!("HOA: v1 States: --ABORT-- {PARITY}"),
    ] {
        assert_eq!(output(&variant), output(PARITY), "{variant}");
    }
}

#[test]
fn labels_may_be_implicit_or_on_states() {
    let same = |left: &str, right: &str| {
        assert_eq!(output(&hoa(2, "1 Inf(0)", left)), output(&hoa(2, "1 Inf(0)", right)));
    };
    same("State: 0  0 0 {0} 1 1", "State: 0 [!0&!1] 0 [0&!1] 0 {0} [1] 1");
    same("State: [0|1] 0 {0}  0 1", "State: 0 {0} [0|1] 0 [!(!0&!1)] 1");
}

#[test]
fn trivial_conditions_and_automata() {
    let accepts = |hoa: &str| Written::of(&determinize(hoa, Pairs::Labels)).accepts(&[], &[0]);
    let all = hoa(0, "0 t", "State: 0 0");
    assert!(accepts(&all));
    assert!(!accepts(&all.replace("Start: 0", "")));
    assert!(!accepts(&hoa(0, "0 t", "")));
    assert!(!accepts(&hoa(0, "1 Inf(0) & f", "State: 0 {0} 0")));
    assert!(output(&hoa(0, "0 f", "State: 0 0")).contains("acc-name: Rabin 0\nAcceptance: 0 f\n"));
}

#[test]
fn names_keep_their_quotes_and_backslashes() {
    let name = r#""é \"x\" \\""#;
    assert!(output(&FIGURE.replace("\"a\"", name)).contains(&format!("AP: 1 {name}\n")));
}

#[test]
fn a_stream_holds_several_automata() {
    let stream = format!("{FIGURE}{PARITY}");
    assert_eq!(Automaton::all_from_hoa(&stream).unwrap().len(), 2);
    assert_eq!(Automaton::from_hoa(&stream).unwrap_err().line(), FIGURE.lines().count() + 1);
}

#[test]
fn errors_give_the_place_and_the_cause() {
    let acceptance = "3 Inf(2) | (Fin(1) & Inf(0))";
    for (right, wrong, line, column, cause) in [
        (acceptance, "3 Inf(0) & Inf(1)", 10, 22, "not Büchi or parity"),
        (acceptance, "4 Fin(0)&Inf(1) | Fin(2)&Inf(3)", 10, 29, "not Büchi or parity"),
        (acceptance, "3 Inf(!0)", 10, 19, "not Büchi or parity"),
        (acceptance, "3 Inf(3)", 10, 19, "there is no set 3"),
        ("Acceptance", "other", 11, 1, "expected `Acceptance:`"),
        ("Start: 1", "Start: 1&0", 5, 9, "alternating"),
        ("[t] 0", "[t] 0&1", 18, 6, "alternating"),
        ("[t] 0", "[t] 2", 18, 5, "there is no state 2"),
        ("[t] 0", "[t] 99999999999", 18, 5, "too large"),
        ("[t]", "[2]", 18, 2, "there is no proposition 2"),
        ("[t]", "[grant]", 18, 2, "expected the number of a proposition"),
        ("[t]", "[@other]", 18, 2, "`@other`"),
        ("[t]", "/* é */ [(t]", 18, 12, "expected `)`, found `]`"),
        ("[t]", "", 16, 1, "a label on every edge"),
        ("State: 1", "State: [t] 1", 17, 1, "the state has a label"),
        ("State: 1", "State: 0", 16, 1, "defined twice"),
        ("@grant 1", "@request 1", 8, 8, "defined twice"),
        ("AP: 2", "AP: 3", 6, 5, "declares 3 propositions, but 2"),
        ("\"grant\"", "\"request\"", 6, 5, "listed twice"),
        ("\"grant\"", "\"gr\u{fffd}nt\"", 6, 5, "UTF-8"),
        ("HOA:", "H\0O\0A\0:\0", 1, 2, "UTF-8"),
        ("States: 2", "States: 2 States: 2", 3, 11, "given twice"),
        ("States: 2", "States: 2 3", 3, 11, "found `3`"),
        ("States:", "Worlds:", 3, 1, "not known"),
        ("Start: 1", "start: 1", 5, 1, "expected `Start:`"),
        ("\"quiet\"", "\"quiet", 16, 10, "never ends"),
        ("v1", "v2", 1, 6, "version"),
        ("--BODY--", "", 12, 1, "expected `--BODY--`"),
        ("--END--\n", "", 19, 1, "found the end of the input"),
    ] {
        for newline in ["\n", "\r\n", "\r"] {
            let text = PARITY.replace(right, wrong).replace('\n', newline);
            let error = Automaton::from_hoa(&text).unwrap_err();
            assert!(error.message().contains(cause), "{wrong}: {error}");
            assert_eq!((error.line(), error.column()), (line, column), "{wrong}: {error}");
        }
    }
}

#[test]
fn damaged_text_is_refused_or_determinized() {
    let mut rng = fastrand::Rng::with_seed(1);
    let original: Vec<char> = PARITY.chars().collect();
    let mut refused = 0;
    for _ in 0..3000 {
        let mut text = original.clone();
        let at = rng.usize(..text.len() - 3);
        let damage = rng.choice("012!&|()[]{}\"\\@/*:-é \n".chars().collect::<Vec<_>>());
        text.splice(at..at + rng.usize(..3), damage);
        match Automaton::from_hoa(&String::from_iter(text)) {
            Ok(automaton) => assert!(Determinizer::new().determinize(&automaton).is_ok()),
            Err(_) => refused += 1,
        }
    }
    assert!((1000..3000).contains(&refused));
}
