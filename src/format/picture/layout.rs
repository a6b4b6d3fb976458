//! Places boxes in columns so that linked ones are level and few links cross.
//!
//! Columns do not overlap, nor do the boxes of one column. Lines bend only between columns, and pass
//! through a column by a box of their own, so nothing is ever drawn over a text.

const SWEEPS: usize = 24;
const VERTICAL_GAP: f64 = 8.0;
const LEAST_COLUMN_GAP: f64 = 22.0;

#[derive(Clone, Debug, Default)]
pub(super) struct Item {
    pub(super) column: usize,
    pub(super) width: f64,
    /// How far the box reaches above and below its anchor.
    pub(super) above: f64,
    pub(super) below: f64,
    /// Items in the two neighbouring columns.
    links: Vec<usize>,
    /// The height of the anchor.
    pub(super) y: f64,
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) items: Vec<Item>,
    columns: Vec<Vec<usize>>,
    /// The left and right edge of each column.
    pub(super) bands: Vec<(f64, f64)>,
}

impl Layout {
    pub(super) fn add(&mut self, column: usize, width: f64, above: f64, below: f64) -> usize {
        self.columns.resize(self.columns.len().max(column + 1), Vec::new());
        self.columns[column].push(self.items.len());
        self.items.push(Item { column, width, above, below, ..Item::default() });
        self.items.len() - 1
    }

    pub(super) fn link(&mut self, one: usize, other: usize) {
        self.items[one].links.push(other);
        self.items[other].links.push(one);
    }

    /// Places everything, and returns the width.
    pub(super) fn arrange(&mut self) -> f64 {
        self.order();
        for sweep in 0..SWEEPS {
            self.sweep(sweep).for_each(|column| self.level(column, sweep >= SWEEPS / 2));
        }
        let mut x = 0.0;
        for (index, column) in self.columns.iter().enumerate() {
            let items = || column.iter().map(|&item| &self.items[item]);
            // Steep lines need a wider gap to be told apart.
            let climb = |item: &Item| {
                let before =
                    item.links.iter().map(|&link| &self.items[link]).filter(|other| other.column < index);
                before.map(|other| (other.y - item.y).abs()).fold(0.0, f64::max)
            };
            x += if index == 0 {
                0.0
            } else {
                LEAST_COLUMN_GAP + 0.35 * items().map(climb).fold(0.0, f64::max).min(400.0)
            };
            let width = items().map(|item| item.width).fold(0.0, f64::max);
            self.bands.push((x, x + width));
            x += width;
        }
        x
    }

    /// Moves the top left corner to a point, and returns the opposite corner.
    pub(super) fn shift(&mut self, left: f64, top: f64) -> (f64, f64) {
        let highest = self.items.iter().map(|item| item.y - item.above).fold(f64::INFINITY, f64::min);
        self.items.iter_mut().for_each(|item| item.y += top - highest);
        self.bands.iter_mut().for_each(|band| *band = (band.0 + left, band.1 + left));
        (
            self.bands.last().map_or(left, |band| band.1),
            self.items.iter().map(|item| item.y + item.below).fold(top, f64::max),
        )
    }

    /// The columns from left to right in even sweeps, and back in odd ones.
    fn sweep(&self, sweep: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.columns.len();
        (0..count).map(move |step| if sweep.is_multiple_of(2) { step } else { count - 1 - step })
    }

    /// The mean height of an item's links into the columns that pass `side`; its own if there are none.
    fn pull(&self, item: usize, side: impl Fn(usize) -> bool) -> f64 {
        let linked =
            self.items[item].links.iter().map(|&link| &self.items[link]).filter(|other| side(other.column));
        let (sum, count) = linked.fold((0.0, 0.0), |(sum, count), other| (sum + other.y, count + 1.0));
        if count > 0.0 { sum / count } else { self.items[item].y }
    }

