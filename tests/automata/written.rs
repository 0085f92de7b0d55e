//! Runs a Rabin automaton from the HOA that was written for it.

use std::collections::{BTreeSet, HashMap};

/// Bit `i` says whether proposition `i` holds.
pub type Letter = u128;

#[derive(Default)]
pub struct Written {
    aliases: HashMap<String, String>,
    marks: Vec<Vec<usize>>,
    edges: Vec<Vec<(String, usize)>>,
}

impl Written {
    pub fn of(rabin: &mudecide::automata::Rabin) -> Self {
        let mut this = Self::default();
        for line in rabin.to_hoa().lines() {
            if let Some((name, is)) = line.strip_prefix("Alias: ").and_then(|s| s.split_once(' ')) {
                this.aliases.insert(name.into(), is.into());
            } else if line.starts_with("State: ") {
                let marks = line.rsplit('"').next().unwrap().trim_matches([' ', '{', '}']);
                this.marks.push(marks.split_whitespace().map(|n| n.parse().unwrap()).collect());
                this.edges.push(Vec::new());
            } else if let Some((label, to)) =
                line.strip_prefix('[').and_then(|s| s.split_once("] "))
            {
                this.edges.last_mut().unwrap().push((label.into(), to.parse().unwrap()));
            }
        }
        this
    }

    fn holds(&self, label: &str, letter: Letter) -> bool {
        let literal = |literal: &str| match literal.split_at(1) {
            ("t", _) => true,
            ("@", _) => self.holds(&self.aliases[literal], letter),
            ("!", number) => !self.holds(number, letter),
            _ => letter >> literal.parse::<u32>().unwrap() & 1 == 1,
        };
        label.split(" | ").any(|cube| cube.split('&').all(literal))
    }

    fn next(&self, state: usize, letter: Letter) -> Option<usize> {
        let mut enabled = self.edges[state].iter().filter(|(label, _)| self.holds(label, letter));
        let next = enabled.next().map(|&(_, target)| target);
        assert_eq!(enabled.next(), None, "state {state} is not deterministic");
        next
    }

    /// The marks that the run meets infinitely often, unless it dies.
    fn recurring(&self, stem: &[Letter], cycle: &[Letter]) -> Option<BTreeSet<usize>> {
        let run = |from, word: &[Letter]| word.iter().try_fold(from, |at, &a| self.next(at, a));
        let mut state = run(0, stem)?;
        let mut seen = BTreeSet::new();
        while seen.insert(state) {
            state = run(state, cycle)?;
        }
        let (start, mut marks) = (state, BTreeSet::new());
        loop {
            for &letter in cycle {
                state = self.next(state, letter)?;
                marks.extend(&self.marks[state]);
            }
            if state == start {
                return Some(marks);
            }
        }
    }

    pub fn accepts(&self, stem: &[Letter], cycle: &[Letter]) -> bool {
        let marks = self.recurring(stem, cycle).unwrap_or_default();
        marks.iter().any(|&mark| mark % 2 == 1 && !marks.contains(&(mark - 1)))
    }
}
