//! The rules of BT, one function each. A rule consumes its principal formula.

use rustc_hash::FxHashMap;

use super::strings::{Strings, annotations};
use crate::certificate::proof::{AnnotationId, Bits, Proof, Rule, Step};
use crate::certificate::rejection::{Checked, Rejection, require};
use crate::formula::{Action, Fixpoint, Node, NodeId};
use crate::id::Id;

/// An annotated formula.
type Entry = (NodeId, AnnotationId);

pub struct Rules<'a> {
    proof: &'a Proof,
    /// The annotations are distinct, so equal sequents have equal numbers.
    numbers: FxHashMap<&'a [Bits], AnnotationId>,
}

impl<'a> Rules<'a> {
    pub fn new(proof: &'a Proof) -> Self {
        Self {
            proof,
            numbers: proof.annotations.iter().map(|(id, sigma)| (&sigma[..], id)).collect(),
        }
    }

    pub fn check(&self, step: &Step) -> Checked {
        self.priority(step)?;
        match step.rule {
            Rule::Ax1(literal) => self.ax1(step, literal),
            Rule::Ax2 => self.ax2(step),
            Rule::Or(principal) => self.or(step, principal),
            Rule::And(principal) => self.and(step, principal),
            Rule::Mu(principal) => self.mu(step, principal),
            Rule::Nu(principal) => self.nu(step, principal),
            Rule::Box { principal, ref actions } => self.modal(step, principal, actions),
            Rule::Resolve(formula) => self.resolve(step, formula),
            Rule::Compress { priority, ref string, bit } => {
                self.compress(step, priority as usize / 2, string, bit)
            }
        }
    }