    /// A height at which one link runs level and the others pull about evenly.
    fn nearest_median(&self, item: usize) -> f64 {
        let Item { links, y, .. } = &self.items[item];
        // The turn of an arrow looks best halfway between its ends.
        if let &[one, other] = &links[..]
            && self.items[one].column == self.items[other].column
        {
            return self.items[one].y.midpoint(self.items[other].y);
        }
        let mut heights: Vec<f64> = links.iter().map(|&link| self.items[link].y).collect();
        heights.sort_by(f64::total_cmp);
        let medians = heights.iter().take(links.len() / 2 + 1).skip(links.len().saturating_sub(1) / 2);
        *medians.min_by(|a, b| (*a - y).abs().total_cmp(&(*b - y).abs())).unwrap_or(y)
    }

    /// Sorts each column by the barycentres of its links, and keeps the best order met.
    fn order(&mut self) {
        let mut best = (usize::MAX, Vec::new());
        for sweep in 0..SWEEPS {
            for column in self.sweep(sweep) {
                let side = |other: usize| sweep % 3 == 2 || (other < column) == sweep.is_multiple_of(2);
                let mut keyed: Vec<(f64, usize)> =
                    self.columns[column].iter().map(|&item| (self.pull(item, side), item)).collect();
                keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
                for (rank, &(_, item)) in keyed.iter().enumerate() {
                    self.columns[column][rank] = item;
                    self.items[item].y = (rank as f64 + 0.5) / keyed.len() as f64;
                }
            }
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.columns.clone());
            }
        }
        self.columns = best.1;
    }

    fn crossings(&self) -> usize {
        let in_gap = |column: &Vec<usize>| {
            let rightwards = |&item: &usize| {
                let item = &self.items[item];
                let ends = item
                    .links
                    .iter()
                    .map(|&link| &self.items[link])
                    .filter(|other| other.column > item.column);
                ends.map(|other| (item.y, other.y))
            };
            let lines: Vec<(f64, f64)> = column.iter().flat_map(rightwards).collect();
            lines.iter().map(|a| lines.iter().filter(|b| a.0 < b.0 && a.1 > b.1).count()).sum::<usize>()
        };
        self.columns.iter().map(in_gap).sum()
    }

    /// Moves the items of a column as near to their links as their order allows: neighbours that
    /// would overlap are pooled, and move as one to the mean of their wishes.
    fn level(&mut self, column: usize, straighten: bool) {
        let (mut offsets, mut pools, mut stacked) = (Vec::new(), Vec::<(f64, usize)>::new(), 0.0);
        for &item in &self.columns[column] {
            offsets.push(stacked + self.items[item].above);
            let wish = if straighten { self.nearest_median(item) } else { self.pull(item, |_| true) };
            let mut pool = (wish - stacked - self.items[item].above, 1);
            stacked += self.items[item].above + self.items[item].below + VERTICAL_GAP;
            while let Some(last) = pools.pop_if(|last| last.0 / last.1 as f64 > pool.0 / pool.1 as f64) {
                pool = (pool.0 + last.0, pool.1 + last.1);
            }
            pools.push(pool);
        }
        let shifts =
            pools.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
        for ((&item, offset), shift) in self.columns[column].iter().zip(offsets).zip(shifts) {
            self.items[item].y = offset + shift;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn boxes_keep_apart_and_a_twisted_ladder_is_untwisted() {
        let mut layout = Layout::default();
        let items: Vec<usize> =
            (0..12).map(|item| layout.add(item / 4, 30.0, 5.0 * item as f64, 10.0)).collect();
        (0..8).for_each(|item| layout.link(items[item], items[item / 4 * 4 + 7 - item % 4]));
        layout.arrange();
        assert_eq!(layout.crossings(), 0);
        for two in layout.columns.iter().flat_map(|column| column.windows(2)) {
            let (upper, lower) = (&layout.items[two[0]], &layout.items[two[1]]);
            assert!(upper.y + upper.below < lower.y - lower.above);
        }
        assert!(layout.bands.windows(2).all(|two| two[0].1 < two[1].0));
    }
}
