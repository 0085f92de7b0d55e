//! Reading systems, writing them, and the names in them.

use mudecide::{Logic, Problem, Solver, TransitionSystem};

use crate::{parse, random, refutation, story, system};

fn read(file: impl AsRef<[u8]>) -> Result<TransitionSystem, String> {
    TransitionSystem::from_aldebaran(file.as_ref()).map_err(|error| error.to_string())
}

#[test]
fn each_tool_and_editor_writes_the_same_system() {
    let plain = "des (1,3,3)\n(1,\"send(d1, 3)\",2)\n(2,\"tau\",0)\n(0,\"go\",1)\n";
    let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let formula = parse("<send(d1,3).tau.go.send(d1, 3)>true && [!send(d1,3)]false", Logic::Mcf);
    for file in [
        plain.into(),
        plain.replace('"', "").into(),
        plain.replace("\"tau\"", "i").into(),
        plain.replace("tau", "i").into(),
        plain.replace('\n', " \t\r\n\r\n").into(),
        plain.replace("des (1,3,3)", "\u{feff}des(1,3,3)          ").trim_end().into(),
        plain.replace(",\"", " ,\t\"").replace("\",", "\" , ").replace("\n(", "\n  ( ").into(),
        wide(plain),
        wide(&format!("\u{feff}{plain}")),
    ] {
        let system = read(&file).unwrap();
        let evaluation = Solver::new().holds(&system, &formula);
        assert_eq!((evaluation.answer(), evaluation.warnings()), (Ok(true), &[][..]), "{file:?}");
    }
    let cadp = read("des (0, 1, 1)\n(0, \"PUT !\"a, b\" !TRUE\", 0)").unwrap();
    assert!(refutation(&cadp, &parse(r#"<"PUT !\"a, b\" !TRUE">true"#, Logic::Mu)).is_none());
}

#[test]
fn i_is_an_action_of_its_own_where_that_is_plain() {
    assert_eq!(story("0 i 1", "[tau]false", Logic::Mu), "i");
    assert_eq!(story("0 i 1", "[i]false", Logic::Mu), "i");
    assert_eq!(story("0 i 1; 1 tau 1", "[tau]false", Logic::Mu), "holds");
}

#[test]
fn a_message_names_the_line_and_the_cause() {
    for (file, message) in [
        ("", "line 1: the file is empty"),
        ("digraph {}", "line 1: expected the header"),
        ("des (0,2,2)\n(0,a,1)", "line 1: the header announces 2 transitions, but the file has 1"),
        ("des (0,0,2)\n(0,a,1)", "announces 0 transitions, but the file has 1"),
        (
            "des (0,1,2)\n\n(0,a,2)",
            "line 3: there is no state 2: the header announces the states 0 to 1",
        ),
        ("des (2,0,2)", "line 1: there is no state 2"),
        ("des (0,0,0)", "no states"),
        (
            "des (0,1,3)\n(0,\"a\",1 1/2 2)",
            "line 2: `1 1/2 2` is a distribution of states, and probabilistic",
        ),
        ("des (0 1/3 1,0,2)", "probabilistic"),
        ("des (0,1,2)\n(0,\"a,1)", "closing quote"),
        ("des (0,1,2)\n(0,\"a\",", "line 2: expected a transition"),
        ("des (0,1,2)\n(0,1)", "line 2: expected a transition"),
        ("des (0,1,2)\n(0, ,1)", "the label is missing"),
        ("des (0,1,2)\n(-1,a,1)", "natural number, not `-1`"),
        ("des (0,1,99999999999999999999999)", "the number of states is too large"),
        ("des (0,1,2)\r(0,a,1)\r", "carriage return"),
    ] {
        let error = read(file).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn what_a_header_claims_is_not_allocated() {
    let most = u64::MAX;
    assert!(
        read(format!("des (0,{most},{most})\n(0,a,0)")).unwrap_err().contains("the file has 1")
    );
    let (far, near) = (most - 1, 2_000_000_000);
    let sparse = read(format!("des ({far},2,{most})\n({far},a,{near})\n({near},b,7)")).unwrap();
    assert_eq!((sparse.state_count(), sparse.transition_count()), (3, 2));
    let path = refutation(&sparse, &parse("[true*]<true>true", Logic::Mu)).unwrap();
    assert!(path.transitions().eq([(far, Some("a"), near), (near, Some("b"), 7)]));
}

#[test]
fn what_the_system_lacks_is_warned_of() {
    let system = system("0 request 1; 1 send(1) 2; 0 holds(ready) 0");
    let no_p = "the system has no proposition `request`, so that is false everywhere";
    let deadlock = "state 2 is a deadlock, which in this logic repeats for ever";
    for (formula, logic, expected) in [
        ("ready & [request.send(1)]false", Logic::Mu, &[][..]),
        ("let unused = <x>y; true", Logic::Mu, &[]),
        (
            "[true*.reqest]false",
            Logic::Mu,
            &["the system has no action `reqest`; did you mean `request`?"],
        ),
        ("[!send]false", Logic::Mu, &["the system has no action `send`; did you mean `send(1)`?"]),
        ("AG !request", Logic::Ctl, &[&format!("{no_p}; it has an action of that name"), deadlock]),
        ("G (request -> O ready)", Logic::Ltl, &[deadlock]),
        ("G !request", Logic::Ltlf, &[]),
    ] {
        let evaluation = Solver::new().holds(&system, &parse(formula, logic));
        assert_eq!(Vec::from_iter(evaluation.warnings().iter().map(ToString::to_string)), expected);
    }
    let endless = crate::system("0 a 0");
    let evaluation = Solver::new().holds(&endless, &parse("false", Logic::Ltlf));
    assert_eq!(
        (evaluation.answer(), evaluation.warnings()),
        (Ok(true), &[mudecide::Caveat::NoEnd][..])
    );
}

#[test]
fn an_action_called_holds_stays_an_action() {
    assert_eq!(story("0 holds(fork) 0", "<true>true", Logic::Mu), "holds");
    assert_eq!(story("0 holds(fork) 0", "!fork & <holds(fork)>true", Logic::Mu), "holds");
    assert_eq!(story("0 holds(fork) 1", "!fork & <true>true", Logic::Mu), "holds");
    assert_eq!(story("0 holds(fork) 0", "fork & [true]false", Logic::Mu), "holds");
}

#[test]
fn a_formula_holds_in_the_export_of_its_model_and_so_does_the_one_for_other_tools() {
    let steps =
        ["<>", "[]", "<a>", "[a]", "<other>", "[!other]", "<holds(p)>", r#"<"\"\n">"#, "[\"b|a\"]"];
    let mut with_marks = 0;
    for mut rng in random::cases(400) {
        let (logic, text) = match rng.u8(..4) {
            0 => (Logic::Ltl, random::temporal(&mut rng, 4, &["X", "F", "G"], &["_ U _"])),
            _ => (Logic::Mu, random::mu(&mut rng, 8, &steps) + " & (p | []!q) & <>\"p q\""),
        };
        let formula = parse(&text, logic);
        let problem = Problem::sat(&formula);
        let Ok(model) = Solver::new().solve(&problem).model() else { continue };
        let (file, other) = (model.to_aldebaran(), model.to_aldebaran_formula(&problem).unwrap());
        with_marks += usize::from(file.contains("(p)"));
        for formula in [formula, parse(&other, Logic::Mcf)] {
            assert!(
                refutation(&read(&file).unwrap(), &formula).is_none(),
                "{text}\n{formula}\n{file}"
            );
        }
        // It says the same as the original, in any system with the same marks.
        let negation = model.to_aldebaran_formula(&Problem::valid(&parse(&text, logic))).unwrap();
        assert!(
            refutation(&read(&file).unwrap(), &parse(&negation, Logic::Mcf)).is_some(),
            "{text}"
        );
    }
    assert!(with_marks > 50, "{with_marks}");
}
