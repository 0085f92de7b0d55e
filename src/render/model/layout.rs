//! Places the states of a small model in columns by their distance from the initial state, and bends
//! each arrow so that it keeps clear of other states and labels.

use std::ops::{Add, Mul, Sub};

use super::View;
use crate::certificate::Model;
use crate::certificate::model::StateId;
use crate::id::IdVec;
use crate::render::Format;

/// Beyond these numbers a drawing shows nothing that the table does not show better.
const MOST_STATES: usize = 100;
const MOST_TRANSITIONS: usize = 400;

/// Lengths are in pixels, for letters of 14 pixels.
const CHARACTER: f64 = 8.0;
pub(super) const HALF_HEIGHT: f64 = 15.0;
const ROW: f64 = 100.0;
const GAP: f64 = 60.0;
const BENDS: [f64; 13] =
    [0., 35., -35., 70., -70., 110., -110., 160., -160., 220., -220., 300., -300.];
const SAMPLES: u32 = 100;

#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

/// The rectangle of a state or a label.
#[derive(Clone, Copy, Default)]
pub(super) struct Area {
    pub centre: Point,
    pub half_width: f64,
}

/// A quadratic Bézier curve: start, control point and end.
pub(super) type Curve = [Point; 3];

pub(super) struct Layout {
    pub states: IdVec<StateId, Area>,
    /// The lines of all arrows, with their heads.
    pub curves: Vec<Curve>,
    /// The place of the label of each of [`View::arrows`], state by state.
    pub labels: Vec<Area>,
}

impl Layout {
    /// Fails if the model is large.
    pub fn of(view: View) -> Option<Self> {
        let (model, view) = (view.model, View { format: Format::Text, ..view });
        let transitions: usize = model.states.values().map(|state| state.transitions.len()).sum();
        if model.states.len() > MOST_STATES || transitions > MOST_TRANSITIONS {
            return None;
        }
        let mut layout = Self { states: place(view), curves: Vec::new(), labels: Vec::new() };
        let first = layout.states[model.initial];
        let left = |distance| first.centre - Point { x: first.half_width + distance, y: 0.0 };
        layout.add_arrow([left(26.0), left(13.0), left(0.0)]);
        for (from, state) in model.states.iter() {
            for (to, label) in view.arrows(state) {
                let mutual = model.states[to].transitions.iter().any(|back| back.1 == from);
                layout.connect(from, to, mutual, half_width(&label));
            }
        }
        Some(layout)
    }

    /// The upper left corner and the size of the drawing.
    pub fn bounds(&self) -> (Point, Point) {
        let corners = self.states.values().chain(&self.labels).flat_map(|area| {
            let half = Point { x: area.half_width, y: HALF_HEIGHT };
            [area.centre - half, area.centre + half]
        });
        let points = Vec::from_iter(corners.chain(self.curves.iter().flat_map(samples)));
        let extreme = |pick: fn(f64, f64) -> f64| {
            let both = |a: Point, b: Point| Point { x: pick(a.x, b.x), y: pick(a.y, b.y) };
            points.iter().copied().reduce(both).unwrap_or_default()
        };
        let margin = Point { x: 4.0, y: 4.0 };
        (extreme(f64::min) - margin, extreme(f64::max) - extreme(f64::min) + margin * 2.0)
    }

    /// Two arrows in opposite directions must both bend, or they would coincide.
    fn connect(&mut self, from: StateId, to: StateId, mutual: bool, half_width: f64) {
        let (start, end) = (self.states[from], self.states[to]);
        let side = if from == to {
            Point { x: 0.0, y: -1.0 }
        } else {
            (end.centre - start.centre).normal()
        };
        let with_label = |curve: Curve, bend: f64| {
            let distance = side.x.abs() * half_width + side.y.abs() * 8.0 + 3.0;
            (curve, Area { centre: at(&curve, 0.5) + side * distance.copysign(bend), half_width })
        };
        let candidate = |&bend: &f64| {
            let control = (start.centre + end.centre) * 0.5 + side * bend;
            let curve = if from == to {
                let foot =
                    |x| start.centre + side * HALF_HEIGHT.copysign(bend) + Point { x, y: 0.0 };
                [foot(-10.0), start.centre + side * 65_f64.copysign(bend), foot(10.0)]
            } else {
                [start.border(control), control, end.border(control)]
            };
            with_label(curve, bend)
        };
        let bends = BENDS.iter().filter(|&&bend| !mutual || from == to || bend > 0.0);
        let best = bends.map(candidate).min_by_key(|(curve, label)| self.clashes(curve, *label));
        if let Some((curve, label)) = best {
            self.add_arrow(curve);
            self.labels.push(label);
        }
    }

