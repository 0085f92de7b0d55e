//! A cactus plot as SVG: for each run, how many formulas it solves within a time for each.

use super::export::escape;

/// A run's label, and the times of the formulas that it solved.
pub struct Curve<'a> {
    pub label: &'a str,
    pub seconds: Vec<f64>,
}

const LEFT: f64 = 76.0;
const TOP: f64 = 20.0;
const WIDTH: f64 = 560.0;
const HEIGHT: f64 = 360.0;
const BOTTOM: f64 = TOP + HEIGHT;
const RIGHT: f64 = LEFT + WIDTH;
const LEGEND_STEP: f64 = 22.0;
/// Shorter times are drawn as this, since they say nothing about a solver.
const FLOOR: f64 = 1e-4;
/// The palette of Okabe and Ito, which colour-blind readers can tell apart.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const DASHES: [&str; 3] = ["none", "7 4", "2 3"];

/// Counts run along the bottom, and times up the side by powers of ten.
struct Axes {
    step: usize,
    steps: usize,
    lowest: i32,
    highest: i32,
}

impl Axes {
    fn around(curves: &[Curve]) -> Self {
        let most = curves.iter().map(|curve| curve.seconds.len()).max().unwrap_or(0).max(1);
        let round_steps =
            (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
        let step = round_steps.into_iter().find(|step| step * 8 >= most).unwrap_or(most);
        let powers = || curves.iter().flat_map(|curve| &curve.seconds).map(|&time| power(time));
        let lowest = powers().reduce(f64::min).unwrap_or(0.0).floor() as i32;
        let highest = powers().reduce(f64::max).unwrap_or(0.0).ceil() as i32;
        Self { step, steps: most.div_ceil(step), lowest, highest: highest.max(lowest + 1) }
    }

    fn x(&self, solved: usize) -> f64 {
        LEFT + WIDTH * solved as f64 / (self.step * self.steps) as f64
    }

    fn y(&self, power: f64) -> f64 {
        BOTTOM - HEIGHT * (power - f64::from(self.lowest)) / f64::from(self.highest - self.lowest)
    }

    fn draw(&self) -> String {
        let mut svg = String::new();
        for solved in (0..=self.steps).map(|tick| tick * self.step) {
            let x = self.x(solved);
            svg += &format!("<path d=\"M{x:.1} {TOP}V{BOTTOM}\" stroke=\"#e3e3e3\"/>\n");
            svg += &text(x, BOTTOM + 19.0, "middle", &solved.to_string());
        }
        for power in self.lowest..=self.highest {
            let (y, decimals) = (self.y(power.into()), (-power).max(0) as usize);
            svg += &format!("<path d=\"M{LEFT} {y:.1}H{RIGHT}\" stroke=\"#e3e3e3\"/>\n");
            svg += &text(LEFT - 8.0, y + 4.0, "end", &format!("{:.decimals$}", 10_f64.powi(power)));
        }
        svg += &format!(
            "<path d=\"M{LEFT} {TOP}V{BOTTOM}H{RIGHT}\" fill=\"none\" stroke=\"#444\"/>\n"
        );
        svg += &text(LEFT + WIDTH / 2.0, BOTTOM + 42.0, "middle", "formulas solved");
        let side = text(-(TOP + HEIGHT / 2.0), 18.0, "middle", "seconds for one formula");
        svg + &format!("<g transform=\"rotate(-90)\">{side}</g>\n")
    }
}

fn power(seconds: f64) -> f64 {
    seconds.max(FLOOR).log10()
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{}</text>\n", escape(words))
}

pub fn plot(mut curves: Vec<Curve>) -> String {
    let axes = Axes::around(&curves);
    let mut body = axes.draw();
    let mut longest_label = 0;
    for (number, curve) in curves.iter_mut().enumerate() {
        curve.seconds.sort_by(f64::total_cmp);
        let colour = COLOURS[number % COLOURS.len()];
        let dashes = DASHES[number / COLOURS.len() % DASHES.len()];
        let pen = format!(
            r#"fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}""#
        );
        let point = |(solved, &time)| (axes.x(solved), axes.y(power(time)));
        let mut points: Vec<(f64, f64)> = (1..).zip(&curve.seconds).map(point).collect();
        if let Some(&(x, y)) = points.last() {
            // Points closer than a pixel only make the file longer.
            points.dedup_by(|next, kept| next.0 - kept.0 < 1.0 && kept.1 - next.1 < 1.0);
            let path: String = points.iter().map(|(x, y)| format!("{x:.1},{y:.1} ")).collect();
            body += &format!("<polyline points=\"{path}{x:.1},{y:.1}\" {pen}/>\n");
            body += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.5\" fill=\"{colour}\"/>\n");
        }
        let y = TOP + 10.0 + LEGEND_STEP * number as f64;
        let label = format!("{} ({})", curve.label, curve.seconds.len());
        body += &format!("<path d=\"M{} {y}h26\" {pen}/>\n", RIGHT + 20.0);
        body += &text(RIGHT + 54.0, y + 4.0, "start", &label);
        longest_label = longest_label.max(label.chars().count());
    }
    let width = RIGHT + 66.0 + 8.0 * longest_label as f64;
    let height = (BOTTOM + 56.0).max(2.0 * TOP + LEGEND_STEP * curves.len() as f64);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <title>Cactus plot</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}
