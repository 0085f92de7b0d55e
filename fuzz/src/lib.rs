//! What must hold of any bytes that are read as a formula.

use mudecide::{Dialect, Entry, Formula, Logic, Source};

/// Reads the bytes as one formula, as one formula a line, as one conjunct a line, and in each
/// dialect. Nothing may panic.
pub fn read(bytes: &[u8], logic: Logic) {
    let source = Source::decode("input", bytes);
    let dialects = Dialect::ALL.iter().map(|&dialect| source.clone().with_dialect(dialect));
    let sources = dialects.chain([source.clone(), source.clone().conjoined(true)]);
    let results = sources.map(|source| source.read(Some(logic)));
    for result in results.chain([source.read_lines(Some(logic))]) {
        match result {
            Ok(document) => {
                assert!(document.warnings().iter().all(|w| w.to_string().contains("hint")));
                document.entries().iter().for_each(|entry| examine(entry, logic));
            }
            Err(error) => assert!(error.to_string().contains("hint")),
        }
    }
}

/// The printed formula reads back with the same measures, and the conjuncts can be joined again.
fn examine(entry: &Entry, logic: Logic) {
    let formula = entry.formula();
    let is_linear = matches!(logic, Logic::Ltl | Logic::Ltlf | Logic::Ltmu | Logic::Hoa);
    let printed_as = if is_linear { Logic::Ltmu } else { Logic::Mu };
    let again = Formula::parse(&formula.to_string(), printed_as).unwrap_or_else(|e| panic!("{e}"));
    let measures = |formula: &Formula| (formula.alternation_depth(), formula.is_guarded());
    assert_eq!(measures(&again), measures(formula));
    let conjuncts = entry.conjuncts();
    assert!(!conjuncts.parts().is_empty());
    assert_eq!(measures(&conjuncts.conjunction(0..conjuncts.parts().len())), measures(formula));
}
