//! Reading the header and the body of an automaton.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::HoaError;
use super::acceptance::Acceptance;
use super::description::{Description, Edge, State};
use super::expression::{Boolean, BooleanId, Booleans, Grammar};
use super::tokens::{BODY, END, NOT_UTF_8, Token, Tokens};
use crate::automata::automaton::StateId;
use crate::id::Id;

impl Description {
    /// The automaton of a text that holds only one.
    pub fn only(text: &str) -> Result<Self, HoaError> {
        let mut tokens = Tokens::new(text)?;
        let automaton = Self::read(&mut tokens)?;
        if tokens.is_at_end() { Ok(automaton) } else { Err(tokens.expected("only one automaton")) }
    }

    pub fn read(tokens: &mut Tokens) -> Result<Self, HoaError> {
        let mut header = Header::read(tokens)?;
        let mut body = BTreeMap::new();
        while tokens.peek() == Token::Header("State:") {
            let at = tokens.at;
            let state = header.state(tokens)?;
            if let Some(State { number, .. }) = body.insert(state.number, state) {
                return Err(tokens.error_at(at, format!("state {number} is defined twice")));
            }
        }
        if tokens.peek() != END {
            return Err(tokens.expected("`State:` or `--END--`"));
        }
        tokens.advance();
        Ok(header.assemble(body))
    }
}

/// Until the automaton is assembled, the id of a state is its number in the text.
struct Header<'a> {
    name: Option<String>,
    states: States,
    initial: BTreeSet<Vec<StateId>>,
    propositions: Vec<String>,
    labels: Labels<'a>,
    acceptance: Acceptance,
}

impl<'a> Header<'a> {
    fn read(tokens: &mut Tokens<'a>) -> Result<Self, HoaError> {
        let items = Items::find(tokens)?;
        // Items come in any order, so each is read after those that it depends on.
        let name = items.once(tokens, "name:", |tokens| {
            tokens.string().ok_or_else(|| tokens.expected("a name in quotes"))
        })?;
        let count = items.once(tokens, "States:", |t| t.number("the number of states"))?;
        let mut states = States { count: count.unwrap_or(usize::MAX), alternation: None };
        let initial = items.each(tokens, "Start:", |tokens| states.conjunction(tokens))?;
        let propositions = items.once(tokens, "AP:", propositions)?.unwrap_or_default();
        let mut labels = Labels { propositions: propositions.len(), ..Labels::default() };
        items.each(tokens, "Alias:", |tokens| labels.alias(tokens))?;
        let acceptance = items.once(tokens, "Acceptance:", Acceptance::read)?;
        tokens.at = items.body;
        let acceptance =
            acceptance.ok_or_else(|| tokens.expected("`Acceptance:` in the header"))?;
        tokens.advance();
        let initial = initial.into_iter().collect();
        Ok(Self { name, states, initial, propositions, labels, acceptance })
    }

    fn state(&mut self, tokens: &mut Tokens) -> Result<State, HoaError> {
        let (start, place) = (tokens.at, tokens.place());
        tokens.advance();
        let of_state = self.labels.label(tokens)?;
        let of_state = of_state.map(|label| self.labels.table.push(Boolean::Shared(label), place));
        let number = tokens.index("state", "States:", self.states.count)?;
        let name = tokens.string();
        let marks = self.acceptance.marks(tokens)?;
        let (mut labels, mut ends) = (Vec::new(), Vec::new());
        while matches!(tokens.peek(), Token::Number(_) | Token::Symbol("[")) {
            if of_state.is_some() && tokens.peek() == Token::Symbol("[") {
                return Err(tokens.error("the state has a label, so its edges must have none"));
            }
            labels.extend(self.labels.label(tokens)?.or(of_state));
            ends.push((self.states.conjunction(tokens)?, self.acceptance.marks(tokens)?));
        }
        let count = self.propositions.len();
        if labels.is_empty() && Some(ends.len()) == 1_usize.checked_shl(count as u32) {
            labels.extend((0..ends.len()).map(|index| self.labels.letter(index, place)));
        }
        if labels.len() != ends.len() {
            let message = format!(
                "state {number} must have a label on every edge, \
                 or else one edge for each of the 2^{count} letters"
            );
            return Err(tokens.error_at(start, message));
        }
        let edge = |(label, (targets, marks))| Edge { label, targets, marks };
        Ok(State { number, name, marks, edges: labels.into_iter().zip(ends).map(edge).collect() })
    }

