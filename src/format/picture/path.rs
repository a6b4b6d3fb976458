//! The line of an arrow in SVG.

use super::INK;

pub(super) const ARROWHEAD: f64 = 8.0;

type Point = (f64, f64);

pub(super) struct Path {
    steps: String,
    end: Point,
}

impl Path {
    pub(super) fn new(start: Point) -> Self {
        Self { steps: format!("M{:.1} {:.1}", start.0, start.1), end: start }
    }

    pub(super) fn straight(&mut self, x: f64) {
        self.steps += &format!("H{x:.1}");
        self.end.0 = x;
    }

    pub(super) fn curve(&mut self, first: Point, second: Point, end: Point) {
        let [first, second, last] = [first, second, end].map(|(x, y)| format!("{x:.1} {y:.1}"));
        self.steps += &format!("C{first} {second} {last}");
        self.end = end;
    }

    /// A curve that is level at both ends.
    pub(super) fn bend(&mut self, end: Point) {
        let middle = self.end.0.midpoint(end.0);
        self.curve((middle, self.end.1), (middle, end.1), end);
    }

    /// Turns from heading right to heading left, `down` lower.
    pub(super) fn turn(&mut self, down: f64) {
        let ((x, y), reach) = (self.end, 0.7 * down.abs());
        self.curve((x + reach, y), (x + reach, y + down), (x, y + down));
    }

    /// Draws the line, and a head at `tip` that points along the unit vector `(dx, dy)`.
    pub(super) fn draw(self, tip: Point, (dx, dy): Point, svg: &mut String) {
        let base = (tip.0 - ARROWHEAD * dx, tip.1 - ARROWHEAD * dy);
        let [left, right] =
            [3.4, -3.4].map(|side| format!("{:.1} {:.1}", base.0 - side * dy, base.1 + side * dx));
        *svg += &format!("<path d=\"{}\" fill=\"none\" stroke=\"{INK}\"/>", self.steps);
        *svg += &format!("<path d=\"M{:.1} {:.1}L{left} {right}z\"/>\n", tip.0, tip.1);
    }
}
