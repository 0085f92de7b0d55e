//! What is wrong with evidence, and where.

use std::fmt;

/// Why a [`Certificate`](crate::Certificate) is not accepted. It is the first fault that was found,
/// and prints as its places followed by its reason: "step 3: lemma 0: …".
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rejection {
    /// The innermost test that knows a kind sets it.
    kind: Option<RejectionKind>,
    places: Vec<Place>,
    reason: String,
}

/// The test that evidence has failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RejectionKind {
    /// A number is out of range, a set is out of order, or the like.
    Malformed,
    /// It answers another [`Question`](crate::Question).
    Question,
    /// Its table of formulas, with their priorities, is not that of the problem.
    Formula,
    /// A step does not follow by its rule.
    Inference,
    /// Nothing is preserved and progresses on some cycle.
    Cycle,
    /// A control does not list the pairs of its sequent by age.
    Control,
    /// It does not end in what was to be shown.
    Conclusion,
    /// The model is not a structure of the logic, such as a word for LTL.
    Structure,
    /// The formulas have the wrong truth values in the model.
    Truth,
}

impl Rejection {
    /// The test that has failed.
    #[must_use]
    pub fn kind(&self) -> RejectionKind {
        self.kind.unwrap_or(RejectionKind::Malformed)
    }

    /// Where the fault lies, from the outside in. There is no place for a fault of the whole.
    #[must_use]
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// What is wrong there, as a sentence without a full stop.
    #[must_use]
    pub fn reason(&self) -> &str {
        &self.reason
    }

    pub(crate) fn new(reason: impl Into<String>) -> Self {
        Self { kind: None, places: Vec::new(), reason: reason.into() }
    }

    /// The same fault, within a further place.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.places.insert(0, place);
        self
    }

    /// The same fault, of this kind unless it has one.
    pub(crate) fn of(self, kind: RejectionKind) -> Self {
        Self { kind: self.kind.or(Some(kind)), ..self }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.places.iter().try_for_each(|place| write!(f, "{place}: "))?;
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Rejection {}

macro_rules! places {
    ($(#[doc = $doc:literal] $name:ident = $noun:literal,)*) => {
        /// An entry of a list in a file of evidence, by its number from 0.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Place {
            $(#[doc = $doc] $name(usize),)*
            /// Strongly connected steps of a proof.
            Steps(Vec<usize>),
            /// Strongly connected lemmas of an induction.
            Lemmas(Vec<usize>),
        }

        impl fmt::Display for Place {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$name(number) => write!(f, "{} {number}", $noun),)*
                    Self::Steps(numbers) => write!(f, "steps {}", listed(numbers)),
                    Self::Lemmas(numbers) => write!(f, "lemmas {}", listed(numbers)),
                }
            }
        }
    };
}

places! {
    /// A state of a model.
    State = "state",
    /// An entry of the table of formulas.
    Formula = "formula",
    /// A set of actions of that table.
    ActionSet = "action set",
    /// An annotation of a proof.
    Annotation = "annotation",
    /// A step of a proof or of a refutation.
    Step = "step",
    /// A list of witnesses of a refutation.
    WitnessList = "witness list",
    /// A colour of a refutation.
    Colour = "colour",
    /// A fact of a refutation.
    Fact = "fact",
    /// A pair of formulas that clash.
    Pair = "pair",
    /// A step within an induction.
    InnerStep = "inner step",
    /// A lemma of an induction.
    Lemma = "lemma",
    /// A thread of a lemma.
    Thread = "thread",
    /// A case of a lemma.
    Case = "case",
    /// An answer of a lemma.
    Answer = "answer",
    /// A descent of an answer.
    Descent = "descent",
    /// A schema of a refutation.
    Schema = "schema",
    /// A literal of an instance of a schema.
    Literal = "literal",
}

/// The first few of some numbers, for a message.
pub(crate) fn listed(numbers: &[usize]) -> String {
    const SHOWN: usize = 12;
    let words = numbers.iter().take(SHOWN).map(usize::to_string);
    Vec::from_iter(words.chain((numbers.len() > SHOWN).then(|| "…".to_owned()))).join(", ")
}

/// The result of a test.
pub(crate) type Checked<T = ()> = Result<T, Rejection>;

/// Returns a fault unless the condition holds. `at PLACE;` may stand before the reason.
macro_rules! require {
    ($condition:expr, at $place:expr; $($reason:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Rejection::new(format!($($reason)+)).at($place));
        }
    };
    ($condition:expr, $($reason:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Rejection::new(format!($($reason)+)));
        }
    };
}
pub(crate) use require;

/// Tests each item of a list. A fault says which.
pub(crate) fn each<T>(
    place: fn(usize) -> Place,
    items: impl IntoIterator<Item = T>,
    mut test: impl FnMut(T) -> Checked,
) -> Checked {
    let mut numbered = items.into_iter().enumerate();
    numbered.try_for_each(|(n, item)| test(item).map_err(|fault| fault.at(place(n))))
}

/// Gives the fault of a test a kind, unless it has one.
pub(crate) fn blame<T>(kind: RejectionKind, test: Checked<T>) -> Checked<T> {
    test.map_err(|fault| fault.of(kind))
}