    /// Only states that are named somewhere are kept, however many `States:` declares.
    fn assemble(self, mut body: BTreeMap<usize, State>) -> Description {
        let edges = body.values().flat_map(|state| &state.edges);
        let named = edges.map(|edge| &edge.targets).chain(&self.initial).flatten().copied();
        let numbers = Vec::from_iter(named.collect::<BTreeSet<_>>());
        let renumber = |state: &mut StateId| {
            *state = StateId::new(numbers.partition_point(|&other| other < *state));
        };
        let states = numbers.iter().map(|number| number.index()).map(|number| {
            let mut state = body.remove(&number).unwrap_or(State { number, ..State::default() });
            state.edges.iter_mut().flat_map(|edge| &mut edge.targets).for_each(renumber);
            state
        });
        let mut initial = Vec::from_iter(self.initial);
        initial.iter_mut().flatten().for_each(renumber);
        Description {
            name: self.name,
            propositions: self.propositions,
            labels: self.labels.table,
            acceptance: self.acceptance.condition,
            initial,
            states: states.collect(),
            alternation: self.states.alternation,
        }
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

/// The reader of labels.
#[derive(Default)]
struct Labels<'a> {
    propositions: usize,
    table: Booleans<usize>,
    aliases: FxHashMap<&'a str, BooleanId>,
}

impl<'a> Labels<'a> {
    /// The most that the library for decision diagrams takes.
    const MOST_PROPOSITIONS: usize = u16::MAX as usize - 2;

    fn alias(&mut self, tokens: &mut Tokens<'a>) -> Result<(), HoaError> {
        let Token::Alias(name) = tokens.peek() else {
            return Err(tokens.expected("a name that starts with `@`"));
        };
        if self.aliases.contains_key(name) {
            return Err(tokens.error(format!("the alias `{name}` is defined twice")));
        }
        tokens.advance();
        let meaning = self.expression(tokens)?;
        self.aliases.insert(name, meaning);
        Ok(())
    }

    /// Reads a label in square brackets, if there is one.
    fn label(&mut self, tokens: &mut Tokens) -> Result<Option<BooleanId>, HoaError> {
        if !tokens.eat("[") {
            return Ok(None);
        }
        let label = self.expression(tokens)?;
        tokens.expect("]").map(|()| Some(label))
    }

    /// The letter in which proposition `i` holds if bit `i` of `index` is set.
    fn letter(&mut self, index: usize, place: usize) -> BooleanId {
        let mut push = |node| self.table.push(node, place);
        let mut letter = push(Boolean::Constant(true));
        for proposition in 0..self.propositions {
            let atom = push(Boolean::Atom(proposition));
            let literal =
                if index >> proposition & 1 == 1 { atom } else { push(Boolean::Not(atom)) };
            letter = if proposition == 0 { literal } else { push(Boolean::And(letter, literal)) };
        }
        letter
    }
}

impl Grammar for Labels<'_> {
    type Atom = usize;

    fn table(&mut self) -> &mut Booleans<usize> {
        &mut self.table
    }

    fn atom(&mut self, tokens: &mut Tokens, _: &mut usize) -> Result<Boolean<usize>, HoaError> {
        match tokens.peek() {
            Token::Symbol("!") => {
                tokens.advance();
                self.operand(tokens).map(Boolean::Not)
            }
            Token::Alias(name) => {
                let unknown = || tokens.error(format!("no `Alias:` before this defines `{name}`"));
                let &meaning = self.aliases.get(name).ok_or_else(unknown)?;
                tokens.advance();
                Ok(Boolean::Shared(meaning))
            }
            Token::Number(_) => {
                tokens.index("proposition", "AP:", self.propositions).map(Boolean::Atom)
            }
            _ => {
                Err(tokens.expected("the number of a proposition, an alias, `t`, `f`, `!` or `(`"))
            }
        }
    }
}

/// The reader of the states that `Start:` or an edge leads to.
struct States {
    count: usize,
    /// The byte of the first `&` between states.
    alternation: Option<usize>,
}

impl States {
    fn conjunction(&mut self, tokens: &mut Tokens) -> Result<Vec<StateId>, HoaError> {
        let mut states = Vec::new();
        loop {
            states.push(StateId::new(tokens.index("state", "States:", self.count)?));
            let place = tokens.place();
            if !tokens.eat("&") {
                return Ok(states);
            }
            self.alternation.get_or_insert(place);
        }
    }
}
