//! Temporal formulas as people and other tools write them.

use crate::shell::{Shell, rows};

/// Two texts mean the same. The first is read with `options`, and the second without.
#[track_caller]
fn same(logic: &str, options: &str, pairs: &[(&str, &str)]) {
    let shell = Shell::new();
    for (written, meant) in pairs {
        let read = |options: &str, text: &str| {
            let ran = shell.pipe(text, &format!("info --json --logic {logic} {options} -"));
            ran.exits(0).json()["formula"].clone()
        };
        assert_eq!(read(options, written), read("", meant), "{written}");
    }
}

#[test]
fn finite_words_are_chosen_by_extension_or_option() {
    let shell = Shell::new();
    shell.write("f.ltlf", "G(a -> X b) & G a");
    assert_eq!(shell.run("sat --verify f.ltlf").answers("UNSATISFIABLE", 1).err, "");
    shell.run("sat --logic ltl f.ltlf").answers("SATISFIABLE", 0).tells("--logic ltlf");
    for weak in ["G(a -> wX b) & G a", "G(a -> WX b) & G a", "G(a -> X b) & G a & X[!] a"] {
        shell.run(&format!("sat --verify --logic ltlf -e '{weak}'")).answers("SATISFIABLE", 0);
    }
    shell.run("sat --dialect spot f.ltlf").answers("SATISFIABLE", 0);
    shell.run("sat --logic ltlf -e 'G X[!] true'").answers("UNSATISFIABLE", 1);
    shell.run("sat --logic ltlf -e 'G false'").answers("UNSATISFIABLE", 1);
    shell.run("sat --logic ltl -e 'wX a'").refuses("--logic ltlf");
}

#[test]
fn past_operators_are_read_on_both_kinds_of_words() {
    let shell = Shell::new();
    let laws = "!Y true & Z false & G ((O a <-> true S a) & (H a <-> false T a) & (a -> Z O b | H a | O !a))";
    for logic in ["ltl", "ltlf"] {
        shell.run(&format!("valid --verify --logic {logic} -e '{laws}'")).answers("VALID", 0);
        shell.run(&format!("valid --logic {logic} -e 'G (O a -> a)'")).answers("INVALID", 1);
    }
    shell.run("sat --logic ctl -e 'AG (a S b)'").refuses("past operator");
}

