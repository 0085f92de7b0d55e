//! Sets of letters as binary decision diagrams, and the formulas that spell them.

use std::fmt::Write;

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddPointer, BddVariable, BddVariableSet};
use rustc_hash::FxHashMap;

use crate::id::{Id, IdVec, Interner, id};

id! {
    /// A set of letters, interned in an [`Alphabet`].
    Letters
}

/// The sets of letters met so far. Macrostates are many and labels few, so results are remembered.
#[derive(Clone, Debug)]
pub(super) struct Alphabet {
    sets: Interner<Letters, Bdd>,
    splits: FxHashMap<(Letters, Letters), (Letters, Letters)>,
    unions: FxHashMap<(Letters, Letters), Letters>,
}

impl Letters {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(1);
}

impl Alphabet {
    pub fn new(propositions: u16) -> Self {
        let variables = BddVariableSet::new_anonymous(propositions);
        let mut sets = Interner::default();
        sets.intern(variables.mk_false());
        sets.intern(variables.mk_true());
        Self { sets, splits: FxHashMap::default(), unions: FxHashMap::default() }
    }

    pub fn add(&mut self, set: &Bdd) -> Letters {
        self.sets.intern(set.clone())
    }

    /// The parts of `set` inside and outside `by`.
    pub fn split(&mut self, set: Letters, by: Letters) -> (Letters, Letters) {
        let sets = &mut self.sets;
        *self.splits.entry((set, by)).or_insert_with(|| {
            (sets.intern(sets[set].and(&sets[by])), sets.intern(sets[set].and_not(&sets[by])))
        })
    }

    pub fn union(&mut self, left: Letters, right: Letters) -> Letters {
        let sets = &mut self.sets;
        *self
            .unions
            .entry((left, right))
            .or_insert_with(|| sets.intern(sets[left].or(&sets[right])))
    }

    /// Formulas for the `wanted` sets, with `names` for the propositions.
    pub fn spell(&self, wanted: impl Iterator<Item = Letters>, names: &[String]) -> Spelling {
        let formulas = IdVec::filled(self.sets.len(), String::new());
        let mut spelling = Spelling { formulas, aliases: Vec::new() };
        for set in wanted {
            if spelling.formulas[set].is_empty() {
                let bdd = &self.sets[set];
                spelling.formulas[set] = match short_cubes(bdd) {
                    Some(cubes) => sum_of_cubes(&cubes, names),
                    None => spelling.define_nodes(set, bdd, names),
                };
            }
        }
        spelling
    }
}

/// Formulas in the syntax of HOA labels.
pub(super) struct Spelling {
    pub formulas: IdVec<Letters, String>,
    /// The aliases that the formulas use, with their meanings. Each is defined before its use.
    pub aliases: Vec<(String, String)>,
}

impl Spelling {
    /// Gives each node of the diagram an alias. That stays linear where a sum of cubes does not.
    fn define_nodes(&mut self, set: Letters, bdd: &Bdd, names: &[String]) -> String {
        let alias = |node: BddPointer| format!("@s{}_{}", set.index(), node.to_index());
        for node in bdd.pointers().filter(|node| !node.is_terminal()) {
            let branches = [(true, bdd.high_link_of(node)), (false, bdd.low_link_of(node))];
            let live = branches.into_iter().filter(|(_, child)| !child.is_zero());
            let terms = live.map(|(value, child)| {
                let mut term = literal(bdd.var_of(node), value, names);
                if !child.is_one() {
                    let _ = write!(term, "&{}", alias(child));
                }
                term
            });
            self.aliases.push((alias(node), terms.collect::<Vec<_>>().join(" | ")));
        }
        alias(bdd.root_pointer())
    }
}

/// The set as a union of cubes, if that is short and cheap to find.
fn short_cubes(bdd: &Bdd) -> Option<Vec<BddPartialValuation>> {
    const MOST: usize = 48;
    match bdd.sat_clauses().take(MOST + 1).count() {
        1 => Some(bdd.sat_clauses().collect()),
        paths => (paths.max(bdd.size()) <= MOST).then(|| bdd.to_optimized_dnf()),
    }
}

fn sum_of_cubes(cubes: &[BddPartialValuation], names: &[String]) -> String {
    let spell = |cube: &BddPartialValuation| {
        let values = cube.to_values().into_iter();
        let literals: Vec<_> = values.map(|(name, value)| literal(name, value, names)).collect();
        if literals.is_empty() { "t".to_owned() } else { literals.join("&") }
    };
    cubes.iter().map(spell).collect::<Vec<_>>().join(" | ")
}

fn literal(variable: BddVariable, value: bool, names: &[String]) -> String {
    format!("{}{}", if value { "" } else { "!" }, names[variable.to_index()])
}
