//! Seeded systems and formulas. `MUDECIDE_CASES` sets their number, for a long run.

use fastrand::Rng;
use mudecide::{Certificate, Counterexample, TransitionSystem};
use serde_json::json;

/// A generator for each case.
pub fn cases(default: u64) -> impl Iterator<Item = Rng> {
    let count = std::env::var("MUDECIDE_CASES").map_or(default, |count| count.parse().unwrap());
    (0..count).map(Rng::with_seed)
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub truths: Vec<Vec<&'static str>>,
    pub next: Vec<Vec<(&'static str, usize)>>,
}

impl Sample {
    pub fn new(rng: &mut Rng, most_states: usize) -> Self {
        let (states, fewest, most) =
            (rng.usize(1..=most_states), rng.usize(0..=1), rng.usize(1..=3));
        let reach = pick(rng, &[3, states]);
        let truths = (0..states).map(|_| ["p", "q"].into_iter().filter(|_| rng.bool()).collect());
        let truths = truths.collect();
        let next = (0..states).map(|from| {
            let count = rng.usize(fewest..=most);
            let step = |_| (pick(rng, &["a", "b", "c"]), (from + rng.usize(..reach)) % states);
            (0..count).map(step).collect()
        });
        Self { truths, next: next.collect() }
    }

    /// The same system, in which each deadlock has a loop.
    pub fn serial(&self) -> Self {
        let mut serial = self.clone();
        for (state, next) in serial.next.iter_mut().enumerate().filter(|(_, next)| next.is_empty())
        {
            next.push(("c", state));
        }
        serial
    }

    /// The word of these states, which goes back to `again` after the last, or else ends.
    pub fn word(&self, states: &[usize], again: Option<usize>) -> String {
        let state = |(at, &state): (usize, &usize)| {
            let next = if at + 1 < states.len() { Some(at + 1) } else { again };
            json!({ "true": self.truths[state], "next": next.as_slice() })
        };
        let states = Vec::from_iter(states.iter().enumerate().map(state));
        json!({ "format": "mudecide-model", "version": 1, "finite": again.is_none(), "states": states })
            .to_string()
    }

    pub fn json(&self) -> String {
        let state = |(truths, next)| json!({ "true": truths, "next": next });
        let states = Vec::from_iter(self.truths.iter().zip(&self.next).map(state));
        json!({ "format": "mudecide-model", "version": 1, "states": states }).to_string()
    }

    pub fn system(&self) -> TransitionSystem {
        Certificate::from_json(&self.json()).unwrap().model().unwrap().into()
    }

    /// The part that a counterexample names. It must be a part, and a run must be connected.
    pub fn part(&self, counterexample: &Counterexample) -> Self {
        let (mut next, mut at) = (vec![Vec::new(); self.next.len()], 0);
        let transitions = Vec::from_iter(counterexample.transitions());
        for &(from, label, to) in &transitions {
            assert!(!counterexample.is_run() || from == std::mem::replace(&mut at, to));
            let mut own = self.next[from as usize].iter();
            next[from as usize]
                .push(*own.find(|own| (Some(own.0), own.1 as u64) == (label, to)).unwrap());
        }
        assert!(counterexample.loop_start().is_none_or(|start| transitions[start].0 == at));
        Self { truths: self.truths.clone(), next }
    }
}

/// A formula whose fixpoints may alternate and be unguarded, with these prefixes as modalities.
pub fn fixpoints(rng: &mut Rng, size: usize, binders: usize, steps: &[&str]) -> String {
    let variable = |rng: &mut Rng| format!("X{}", rng.usize(..binders));
    match rng.u8(..10) {
        0 if size == 0 && binders > 0 => variable(rng),
        1..7 if size == 0 && binders > 0 => format!("{}{}", pick(rng, steps), variable(rng)),
        _ if size == 0 => pick(rng, &["p", "!p", "q", "!q", "p", "!q", "true", "false"]).to_owned(),
        choice if choice < 2 || binders == 0 || (binders == 1 && choice < 5) => {
            let binder = pick(rng, &["mu", "nu"]);
            format!("({binder} X{binders}. {})", fixpoints(rng, size - 1, binders + 1, steps))
        }
        2 | 5 => format!("{}{}", pick(rng, steps), fixpoints(rng, size - 1, binders, steps)),
        _ => {
            let left = rng.usize(..size);
            let [a, b] = [left, size - 1 - left].map(|size| fixpoints(rng, size, binders, steps));
            format!("({a} {} {b})", pick(rng, &["&", "|"]))
        }
    }
}

/// A system of three equations, or else a formula with fixpoints.
pub fn mu(rng: &mut Rng, most: usize, steps: &[&str]) -> String {
    if rng.u8(..4) > 0 {
        let size = rng.usize(1..=most);
        return fixpoints(rng, size, 0, steps);
    }
    let equation = |n| {
        let size = rng.usize(..=most / 4);
        format!("{} X{n} = {}; ", pick(rng, &["mu", "nu"]), fixpoints(rng, size, 3, steps))
    };
    String::from_iter((0..3).map(equation)) + pick(rng, &["X0", "X1", "!X2"])
}

/// A formula with these operators. A binary one has `_` in the place of each operand.
pub fn temporal(rng: &mut Rng, size: usize, unary: &[&str], binary: &[&str]) -> String {
    if size == 0 {
        return pick(rng, &["p", "!p", "q", "!q"]).to_owned();
    }
    if rng.bool() {
        return format!("{} ({})", pick(rng, unary), temporal(rng, size - 1, unary, binary));
    }
    let left = rng.usize(..size);
    let [a, b] =
        [left, size - 1 - left].map(|size| format!("({})", temporal(rng, size, unary, binary)));
    let shapes = if rng.bool() { binary } else { &["_ & _", "_ | _", "_ -> _", "_ <-> _"] };
    pick(rng, shapes).replacen('_', &a, 1).replacen('_', &b, 1)
}
