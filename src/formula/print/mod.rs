//! Formulas as text that reads back as the same formula.
//!
//! A large part that occurs more than once is printed once, as a definition: before the formula if
//! it is closed, and else at the start of the innermost fixpoint or system that it depends on.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ActionSetId, Fixpoint, Formula, Term, TermId, Terms, VarId, is_pattern};
use crate::id::IdVec;
use crate::limits::deeper;
use crate::syntax::{Kind, Logic, is_keyword, token_at};
use sharing::Sharing;

mod sharing;

/// Prints the `.mu` language, or `ltmu` for a formula about words.
///
/// The text of a CTL formula does not say that every state has a successor. Hidden atoms, such as
/// `"#more"`, are printed as propositions, and their constraints as conjuncts.
impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let formula = self.explicit();
        let terms = &formula.terms;
        let mut printer = Printer {
            terms,
            sharing: &Sharing::of(&formula),
            taken: terms.atoms.iter().map(|(_, name)| name.clone()).collect(),
            suffixes: FxHashMap::default(),
            variables: IdVec::filled(terms.variables.len(), String::new()),
            definitions: FxHashMap::default(),
            unlisted: if terms.has_patterns { unlisted(&formula) } else { Vec::new() },
            out,
        };
        printer.definitions(None, ";\n")?;
        match terms.table[formula.root] {
            Term::Equation { variable, .. } => printer.system(variable, formula.root, ";\n"),
            _ => printer.term(formula.root, Place::Alone),
        }
    }
}

/// The place of a term, from the one that needs brackets least to the one that needs them most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Alone,
    Or,
    And,
    Operand,
}

struct Printer<'a, 'b> {
    terms: &'a Terms,
    sharing: &'a Sharing,
    /// The propositions, and the variables and definitions in scope. No name hides another.
    taken: FxHashSet<String>,
    /// For each name in `taken`, the last number that was put after it.
    suffixes: FxHashMap<&'a str, usize>,
    variables: IdVec<VarId, String>,
    definitions: FxHashMap<TermId, String>,
    unlisted: Vec<Cow<'a, str>>,
    out: &'a mut fmt::Formatter<'b>,
}