    /// First Resolve, then Compress, then all other rules.
    fn priority(&self, step: &Step) -> Checked {
        if matches!(step.rule, Rule::Resolve(_)) {
            return Ok(());
        }
        if let Some(pair) = step.sequent.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let n = pair[0].0.index();
            return Err(Rejection::new(format!(
                "Resolve must come first: formula {n} occurs twice"
            )));
        }
        if matches!(step.rule, Rule::Compress { .. }) {
            return Ok(());
        }
        let used = annotations(step);
        for i in 0..used.first().map_or(0, |&sigma| self.proof.annotations[sigma].len()) {
            let applies = Strings::at(self.proof, &used, i).compressible();
            require!(!applies, "Compress must come first: it applies at position {}", 2 * i);
        }
        Ok(())
    }

    fn ax1(&self, step: &Step, literal: NodeId) -> Checked {
        let (Node::Literal { atom, positive: true }, ..) = self.principal(step, literal)? else {
            return Err(misfit("Ax1", "a proposition"));
        };
        let negation = Node::Literal { atom, positive: false };
        require!(self.has(step, negation), "Ax1 needs the negation of formula {}", literal.index());
        Ok(())
    }

    fn ax2(&self, step: &Step) -> Checked {
        require!(self.has(step, Node::True), "Ax2 needs the formula true");
        Ok(())
    }

    fn or(&self, step: &Step, principal: NodeId) -> Checked {
        let (Node::Or(a, b), sigma, rest) = self.principal(step, principal)? else {
            return Err(misfit("R∨", "a disjunction"));
        };
        self.premise_is(step, 0, with(&rest, &[(a, sigma), (b, sigma)]))
    }

    fn and(&self, step: &Step, principal: NodeId) -> Checked {
        let (Node::And(a, b), sigma, rest) = self.principal(step, principal)? else {
            return Err(misfit("R∧", "a conjunction"));
        };
        self.premise_is(step, 0, with(&rest, &[(a, sigma)]))?;
        self.premise_is(step, 1, with(&rest, &[(b, sigma)]))
    }

    fn mu(&self, step: &Step, principal: NodeId) -> Checked {
        let (node, sigma, rest) = self.principal(step, principal)?;
        let Node::Fix { kind: Fixpoint::Mu, priority, body, .. } = node else {
            return Err(misfit("Rμ", "a least fixpoint"));
        };
        let reduced = self.reduced(step, sigma, priority as usize / 2);
        self.premise_is(step, 0, with(&rest, &[(body, self.number(&reduced)?)]))
    }

    fn nu(&self, step: &Step, principal: NodeId) -> Checked {
        let (node, sigma, rest) = self.principal(step, principal)?;
        let Node::Fix { kind: Fixpoint::Nu, priority, body, .. } = node else {
            return Err(misfit("Rν", "a greatest fixpoint"));
        };
        let i = priority as usize / 2;
        let mut reduced = self.reduced(step, sigma, i);
        reduced[i].push(true);
        let rest = self.rewritten(&rest, |tau| tau[i].push(false))?;
        self.premise_is(step, 0, with(&rest, &[(body, self.number(&reduced)?)]))
    }

    /// R□, once for each action of the box. Actions may share a premise.
    fn modal(&self, step: &Step, principal: NodeId, classes: &[Vec<Action>]) -> Checked {
        let (Node::Box(set, body), sigma, rest) = self.principal(step, principal)? else {
            return Err(misfit("R□", "a box"));
        };
        let table = &self.proof.closure;
        let all = table.actions.ids().map(Action::Named).chain([Action::Unnamed]);
        let members = all.filter(|&action| table.action_sets[set].contains(action));
        require!(
            sorted(classes.concat()) == sorted(members.collect()),
            "R□ must list just the actions of its box"
        );
        for (actions, &premise) in classes.iter().zip(&step.premises) {
            let passes = |&(formula, tau): &Entry| {
                let Node::Diamond(set, body) = table.nodes[formula] else { return None };
                actions.iter().all(|&a| table.action_sets[set].contains(a)).then_some((body, tau))
            };
            let allowed = sorted(rest.iter().filter_map(passes).chain([(body, sigma)]).collect());
            let (n, found) = (premise.index(), &self.proof.steps[premise].sequent);
            require!(
                found.contains(&(body, sigma)),
                "its premise, step {n}, lacks {}",
                self.show((body, sigma))
            );
            if let Some(&extra) = found.iter().find(|entry| allowed.binary_search(entry).is_err()) {
                return Err(Rejection::new(format!(
                    "its premise, step {n}, must not have {}",
                    self.show(extra)
                )));
            }
        }
        Ok(())
    }

    fn resolve(&self, step: &Step, formula: NodeId) -> Checked {
        let premise = &self.proof.steps[step.premises[0]].sequent;
        let copies = || step.sequent.iter().filter(|entry| entry.0 == formula);
        let Some(&dropped) = copies().find(|entry| premise.binary_search(entry).is_err()) else {
            return Err(Rejection::new(format!(
                "Resolve drops no occurrence of formula {}",
                formula.index()
            )));
        };
        let strings = |entry: &Entry| &self.proof.annotations[entry.1];
        let outranked = copies().any(|kept| strings(kept) > strings(&dropped));
        require!(
            outranked,
            "Resolve drops {}, but keeps no greater annotation",
            self.show(dropped)
        );
        self.premise_is(step, 0, without(step, dropped))
    }

    fn compress(&self, step: &Step, i: usize, s: &[bool], bit: bool) -> Checked {
        let applies = Strings::at(self.proof, &annotations(step), i).compresses(s, bit);
        require!(applies, "the side condition of Compress does not hold");
        let premise = self.rewritten(&step.sequent, |sigma| {
            if sigma[i].starts_with(s) {
                sigma[i].remove(s.len());
            }
        })?;
        self.premise_is(step, 0, premise)
    }

    /// The paper's σ↾k: each string after the i-th becomes the minimal leaf of its tree.
    fn reduced(&self, step: &Step, sigma: AnnotationId, i: usize) -> Vec<Bits> {
        let used = annotations(step);
        let mut strings = self.proof.annotations[sigma].clone();
        for (j, string) in strings.iter_mut().enumerate().skip(i + 1) {
            *string = Strings::at(self.proof, &used, j).min_leaf();
        }
        strings
    }

    /// The principal formula, its annotation, and the rest of the sequent.
    fn principal(&self, step: &Step, id: NodeId) -> Checked<(Node, AnnotationId, Vec<Entry>)> {
        let entry = step.sequent.iter().find(|entry| entry.0 == id);
        let &entry = entry.ok_or_else(|| {
            Rejection::new(format!("formula {} is not in the sequent", id.index()))
        })?;
        Ok((self.proof.closure.nodes[id], entry.1, without(step, entry)))
    }

    fn has(&self, step: &Step, node: Node) -> bool {
        step.sequent.iter().any(|entry| self.proof.closure.nodes[entry.0] == node)
    }

    fn rewritten(&self, entries: &[Entry], change: impl Fn(&mut [Bits])) -> Checked<Vec<Entry>> {
        let mut changed = FxHashMap::default();
        for &(_, sigma) in entries {
            if let std::collections::hash_map::Entry::Vacant(slot) = changed.entry(sigma) {
                let mut strings = self.proof.annotations[sigma].clone();
                change(&mut strings);
                slot.insert(self.number(&strings)?);
            }
        }
        Ok(entries.iter().map(|(formula, sigma)| (*formula, changed[sigma])).collect())
    }

    fn number(&self, strings: &[Bits]) -> Checked<AnnotationId> {
        let missing =
            || Rejection::new(format!("its premise needs the annotation {}", tuple(strings)));
        self.numbers.get(strings).copied().ok_or_else(missing)
    }

    fn premise_is(&self, step: &Step, place: usize, expected: Vec<Entry>) -> Checked {
        let (premise, expected) = (step.premises[place], sorted(expected));
        let found = &self.proof.steps[premise].sequent;
        if *found == expected {
            return Ok(());
        }
        let outside = |set: &[Entry], entry: &Entry| set.binary_search(entry).is_err();
        let lacking = expected.iter().filter(|entry| outside(found, entry)).map(|e| ("lacks", e));
        let extra =
            found.iter().filter(|entry| outside(&expected, entry)).map(|e| ("must not have", e));
        let fault =
            lacking.chain(extra).next().map(|(verb, &e)| format!("{verb} {}", self.show(e)));
        Err(Rejection::new(format!(
            "its premise, step {}, {}",
            premise.index(),
            fault.unwrap_or_default()
        )))
    }

    fn show(&self, (formula, sigma): Entry) -> String {
        format!(
            "formula {} with annotation {}",
            formula.index(),
            tuple(&self.proof.annotations[sigma])
        )
    }
}

fn misfit(rule: &str, wanted: &str) -> Rejection {
    Rejection::new(format!("the principal formula of {rule} must be {wanted}"))
}

fn with(rest: &[Entry], new: &[Entry]) -> Vec<Entry> {
    [rest, new].concat()
}

fn without(step: &Step, entry: Entry) -> Vec<Entry> {
    step.sequent.iter().copied().filter(|&other| other != entry).collect()
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items.dedup();
    items
}

fn tuple(strings: &[Bits]) -> String {
    let word = |bits: &Bits| match bits.len() {
        0 => "ε".to_owned(),
        _ => bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect(),
    };
    format!("({})", strings.iter().map(word).collect::<Vec<_>>().join(", "))
}