    /// How much of the states and labels an arrow and its label would cover.
    fn clashes(&self, curve: &Curve, label: Area) -> usize {
        let written = self.labels.iter().filter(|label| label.half_width > 0.0);
        let areas = Vec::from_iter(self.states.values().chain(written));
        let ends = |area: &Area| area.holds(curve[0], 1.0) || area.holds(curve[2], 1.0);
        let crossed = areas.iter().filter(|area| !ends(area));
        let crossed = crossed.filter(|area| samples(curve).any(|point| area.holds(point, 6.0)));
        let covered = areas.iter().filter(|area| {
            let distance = area.centre - label.centre;
            distance.x.abs() < area.half_width + label.half_width && distance.y.abs() < 20.0
        });
        let doubled =
            self.curves.iter().filter(|other| (at(other, 0.5) - at(curve, 0.5)).length() < 8.0);
        2 * crossed.count()
            + doubled.count()
            + if label.half_width > 0.0 { covered.count() } else { 0 }
    }

    fn add_arrow(&mut self, curve: Curve) {
        let [_, control, tip] = curve;
        let (along, across) = ((tip - control).unit(), (tip - control).normal());
        let barb = |spread: f64| {
            let back = across * spread - along * 8.0;
            [tip + back, tip + back * 0.5, tip]
        };
        self.curves.extend([curve, barb(3.5), barb(-3.5)]);
    }
}

fn place(view: View) -> IdVec<StateId, Area> {
    let mut areas = IdVec::filled(view.model.states.len(), Area::default());
    let mut left = 0.0;
    for column in columns(view.model) {
        let half = |&state: &StateId| half_width(&view.label(state)) + 12.0;
        let widest = column.iter().map(half).fold(0.0, f64::max);
        for (row, state) in column.iter().enumerate() {
            let y = ROW * (row as f64 - (column.len() - 1) as f64 / 2.0);
            areas[*state] = Area { centre: Point { x: left + widest, y }, half_width: half(state) };
        }
        let arrows = column.iter().flat_map(|&state| view.arrows(&view.model.states[state]));
        left += 2.0 * (widest + arrows.map(|arrow| half_width(&arrow.1)).fold(0.0, f64::max)) + GAP;
    }
    areas
}

/// The layers of a breadth-first search, followed by those of the states that it does not reach.
fn columns(model: &Model) -> Vec<Vec<StateId>> {
    let mut seen = IdVec::filled(model.states.len(), false);
    let mut columns = Vec::new();
    for start in [model.initial].into_iter().chain(model.states.ids()) {
        let mut next = vec![start];
        while !next.is_empty() {
            let mut column = Vec::new();
            for state in std::mem::take(&mut next) {
                if !std::mem::replace(&mut seen[state], true) {
                    column.push(state);
                    next.extend(model.states[state].transitions.iter().map(|step| step.1));
                }
            }
            columns.extend(Some(column).filter(|column| !column.is_empty()));
        }
    }
    columns
}

fn half_width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER / 2.0
}

fn at(&[start, control, end]: &Curve, t: f64) -> Point {
    start * (1.0 - t).powi(2) + control * (2.0 * t * (1.0 - t)) + end * t.powi(2)
}

fn samples(curve: &Curve) -> impl Iterator<Item = Point> {
    (0..=SAMPLES).map(|step| at(curve, f64::from(step) / f64::from(SAMPLES)))
}

impl Area {
    fn holds(self, point: Point, margin: f64) -> bool {
        let distance = point - self.centre;
        distance.x.abs() < self.half_width + margin && distance.y.abs() < HALF_HEIGHT + margin
    }

    /// Where the line from the centre towards a point leaves the area.
    fn border(self, towards: Point) -> Point {
        let way = towards - self.centre;
        self.centre + way * f64::min(self.half_width / way.x.abs(), HALF_HEIGHT / way.y.abs())
    }
}

impl Point {
    fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    fn unit(self) -> Self {
        self * self.length().max(f64::EPSILON).recip()
    }

    /// The unit vector to the left of this direction, where y grows downwards.
    fn normal(self) -> Self {
        Self { x: self.y, y: -self.x }.unit()
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}
