//! Draws a laid-out model in SVG, or in LaTeX's `picture` environment, which needs no package.

use super::View;
use super::layout::{Area, HALF_HEIGHT, Layout, Point};
use crate::certificate::{Counterexample, Model};
use crate::render::Format;
use crate::render::document::Document;

/// The size of a pixel in points, for letters of 10 points.
const POINTS: f64 = 0.7;
/// TeX has no lengths above 16,383 points.
const MOST_POINTS: f64 = 8000.0;
const LETTERING: &str = "fill=\"currentColor\" stroke=\"none\" font-family=\"system-ui, sans-serif\" \
                         font-size=\"14\" text-anchor=\"middle\" dominant-baseline=\"central\"";

impl Model {
    /// The picture of the model as an SVG file, which can also stand within a page and then has the
    /// colour of its text. A large model has none; Graphviz can draw its [`Format::Dot`].
    #[must_use]
    pub fn to_svg(&self) -> Option<String> {
        let view = View { model: self, format: Format::Html, numbers: None };
        Some(svg(&view, &Layout::of(view)?))
    }
}

impl Counterexample {
    /// As [`Model::to_svg`], with the system's numbers for the states.
    #[must_use]
    pub fn to_svg(&self) -> Option<String> {
        let view = View { model: &self.model, format: Format::Html, numbers: Some(&self.numbers) };
        Some(svg(&view, &Layout::of(view)?))
    }
}

pub(super) fn draw(view: &View, layout: &Layout, document: &mut Document) {
    match view.format {
        Format::Latex => latex(layout, &texts(view, layout), document),
        _ => document.line(&format!("<figure>{}</figure>", svg(view, layout))),
    }
}

/// What is written at the states and the arrows.
fn texts(view: &View, layout: &Layout) -> Vec<(Point, String)> {
    let states = layout.states.iter().map(|(id, area)| (area.centre, view.label(id)));
    let arrows = view.model.states.values().flat_map(|state| view.arrows(state));
    let labels = layout.labels.iter().zip(arrows).map(|(area, arrow)| (area.centre, arrow.1));
    states.chain(labels).filter(|text| !text.1.is_empty()).collect()
}

fn svg(view: &View, layout: &Layout) -> String {
    let (corner, Point { x: width, y: height }) = layout.bounds();
    let mut lines = vec![format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" \
         aria-label=\"The graph of the model\" width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"{:.0} {:.0} {width:.0} {height:.0}\" fill=\"none\" stroke=\"currentColor\">",
        corner.x, corner.y
    )];
    for &Area { centre, half_width } in layout.states.values() {
        let Point { x, y } = centre - Point { x: half_width, y: HALF_HEIGHT };
        let (width, height) = (2.0 * half_width, 2.0 * HALF_HEIGHT);
        lines.push(format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height}" rx="7"/>"#
        ));
    }
    for curve in &layout.curves {
        let [start, control, end] = curve.map(|Point { x, y }| format!("{x:.1} {y:.1}"));
        lines.push(format!(r#"<path d="M{start} Q{control} {end}"/>"#));
    }
    lines.push(format!("<g {LETTERING}>"));
    for (Point { x, y }, text) in texts(view, layout) {
        lines.push(format!(r#"<text x="{x:.1}" y="{y:.1}">{text}</text>"#));
    }
    lines.join("\n") + "\n</g></svg>"
}

fn latex(layout: &Layout, texts: &[(Point, String)], document: &mut Document) {
    let (corner, size) = layout.bounds();
    let place =
        |point: Point| format!("({:.1},{:.1})", point.x - corner.x, corner.y + size.y - point.y);
    let unit = POINTS.min(MOST_POINTS / size.x.max(size.y));
    document.line(&format!("\n\\setlength{{\\unitlength}}{{{unit:.4}pt}}"));
    document.line(&format!(r"\fit{{\begin{{picture}}({:.0},{:.0})", size.x, size.y));
    for &Area { centre, half_width } in layout.states.values() {
        let (width, height) = (2.0 * half_width, 2.0 * HALF_HEIGHT);
        let frame = format!(r"\makebox(0,0){{\framebox({width:.1},{height}){{}}}}");
        document.line(&format!(r"\put{}{{{frame}}}", place(centre)));
    }
    for curve in &layout.curves {
        document.line(&format!(r"\qbezier{}", curve.map(place).concat()));
    }
    for (centre, text) in texts {
        document.line(&format!(r"\put{}{{\makebox(0,0){{${text}$}}}}", place(*centre)));
    }
    document.line(r"\end{picture}}");
}
