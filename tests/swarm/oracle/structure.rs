//! Small structures: random ones, all of a size, and the solver's models.

use fastrand::Rng;
use mudecide::Model;

use crate::formula::{ACTIONS, COMPARISONS, LABELS, Language, Op, Program, Tree, compared};

/// A set of states, as a mask.
pub type States = u64;

/// The action that stands for all that no formula names.
const UNNAMED: usize = ACTIONS.len();

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Structure {
    pub size: usize,
    /// Where each atom is true. Those beyond the end are false. The initial state is the first.
    pub atoms: Vec<States>,
    /// The source, the action and the target of each transition. A word's states are in order.
    pub transitions: Vec<(usize, usize, usize)>,
}

impl Structure {
    pub const MAX_SIZE: usize = States::BITS as usize;

    /// The part of a model that is reachable, unless that is too large.
    pub fn of(model: &Model) -> Result<Option<Self>, String> {
        let mut structure = Self { size: 0, atoms: Vec::new(), transitions: Vec::new() };
        let mut order = vec![model.initial()];
        while let Some(&state) = order.get(structure.size) {
            if order.len() > Self::MAX_SIZE {
                return Ok(None);
            }
            let source = structure.size;
            structure.size += 1;
            for atom in true_atoms(model.propositions(state))? {
                structure.set(atom, structure.atom(atom) | 1 << source);
            }
            for (name, target) in model.transitions(state) {
                let action = ACTIONS.iter().position(|&known| name == Some(known));
                let target = order.iter().position(|&seen| seen == target).unwrap_or_else(|| {
                    order.push(target);
                    order.len() - 1
                });
                structure.transitions.push((source, action.unwrap_or(UNNAMED), target));
            }
        }
        Ok(Some(structure))
    }

    /// The same infinite word, with its loop written out some more times, unless that is too large.
    pub fn unrolled(&self, turns: usize) -> Option<Self> {
        let period = self.size - self.transitions[self.size - 1].2;
        let size = Some(self.size + turns * period).filter(|&size| size <= Self::MAX_SIZE)?;
        let repeated = |&set: &States| {
            (self.size..size).fold(set, |set, at| set | (set >> (at - period) & 1) << at)
        };
        let next =
            |state| (state, UNNAMED, if state + 1 < size { state + 1 } else { size - period });
        Some(Self {
            size,
            atoms: self.atoms.iter().map(repeated).collect(),
            transitions: (0..size).map(next).collect(),
        })
    }

    pub fn all(&self) -> States {
        States::MAX >> (Self::MAX_SIZE - self.size)
    }

    pub fn atom(&self, atom: usize) -> States {
        self.atoms.get(atom).copied().unwrap_or(0)
    }

    pub fn set(&mut self, atom: usize, states: States) {
        self.atoms.resize(self.atoms.len().max(atom + 1), 0);
        self.atoms[atom] = states & self.all();
    }

    /// The states with a step into `targets`, by one of the actions in a mask.
    pub fn before(&self, actions: u8, targets: States) -> States {
        self.transitions.iter().fold(0, |sources, &(source, action, target)| {
            sources | (States::from(actions >> action) & targets >> target & 1) << source
        })
    }

    /// Whether the language is read over such structures.
    pub fn suits(&self, language: Language) -> bool {
        let deterministic = self.transitions.windows(2).all(|pair| pair[0].0 < pair[1].0);
        (!language.is_serial() || self.before(u8::MAX, self.all()) == self.all())
            && (!language.is_linear() || deterministic)
            && (language != Language::Ltlf || self.transitions.len() == self.size - 1)
    }
}

/// The atoms that are true in a state that shows these propositions.
fn true_atoms<'a>(propositions: impl Iterator<Item = &'a str>) -> Result<Vec<usize>, String> {
    let (mut atoms, mut values) = (Vec::new(), [None; 2]);
    for name in propositions {
        let strange = || format!("it shows the atom {name}");
        match name.split_once(" = ") {
            Some((variable @ ("v" | "w"), value)) => {
                let value = value.parse().map_err(|_| strange())?;
                if values[usize::from(variable == "w")].replace(value).is_some() {
                    return Err(format!("{variable} has two values"));
                }
            }
            _ => {
                atoms.push(name.strip_prefix('p').and_then(|n| n.parse().ok()).ok_or_else(strange)?)
            }
        }
    }
    if let [Some(v), w] = values {
        let truths = (COMPARISONS..).zip(compared(v, w.unwrap_or(v)));
        atoms.extend(truths.filter_map(|(atom, is_true)| is_true.then_some(atom)));
    }
    Ok(atoms)
}

/// The atoms and actions that some formulas can tell apart.
pub struct Signature {
    language: Language,
    pub atoms: Vec<usize>,
    actions: Vec<usize>,
}

impl Signature {
    pub fn of(language: Language, formulas: &[Tree]) -> Self {
        let (mut atoms, mut labels) = (Vec::new(), vec![u8::MAX]);
        let mut meet = |op: &Op| match op {
            Op::Atom(atom) => atoms.push(*atom),
            Op::Modal(_, program) => program.visit(&mut |part| {
                if let Program::Label(label) = part {
                    labels.push(LABELS[*label].1);
                }
            }),
            _ => {}
        };
        formulas.iter().for_each(|formula| formula.visit(&mut meet));
        atoms.sort_unstable();
        atoms.dedup();
        let alike = |a, b| labels.iter().all(|mask| mask >> a & 1 == mask >> b & 1);
        let actions = (0..=UNNAMED).filter(|&a| (a + 1..=UNNAMED).all(|b| !alike(a, b))).collect();
        Self { language, atoms, actions }
    }

    /// The structure that a series of choices stands for. `choose(n)` is a number below n.
    fn build(&self, size: usize, choose: &mut impl FnMut(usize) -> usize) -> Structure {
        let mut structure = Structure { size, atoms: Vec::new(), transitions: Vec::new() };
        for &atom in &self.atoms {
            structure.set(atom, choose(1 << size) as States);
        }
        let serial = usize::from(self.language.is_serial());
        for source in 0..size {
            if self.language == Language::Ltlf && source + 1 == size {
                break;
            }
            if self.language.is_linear() {
                let target = if source + 1 < size { source + 1 } else { choose(size) };
                structure.transitions.push((source, UNNAMED, target));
                continue;
            }
            for &action in &self.actions {
                let targets = serial + choose((1 << size) - serial);
                let targets = (0..size).filter(|target| targets >> target & 1 == 1);
                structure.transitions.extend(targets.map(|target| (source, action, target)));
            }
        }
        structure
    }

    pub fn random(&self, size: usize, rng: &mut Rng) -> Structure {
        self.build(size, &mut |bound| rng.usize(..bound))
    }

    /// Every structure of a size, unless there are more than `most`.
    pub fn every(&self, size: usize, most: usize) -> Option<impl Iterator<Item = Structure>> {
        let mut count = 1_usize;
        self.build(size, &mut |bound| {
            count = count.saturating_mul(bound);
            0
        });
        let numbered = move |mut number: usize| {
            self.build(size, &mut |bound| {
                let digit = number % bound;
                number /= bound;
                digit
            })
        };
        (count <= most).then(|| (0..count).map(numbered))
    }
}