#[test]
fn new_words_are_names_where_a_name_can_stand() {
    let atoms = [
        ("G (O -> H)", r#"G ("O" -> "H")"#),
        ("S U T", r#""S" U "T""#),
        ("var & !var", r#""var" & !"var""#),
        ("not | and & or -> xor", r#""not" | "and" & "or" -> "xor""#),
        ("Y U Z & V", r#""Y" U "Z" & "V""#),
    ];
    same("ltl", "", &atoms);
}

#[test]
fn other_spellings_are_read() {
    let connectives = [
        ("a xor b", "!(a <-> b)"),
        ("a ^ b", "!(a <-> b)"),
        ("not a or b and c implies d", "!a | b & c -> d"),
        ("1 & !0", "true & !false"),
        ("cpu[1].idle", r#""cpu[1].idle""#),
    ];
    for logic in ["ltl", "ltlf", "ltmu", "ctl", "ctlstar"] {
        same(logic, "", &connectives);
    }
    let operators = [
        ("a V b", "a R b"),
        ("G (not a or b)", "G (!a | b)"),
        ("G (m.req[0] -> F m.ack[0])", r#"G ("m.req[0]" -> F "m.ack[0]")"#),
        ("X[3] a", "X X X a"),
        ("F[1:3] a", "X (a | X (a | X a))"),
        ("F[1..2] a & F[1,2] b", "X (a | X a) & X (b | X b)"),
        ("O[1:2] a", "Y (a | Y a)"),
        ("H[0:1] a", "a & Z a"),
    ];
    same("ltl", "", &operators);
    same("ltlf", "", &operators);
    same("ltl", "", &[("G[0:2] a", "a & X (a & X a)")]);
    same("ltlf", "", &[("G[0:2] a", "a & wX (a & wX a)")]);
    same("ctl", "", &[("A(a V b)", "A(a R b)")]);
}

#[test]
fn digits_are_constants_unless_quoted() {
    let shell = Shell::new();
    assert_eq!(shell.run("valid --logic ltl -e 'G 1'").answers("VALID", 0).err, "");
    shell.run(r#"valid --logic ltl -e 'G "1"'"#).answers("INVALID", 1);
}

#[test]
fn glued_operators_are_read_or_warned_of() {
    let shell = Shell::new();
    for logic in ["ctl", "ctlstar"] {
        let ran = shell.run(&format!("sat --logic {logic} -e 'AGp & !p & AXs0'"));
        ran.answers("UNSATISFIABLE", 1).tells("`AGp` is read as `AG p`");
        assert_eq!(ran.err.matches("warning").count(), 1);
    }
    let ran = shell.run("sat --logic ltl -e 'G FAck & G !Ack'");
    ran.answers("SATISFIABLE", 0).tells("`Ack` occurs too");
}

#[test]
fn a_disputed_grouping_is_shown() {
    let shell = Shell::new();
    for (text, grouped) in [("a -> b <-> c", "(a -> b) <-> c"), ("a U b U c", "a U (b U c)")] {
        shell.run(&format!("sat --logic ltl -e '{text}'")).tells(grouped).tells("--dialect");
        assert_eq!(shell.run(&format!("sat --logic ltl --dialect spot -e '{text}'")).err, "");
        assert_eq!(shell.run(&format!("sat --logic ltl -e '{grouped}'")).err, "");
    }
}

#[test]
fn variables_have_one_value_at_a_time() {
    let shell = Shell::new();
    let (declaration, rule) = ("var s: {busy, idle};", "AG (s = busy -> AF s = idle)");
    shell.run(&format!("sat --logic ctl -e '{rule}'")).refuses(declaration);
    let ran = shell
        .run(&format!("sat --verify --show --logic ctl -e '{declaration} EF s = busy & {rule}'"));
    ran.answers("SATISFIABLE", 0).prints("s = idle");
    let laws = "var s: {a, b}; var n: 0..4; (s == a xor s = b) & (s != a -> s = b) \
                & (n < 2 <-> n <= 1) & (n > 3 <-> n = 4) & n >= 0";
    for logic in ["ltl", "ltlf", "ltmu", "ctl", "ctlstar"] {
        shell.run(&format!("valid --verify --logic {logic} -e '{laws}'")).answers("VALID", 0);
    }
}

#[test]
fn mlsolvers_definitions_are_no_comments() {
    let shell = Shell::new();
    shell.write("safe.mu", "#safe := nu X. (p & []X);\n!p & #safe\n");
    shell.run("sat safe.mu").answers("UNSATISFIABLE", 1);
    shell.pipe("#safe is a remark\n!p", "sat -").answers("SATISFIABLE", 0);
}

#[test]
fn each_dialect_groups_as_its_tool_does() {
    let spot = [
        ("a -> b <-> c", "a -> (b <-> c)"),
        ("a <-> b <-> c", "a <-> (b <-> c)"),
        ("a | b xor c & d", "a | (b xor (c & d))"),
        ("a U b U c & d", "(a U (b U c)) & d"),
        ("GFAck + a * b=0", "G F Ack | a & !b"),
    ];
    same("ltl", "--dialect spot", &spot);
    let spin = [
        ("a -> b -> c <-> d", "((a -> b) -> c) <-> d"),
        ("a U b U c && d", "((a U b) U c) & d"),
        ("a || b && c", "a | (b & c)"),
        ("a U b | c", "a U (b | c)"),
        ("always (a implies eventually (b until c))", "G (a -> F (b U c))"),
    ];
    same("ltl", "--dialect spin", &spin);
    for text in ["[]a U b", "X a | b", "a || b && c"] {
        Shell::new().run(&format!("sat --logic ltl --dialect spin -e '{text}'")).tells("`spin -f`");
    }
    let smv = [
        ("a -> b <-> c -> d", "a -> ((b <-> c) -> d)"),
        ("a | b xor c xnor d", "((a | b) xor c) <-> d"),
        ("G a U b V c & d -- a remark", "(((G a) U b) R c) & d"),
        ("Go-on$1", r#""Go-on$1""#),
    ];
    same("ltl", "--dialect smv", &smv);
    let mlsolver = [
        ("a ==> b <==> c <==> d", "(a -> b) <-> (c <-> d)"),
        ("a <== b", "b -> a"),
        ("a <~~> b | c", "a xor (b | c)"),
        ("!a U b & c", "!(a U b) & c"),
    ];
    same("ltl", "--dialect MLSolver", &mlsolver);
    Shell::new().run("sat --dialect nusmv -e p").refuses("smv");
}

#[test]
fn conjoin_reads_one_conjunct_a_line() {
    let shell = Shell::new();
    shell.write(
        "rules.ctl",
        "# expect: unsatisfiable\r\nAG p | AG q\r\n\r\nEF !p\r\nr\r\nEF !q\r\n",
    );
    shell.run("sat rules.ctl").refuses("--conjoin").tells("batch --lines");
    shell.run("sat --verify --conjoin rules.ctl").answers("UNSATISFIABLE", 1);
    let ran = shell.run("sat --conjoin --core rules.ctl");
    assert!(!ran.prints("AG p | AG q").prints("EF !q").out.contains(": r"), "{ran:?}");
    shell.run("entails --conjoin rules.ctl -e false").answers("VALID", 0);
    shell.run("batch --conjoin rules.ctl").exits(0).prints("UNSATISFIABLE");
    shell.pipe("p\n!p\n", "batch --conjoin -").prints("UNSATISFIABLE");
    shell.run("batch --conjoin --lines rules.ctl").refuses("cannot be used with");
    shell.pipe("p &\nq", "sat --conjoin -").refuses("the end of the line");
}

#[test]
fn a_batch_takes_the_dialect_and_the_new_extensions() {
    let shell = Shell::new();
    let answers = |options: &str| -> Vec<_> {
        shell.run(&format!("batch --jobs 1 --resume -o rows.jsonl {options}")).exits(0);
        let mut rows = rows(&shell.read("rows.jsonl"));
        rows.sort_by_key(|row| row["file"].to_string());
        rows.iter().map(|row| row["answer"].as_str().unwrap().to_owned()).collect()
    };
    shell.write("set/a.ltlf", "G X true").write("set/b.CTLSTAR", "AG p & !p");
    assert_eq!(answers("set"), ["UNSATISFIABLE", "UNSATISFIABLE"]);
    // The dialect is part of what a row depends on.
    assert_eq!(answers("set --dialect spot"), ["SATISFIABLE", "UNSATISFIABLE"]);
    let ran = shell.pipe("-- a remark\na & !a\n", "batch --lines --logic ltl --dialect smv -");
    ran.exits(0).prints("UNSATISFIABLE");
    let ran = shell.pipe("#a := p; #a & !p\n", "batch --lines --dialect mlsolver -");
    ran.exits(0).prints("UNSATISFIABLE");
}

#[test]
fn a_file_of_another_tool_is_named() {
    let files = [
        ("a.tlsf", "INFO {\n  TITLE: \"a\"\n}\nMAIN { GUARANTEES { G a; } }", "TLSF", "syfco"),
        ("a.smv", "-- a model\nMODULE main\nVAR a : boolean;\nLTLSPEC G a", "SMV", "LTLSPEC"),
        ("a.pml", "bool a;\nactive proctype p() { a = 1 }\nltl q { [] a }", "Promela", "ltl { }"),
        ("a.mcl", "(* safety *)\n[ true* . \"ERROR\" ] false and true", "CADP", "extract"),
    ];
    let shell = Shell::new();
    for (name, text, format, advice) in files {
        shell.write(name, text).run(&format!("sat {name}")).refuses(format).tells(advice);
        shell.pipe(text, "sat --logic ltl -").refuses(format);
    }
}
