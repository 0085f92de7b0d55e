//! Automata as operands, and mCRL2's formulas with `--spec`.

use crate::shell::Shell;

#[test]
fn an_automaton_stands_for_a_linear_time_formula() {
    let shell = Shell::new();
    let automaton = shell.read("examples/response.hoa");
    shell.write("weak.ltl", "G F request -> G F grant");
    shell.run("entails examples/response.hoa weak.ltl --verify").answers("VALID", 0);
    shell.run("entails weak.ltl examples/response.hoa --logic ltl").answers("INVALID", 1);
    shell.pipe(&automaton, "equiv - -e 'G (request -> F grant)'").answers("VALID", 0);
    shell.pipe(&automaton, "equiv - examples/response.hoa").answers("VALID", 0);
    shell.run("entails examples/response.hoa examples/lift.mu").refuses("linear-time");
}

#[test]
fn a_specification_gives_sorts_and_constants() {
    let shell = Shell::new();
    let spec = "--spec examples/buffer.mcrl2";
    shell.write("full.mcf", "forall m: Message. <put(m)><size(N)>true");
    shell.run("sat full.mcf").refuses("--spec");
    shell.run(&format!("sat {spec} full.mcf --verify")).answers("SATISFIABLE", 0);
    shell.run(&format!("equiv {spec} -e '<size(N)>true' -e '<size(2)>true'")).answers("VALID", 0);
    shell.run(&format!("sat {spec} -e '<putt(ping)>true'")).exits(0).tells("did you mean `put`?");
    shell.run(&format!("sat {spec} examples/lift.mu")).refuses("--spec is for mCRL2");
    shell.run("sat --spec missing.mcrl2 full.mcf").refuses("missing.mcrl2");
    shell.write("broken.mcrl2", "sort D = struct a | b\nact r: D;");
    shell.run("sat --spec broken.mcrl2 full.mcf").refuses("broken.mcrl2:2:1");
}

#[test]
fn a_batch_follows_its_specification() {
    let shell = Shell::new();
    shell
        .write("two.mcf", "% expect: valid\nval(N == 2)")
        .write("n.mcrl2", "map N: Nat; eqn N = 2;");
    let batch = "batch two.mcf --spec n.mcrl2 --output rows.jsonl --resume";
    shell.run(batch).exits(0);
    shell.write("n.mcrl2", "map N: Nat; eqn N = 3;");
    shell.run(batch).exits(1);
    assert!(shell.read("rows.jsonl").contains("INVALID"));
}
