//! Reading the header and the body of an automaton.

use std::collections::{BTreeMap, BTreeSet};

use biodivine_lib_bdd::Bdd;
use rustc_hash::FxHashSet;

use super::HoaError;
use super::acceptance::Acceptance;
use super::expression::{Algebra, Labels};
use super::tokens::{BODY, END, NOT_UTF_8, Token, Tokens};
use crate::automata::automaton::{Automaton, Edge, State, StateId};
use crate::id::Id;

impl Automaton {
    /// Reads a text that holds one automaton in HOA.
    ///
    /// # Errors
    ///
    /// If the text is not HOA, or the automaton is alternating, or its acceptance condition is not
    /// Büchi or parity.
    pub fn from_hoa(text: &str) -> Result<Self, HoaError> {
        let mut tokens = Tokens::new(text)?;
        let automaton = automaton(&mut tokens)?;
        match tokens.peek() {
            Token::End => Ok(automaton),
            _ => Err(tokens.expected("only one automaton")),
        }
    }

    /// Reads a stream of automata, as tools for HOA pipe them to each other. It may be empty.
    ///
    /// # Errors
    ///
    /// As [`Automaton::from_hoa`], for any of them.
    pub fn all_from_hoa(text: &str) -> Result<Vec<Self>, HoaError> {
        let mut tokens = Tokens::new(text)?;
        let mut automata = Vec::new();
        while tokens.peek() != Token::End {
            automata.push(automaton(&mut tokens)?);
        }
        Ok(automata)
    }
}

fn automaton(tokens: &mut Tokens) -> Result<Automaton, HoaError> {
    let header = Header::read(tokens)?;
    let mut body = BTreeMap::new();
    while tokens.peek() == Token::Header("State:") {
        let at = tokens.at;
        let (number, state) = header.state(tokens)?;
        if body.insert(number, state).is_some() {
            return Err(tokens.error_at(at, format!("state {number} is defined twice")));
        }
    }
    if tokens.peek() != END {
        return Err(tokens.expected("`State:` or `--END--`"));
    }
    tokens.advance();
    Ok(header.assemble(&body))
}

struct Header<'a> {
    name: Option<String>,
    states: usize,
    initial: BTreeSet<usize>,
    propositions: Vec<String>,
    labels: Labels<'a>,
    acceptance: Acceptance,
}

/// A state as the body gives it.
struct Entry {
    name: Option<String>,
    priority: usize,
    /// Letters, the number of the target, and priority.
    edges: Vec<(Bdd, usize, usize)>,
}

impl<'a> Header<'a> {
    fn read(tokens: &mut Tokens<'a>) -> Result<Self, HoaError> {
        let items = Items::find(tokens)?;
        // Items come in any order, so each is read after those that it depends on.
        let name = items.once(tokens, "name:", |tokens| {
            tokens.string().ok_or_else(|| tokens.expected("a name in quotes"))
        })?;
        let states = items.once(tokens, "States:", |t| t.number("the number of states"))?;
        let states = states.unwrap_or(usize::MAX);
        let initial = items.each(tokens, "Start:", |tokens| target(tokens, states))?;
        let propositions = items.once(tokens, "AP:", propositions)?.unwrap_or_default();
        let mut labels = Labels::new(propositions.len());
        items.each(tokens, "Alias:", |tokens| alias(tokens, &mut labels))?;
        let acceptance = items.once(tokens, "Acceptance:", Acceptance::read)?;
        tokens.at = items.body;
        let acceptance =
            acceptance.ok_or_else(|| tokens.expected("`Acceptance:` in the header"))?;
        tokens.advance();
        let initial = initial.into_iter().collect();
        Ok(Self { name, states, initial, propositions, labels, acceptance })
    }

    fn state(&self, tokens: &mut Tokens) -> Result<(usize, Entry), HoaError> {
        let start = tokens.at;
        tokens.advance();
        let of_state = self.label(tokens)?;
        let number = tokens.index("state", "States:", self.states)?;
        let name = tokens.string();
        let priority = self.acceptance.marks(tokens)?;
        let (mut labels, mut ends) = (Vec::new(), Vec::new());
        while matches!(tokens.peek(), Token::Number(_) | Token::Symbol("[")) {
            if of_state.is_some() && tokens.peek() == Token::Symbol("[") {
                return Err(tokens.error("the state has a label, so its edges must have none"));
            }
            labels.extend(self.label(tokens)?.or_else(|| of_state.clone()));
            ends.push((target(tokens, self.states)?, self.acceptance.marks(tokens)?));
        }
        if labels.is_empty() && Some(ends.len()) == self.labels.letters() {
            labels.extend((0..ends.len()).map(|index| self.labels.letter(index)));
        }
        if labels.len() != ends.len() {
            let message = format!(
                "state {number} must have a label on every edge, \
                 or else one edge for each of the 2^{} letters",
                self.propositions.len()
            );
            return Err(tokens.error_at(start, message));
        }
        let edges = labels.into_iter().zip(ends).map(|(label, (to, marks))| (label, to, marks));
        Ok((number, Entry { name, priority, edges: edges.collect() }))
    }

    fn label(&self, tokens: &mut Tokens) -> Result<Option<Bdd>, HoaError> {
        if !tokens.eat("[") {
            return Ok(None);
        }
        let label = self.labels.expression(tokens)?;
        tokens.expect("]").map(|()| Some(label))
    }