impl<'a> Printer<'a, '_> {
    fn definitions(&mut self, binder: Option<VarId>, end: &str) -> fmt::Result {
        for &(term, negated) in self.sharing.defined_at(binder) {
            let name = self.fresh("part", 1);
            write!(self.out, "let {name} = {}", if negated { "!" } else { "" })?;
            self.spelled_out(term, if negated { Place::Operand } else { Place::Alone })?;
            self.out.write_str(end)?;
            self.definitions.insert(term, if negated { format!("!{name}") } else { name });
        }
        Ok(())
    }

    /// The system that starts at `start` with the variable `first`. `end` follows each equation.
    fn system(&mut self, first: VarId, start: TermId, end: &str) -> fmt::Result {
        let (mut equations, mut formula) = (Vec::new(), start);
        while let Term::Equation { kind, variable, value, rest } = self.terms.table[formula]
            && (formula == start || !self.definitions.contains_key(&formula))
        {
            self.variables[variable] = self.fresh(&self.terms.variables[variable], 0);
            equations.push((kind, variable, value));
            formula = rest;
        }
        self.definitions(Some(first), end)?;
        for (kind, variable, value) in equations {
            write!(self.out, "{} {} = ", keyword(kind), spelling(&self.variables[variable]))?;
            self.term(value, Place::Alone)?;
            self.out.write_str(end)?;
        }
        self.term(formula, Place::Alone)
    }

    fn term(&mut self, id: TermId, place: Place) -> fmt::Result {
        match self.definitions.get(&id) {
            Some(name) => self.out.write_str(name),
            None => self.spelled_out(id, place),
        }
    }

    fn spelled_out(&mut self, id: TermId, place: Place) -> fmt::Result {
        let term = self.terms.table[id];
        let loosest = match term {
            Term::Fix(..) => Place::Alone,
            Term::Or(..) => Place::Or,
            Term::And(..) => Place::And,
            _ => Place::Operand,
        };
        let (open, close) = if place > loosest { ("(", ")") } else { ("", "") };
        self.out.write_str(open)?;
        deeper(|| self.bare(id))?;
        self.out.write_str(close)
    }

    fn bare(&mut self, id: TermId) -> fmt::Result {
        match self.terms.table[id] {
            Term::True => self.out.write_str("true"),
            Term::False => self.out.write_str("false"),
            Term::Atom(atom) => self.out.write_str(&spelling(&self.terms.atoms[atom])),
            Term::Var(variable) => self.out.write_str(&spelling(&self.variables[variable])),
            Term::Not(a) => self.prefix("!", a),
            Term::Next(a) => self.prefix("()", a),
            Term::Diamond(set, a) => self.prefix(&format!("<{}>", self.actions(set)), a),
            Term::Box(set, a) => self.prefix(&format!("[{}]", self.actions(set)), a),
            Term::Or(a, b) => self.infix((a, Place::Or), " | ", (b, Place::And)),
            Term::And(a, b) => self.infix((a, Place::And), " & ", (b, Place::Operand)),
            Term::Fix(kind, variable, body) => self.fixpoint(kind, variable, body),
            Term::Equation { variable, .. } => {
                self.out.write_str("(")?;
                self.system(variable, id, "; ")?;
                self.out.write_str(")")
            }
        }
    }

    fn prefix(&mut self, operator: &str, operand: TermId) -> fmt::Result {
        self.out.write_str(operator)?;
        self.term(operand, Place::Operand)
    }

    fn infix(&mut self, left: (TermId, Place), sign: &str, right: (TermId, Place)) -> fmt::Result {
        self.term(left.0, left.1)?;
        self.out.write_str(sign)?;
        self.term(right.0, right.1)
    }

    fn fixpoint(&mut self, kind: Fixpoint, variable: VarId, body: TermId) -> fmt::Result {
        let stem = self.terms.variables[variable].as_str();
        let suffix = self.suffixes.get(stem).copied();
        self.variables[variable] = self.fresh(stem, 0);
        write!(self.out, "{} {}. ", keyword(kind), spelling(&self.variables[variable]))?;
        self.definitions(Some(variable), "; ")?;
        self.term(body, Place::Alone)?;
        self.taken.remove(&self.variables[variable]);
        self.suffixes.insert(stem, suffix.unwrap_or(0));
        Ok(())
    }

    /// The stem with a number of at least `least` after it, where 0 is not written.
    fn fresh(&mut self, stem: &'a str, least: usize) -> String {
        let suffix = self.suffixes.entry(stem).or_insert(0);
        *suffix = least.max(*suffix);
        loop {
            let name = if *suffix == 0 { stem.to_owned() } else { format!("{stem}{suffix}") };
            *suffix += 1;
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    fn actions(&self, set: ActionSetId) -> String {
        let set = &self.terms.action_sets[set];
        let mut names: Vec<_> =
            set.listed.iter().map(|&action| spelling(&self.terms.actions[action])).collect();
        names.sort();
        // A pattern holds whatever the text does not name, so what no modality lists is named here.
        let has_pattern =
            || set.listed.iter().any(|&action| is_pattern(&self.terms.actions[action]));
        if !self.unlisted.is_empty() && has_pattern() {
            let listed = format!("({}) && !({})", names.join(" || "), self.unlisted.join(" || "));
            return if set.complement { format!("!({listed})") } else { listed };
        }
        match (set.complement, &names[..]) {
            (true, []) => String::new(),
            (false, []) => "false".to_owned(),
            (true, [name]) => format!("!{name}"),
            (true, _) => format!("!({})", names.join(" || ")),
            (false, _) => names.join(" || "),
        }
    }
}

/// The spellings of the actions that no modality of the formula lists.
fn unlisted(formula: &Formula) -> Vec<Cow<'_, str>> {
    let terms = &formula.terms;
    let (mut is_used, mut sets) = (IdVec::filled(terms.table.len(), false), FxHashSet::default());
    is_used[formula.root] = true;
    for (id, &term) in terms.table.iter().rev() {
        if is_used[id] {
            term.operands().for_each(|operand| is_used[operand] = true);
            if let Term::Diamond(set, _) | Term::Box(set, _) = term {
                sets.insert(set);
            }
        }
    }
    let listed: FxHashSet<_> =
        sets.iter().flat_map(|&set| &terms.action_sets[set].listed).collect();
    let others = terms.actions.iter().filter(|(id, _)| !listed.contains(id));
    others.map(|(_, name)| spelling(name)).collect()
}

fn keyword(kind: Fixpoint) -> &'static str {
    if kind == Fixpoint::Mu { "mu" } else { "nu" }
}

/// A name, in quotes unless it is a word that means nothing else.
fn spelling(name: &str) -> Cow<'_, str> {
    let token = token_at(name, 0);
    let is_word = token.kind == Kind::Word && token.span.of(name) == name;
    if is_word && !is_keyword(name, Logic::Ltmu) {
        return name.into();
    }
    let mut quoted = String::from('"');
    for c in name.chars() {
        match c {
            '\n' => quoted.push_str("\\n"),
            '"' | '\\' | char::REPLACEMENT_CHARACTER => quoted.extend(['\\', c]),
            _ => quoted.push(c),
        }
    }
    (quoted + "\"").into()
}
