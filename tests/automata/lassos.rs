//! Random automata and their determinizations accept the same words of the form `u v v v …`.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

use super::written::{Letter, Written};
use super::*;

const LETTERS: u32 = 4;

struct Edge {
    from: usize,
    /// Bit `a` says whether the edge takes letter `a`.
    letters: u32,
    to: usize,
    /// Bit `i` says whether the edge is in set `i`.
    marks: u32,
}

/// A parity automaton in any of the four conventions. One set is Büchi or co-Büchi; none is trivial.
struct Sample {
    max: bool,
    odd: bool,
    sets: i32,
    initial: BTreeSet<usize>,
    state_marks: Vec<u32>,
    edges: Vec<Edge>,
}

fn members(set: u32) -> impl Iterator<Item = u32> {
    (0..32).filter(move |bit| set >> bit & 1 == 1)
}

impl Sample {
    fn random(rng: &mut Rng) -> Self {
        let (sets, states) = ([0, 1, 1, 1, 1, 2, 3, 3, 4, 5][rng.usize(..10)], rng.usize(1..=5));
        let states = if sets > 2 { states.min(4) } else { states };
        let (on_states, on_edges) = [(true, false), (false, true), (true, true)][rng.usize(..3)];
        let marks = |rng: &mut Rng, wanted: bool| match rng.u8(..4) {
            _ if !wanted || sets == 0 => 0,
            0 => 0,
            1 => rng.u32(..1 << sets),
            _ => 1 << rng.i32(0..sets),
        };
        let edges = (0..rng.usize(states..=3 * states)).map(|n| Edge {
            from: n % states,
            letters: rng.u32(..1 << LETTERS) | 1 << rng.u32(..LETTERS),
            to: rng.usize(..states),
            marks: marks(rng, on_edges),
        });
        Self {
            edges: edges.collect(),
            state_marks: (0..states).map(|_| marks(rng, on_states)).collect(),
            initial: [0, rng.usize(..states), rng.usize(..states)][..rng.usize(1..=3)]
                .iter()
                .copied()
                .collect(),
            max: rng.bool(),
            odd: rng.bool(),
            sets,
        }
    }

    fn is_good(&self, colour: i32) -> bool {
        (colour % 2 != 0) == self.odd
    }

    /// The colours from the most significant to the least, and then that of unmarked edges.
    fn colours(&self) -> Vec<i32> {
        if self.max { (-1..self.sets).rev().collect() } else { (0..=self.sets).collect() }
    }

    fn hoa(&self) -> String {
        let mut colours = self.colours().into_iter().rev();
        let innermost = if self.is_good(colours.next().unwrap()) { "t" } else { "f" };
        let condition = colours.fold(innermost.to_owned(), |rest, set| match self.is_good(set) {
            true => format!("Inf({set}) | ({rest})"),
            false => format!("Fin({set}) & ({rest})"),
        });
        let marks = |marks| members(marks).map(|set| set.to_string()).collect::<Vec<_>>().join(" ");
        let mut body = String::new();
        for (state, &of_state) in self.state_marks.iter().enumerate() {
            writeln!(body, "State: {state} {{{}}}", marks(of_state)).unwrap();
            for edge in self.edges.iter().filter(|edge| edge.from == state) {
                let cube = |letter| ["!0&!1", "0&!1", "!0&1", "0&1"][letter as usize];
                let label = members(edge.letters).map(cube).collect::<Vec<_>>().join("|");
                writeln!(body, "[{label}] {} {{{}}}", edge.to, marks(edge.marks)).unwrap();
            }
        }
        let starts: String = self.initial.iter().map(|state| format!("Start: {state}\n")).collect();
        hoa(2, &format!("{} {condition}", self.sets), &body).replace("Start: 0\n", &starts)
    }

    /// Looks for a reachable cycle, in the product with the word, whose deciding colour is good.
    fn accepts(&self, stem: &[Letter], cycle: &[Letter]) -> bool {
        let (word, colours) = ([stem, cycle].concat(), self.colours());
        let mut product = Vec::new();
        for (at, letter) in word.iter().enumerate() {
            let next = if at + 1 == word.len() { stem.len() } else { at + 1 };
            for edge in self.edges.iter().filter(|edge| edge.letters >> letter & 1 == 1) {
                let marks = edge.marks | self.state_marks[edge.from];
                let marked = |&colour: &i32| members(marks).any(|set| set as i32 == colour);
                let rank = colours.iter().position(marked).unwrap_or(colours.len() - 1);
                product.push(((edge.from, at), (edge.to, next), rank));
            }
        }
        let reach = |mut seen: BTreeSet<(usize, usize)>, least: usize| loop {
            let leaves = |e: &&(_, _, usize)| e.2 >= least && seen.contains(&e.0);
            match product.iter().filter(leaves).find(|edge| !seen.contains(&edge.1)) {
                Some(edge) => seen.insert(edge.1),
                None => return seen,
            };
        };
        let reachable = reach(self.initial.iter().map(|&state| (state, 0)).collect(), 0);
        product.iter().any(|&(from, to, rank)| {
            self.is_good(colours[rank])
                && reachable.contains(&from)
                && reach([to].into(), rank).contains(&from)
        })
    }
}

#[test]
fn determinization_keeps_the_language() {
    let cases = std::env::var("MUDECIDE_CASES").map_or(600, |cases| cases.parse().unwrap());
    let mut answers = [0, 0];
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let sample = Sample::random(rng);
        let hoa = sample.hoa();
        let [labels, strings] = [Pairs::Labels, Pairs::Strings].map(|kind| determinize(&hoa, kind));
        let trees = (sample.sets as usize + 2) / 2;
        assert!(labels.pairs() <= trees * (2 * sample.state_marks.len() + 1), "{hoa}");
        let written = [&labels, &strings].map(Written::of);
        for _ in 0..25 {
            let [stem, cycle] = [0, 1].map(|least| {
                (0..rng.usize(least..6)).map(|_| rng.u32(..LETTERS).into()).collect::<Vec<_>>()
            });
            let expected = sample.accepts(&stem, &cycle);
            answers[usize::from(expected)] += 1;
            let found = written.each_ref().map(|rabin| rabin.accepts(&stem, &cycle));
            assert_eq!(found, [expected; 2], "{stem:?} {cycle:?}\n{hoa}");
        }
    }
    assert!(cases < 600 || answers.iter().all(|&count| count > 4 * cases), "{answers:?}");
}