    /// Only states that are named somewhere are kept, however many `States:` declares.
    fn assemble(self, body: &BTreeMap<usize, Entry>) -> Automaton {
        let targets = body.values().flat_map(|entry| &entry.edges).map(|&(_, target, _)| target);
        let numbers: BTreeSet<usize> = targets.chain(self.initial.iter().copied()).collect();
        let numbers = Vec::from_iter(numbers);
        let id = |number: usize| StateId::new(numbers.partition_point(|&other| other < number));
        // As in the paper, the marks of a state count when a run enters it.
        let edge = |&(ref letters, target, priority): &(Bdd, usize, usize)| Edge {
            letters: letters.clone(),
            target: id(target),
            priority: body.get(&target).map_or(priority, |entry| entry.priority.min(priority)),
        };
        let states = numbers.iter().map(|number| {
            let entry = body.get(number);
            let name = entry.and_then(|entry| entry.name.clone());
            State {
                name: name.unwrap_or_else(|| number.to_string()),
                edges: entry.iter().flat_map(|entry| &entry.edges).map(edge).collect(),
            }
        });
        let mut automaton = Automaton {
            name: self.name,
            propositions: self.propositions,
            initial: self.initial.into_iter().map(id).collect(),
            states: states.collect(),
        };
        automaton.compact_priorities();
        automaton
    }
}

/// Where the items of a header, and the body after it, begin.
struct Items<'a> {
    items: Vec<(&'a str, usize)>,
    body: usize,
}

impl<'a> Items<'a> {
    fn find(tokens: &mut Tokens<'a>) -> Result<Self, HoaError> {
        if tokens.peek() != Token::Header("HOA:") {
            return Err(tokens.expected("`HOA: v1`, with which an automaton starts"));
        }
        tokens.advance();
        if !matches!(tokens.peek(), Token::Word("v1" | "v1.1")) {
            return Err(tokens.expected("the version `v1`"));
        }
        let mut items = Vec::new();
        loop {
            tokens.advance();
            match tokens.peek() {
                BODY => return Ok(Self { items, body: tokens.at }),
                END | Token::End | Token::Header("HOA:" | "State:") => {
                    return Err(tokens.expected("`--BODY--`"));
                }
                Token::Header(name) => {
                    // The format lets a reader skip what it does not know, unless it is capitalised.
                    let known = ["States:", "Start:", "AP:", "Alias:", "Acceptance:"];
                    let skipped = !name.starts_with(char::is_uppercase);
                    match known.into_iter().find(|known| known.eq_ignore_ascii_case(name)) {
                        Some(meant) if meant != name => {
                            return Err(tokens.expected(&format!("`{meant}`")));
                        }
                        None if !skipped => {
                            return Err(tokens.error(format!("the header `{name}` is not known")));
                        }
                        _ => items.push((name, tokens.at)),
                    }
                }
                _ if items.is_empty() => return Err(tokens.expected("a header")),
                _ => {}
            }
        }
    }

    /// Reads every item called `name`.
    fn each<T>(
        &self,
        tokens: &mut Tokens<'a>,
        name: &str,
        mut read: impl FnMut(&mut Tokens<'a>) -> Result<T, HoaError>,
    ) -> Result<Vec<T>, HoaError> {
        let values = self.places(name).map(|at| {
            tokens.at = at + 1;
            let value = read(tokens)?;
            match tokens.peek() {
                Token::Header(_) | BODY => Ok(value),
                _ => Err(tokens.expected("a header or `--BODY--`")),
            }
        });
        values.collect()
    }

    /// Reads the item called `name`, if there is one.
    fn once<T>(
        &self,
        tokens: &mut Tokens<'a>,
        name: &str,
        read: impl FnMut(&mut Tokens<'a>) -> Result<T, HoaError>,
    ) -> Result<Option<T>, HoaError> {
        match self.places(name).nth(1) {
            Some(second) => Err(tokens.error_at(second, format!("`{name}` is given twice"))),
            None => Ok(self.each(tokens, name, read)?.pop()),
        }
    }

    fn places(&self, name: &str) -> impl Iterator<Item = usize> {
        self.items.iter().filter(move |item| item.0 == name).map(|item| item.1)
    }
}

fn propositions(tokens: &mut Tokens) -> Result<Vec<String>, HoaError> {
    let at = tokens.at;
    let count = tokens.number("the number of propositions")?;
    let names: Vec<String> = std::iter::from_fn(|| tokens.string()).collect();
    let mut seen = FxHashSet::default();
    let fault = if names.len() != count {
        format!("`AP:` declares {count} propositions, but {} names in quotes follow", names.len())
    } else if count > Labels::MOST_PROPOSITIONS {
        format!("there may be at most {} propositions", Labels::MOST_PROPOSITIONS)
    } else if let Some(name) = names.iter().find(|name| name.contains(char::REPLACEMENT_CHARACTER))
    {
        format!("the proposition {name:?} has lost a character: {NOT_UTF_8}")
    } else if let Some(name) = names.iter().find(|&name| !seen.insert(name)) {
        format!("the proposition {name:?} is listed twice")
    } else {
        return Ok(names);
    };
    Err(tokens.error_at(at, fault))
}

fn alias<'a>(tokens: &mut Tokens<'a>, labels: &mut Labels<'a>) -> Result<(), HoaError> {
    let Token::Alias(name) = tokens.peek() else {
        return Err(tokens.expected("a name that starts with `@`"));
    };
    if labels.aliases.contains_key(name) {
        return Err(tokens.error(format!("the alias `{name}` is defined twice")));
    }
    tokens.advance();
    let set = labels.expression(tokens)?;
    labels.aliases.insert(name, set);
    Ok(())
}

/// The state that `Start:` or an edge leads to.
fn target(tokens: &mut Tokens, states: usize) -> Result<usize, HoaError> {
    let state = tokens.index("state", "States:", states)?;
    if tokens.peek() == Token::Symbol("&") {
        return Err(tokens.error(
            "alternating automata (`&` between states) cannot be determinized; \
             convert the automaton first, for instance with Spot's `autfilt --buchi`",
        ));
    }
    Ok(state)
}
