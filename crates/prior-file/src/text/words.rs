//! Tables whose cells are parted by spaces, where a label may have spaces too.

use crate::cell::{Row, is_number, is_value};
use crate::names::Name;

/// Takes some words at each end of a row for cells, and all between for the label.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fold {
    before: usize,
    after: usize,
}

impl Fold {
    /// The fold that leaves the numbers at the ends of `rows` as cells. There is none if each word
    /// is a cell.
    pub(super) fn of(header: Option<&Row>, rows: &[Row], counts_first: bool) -> Option<Self> {
        let is_even = rows.iter().all(|row| row.width() == rows[0].width());
        if counts_first && !is_even {
            return Some(Self { before: 1, after: 0 });
        }
        let worded = || rows.iter().filter(|row| row.numbers() < row.width());
        let before = usual(worded().map(|row| row.cells().take_while(|c| is_number(c)).count()));
        let at_end = |row: &Row| row.cells().rev().take_while(|cell| is_value(cell)).count();
        let fold =
            Self { before, after: usual(worded().map(|row| at_end(row).min(row.width() - 1))) };
        let is_numeric =
            |index| 2 * rows.iter().filter(|row| is_value(row.cell(index))).count() > rows.len();
        let says_weights = |(index, cell)| Name::of(cell).says_weights() && is_numeric(index);
        let has_inner_numbers = if is_even {
            rows[0].width() > fold.width() && (before..rows[0].width() - fold.after).any(is_numeric)
        } else {
            header.is_some_and(|header| {
                rows.iter().all(|row| row.width() <= header.width())
                    && header.width() > fold.width()
                    && header.cells().enumerate().any(says_weights)
            })
        };
        (fold.width() > 1 && !has_inner_numbers).then_some(fold)
    }

    fn width(self) -> usize {
        self.before + 1 + self.after
    }

    /// Makes one cell of the label's words. A row that lacks a label is indented in its place.
    pub(super) fn apply(self, row: &mut Row) {
        let indented = row.text.starts_with(' ');
        if row.width() > self.width() {
            let label = self.before..row.width() - self.after;
            let joined = row.cells[label.clone()].join(" ");
            row.cells.splice(label, [joined]);
        } else if row.width() + 1 == self.width() && indented && row.numbers() == row.width() {
            row.cells.insert(self.before, String::new());
        }
    }

    /// Whether the label of a folded `row` has a number next to the weight in `column`, as in
    /// `Route 66 50` or `idle 1 200`.
    pub(super) fn hides_number(self, row: &Row, column: usize) -> bool {
        let label = row.cell(self.before);
        if column == self.before + 1 {
            label.rsplit_once(' ').is_some_and(|(_, word)| is_number(word))
        } else {
            let is_group = |word: &str| word.len() == 3 && is_number(word);
            column + 1 == self.before
                && label.split_once(' ').is_some_and(|(word, _)| is_group(word))
        }
    }
}

/// The least of `counts` but 0, if most are not 0. A bad row then does not change the form.
fn usual(counts: impl Iterator<Item = usize>) -> usize {
    let (some, none): (Vec<usize>, Vec<usize>) = counts.partition(|&count| count > 0);
    some.iter().copied().min().filter(|_| some.len() > none.len()).unwrap_or(0)
}

/// Whether `lines` are as `uniq -c` writes them: a count that ends in column 7 (4 on BSD), one
/// space and the label.
pub(super) fn counts_first<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> bool {
    let parts = lines.map(|line| {
        let text = line.trim_start_matches(' ');
        let (count, label) = text.split_once(' ').unwrap_or((text, ""));
        (line.len() - text.len(), count, label)
    });
    let ends_at = |end: usize| {
        parts.clone().all(|(padding, count, _)| {
            count.parse::<u64>().is_ok() && padding == end.saturating_sub(count.len())
        })
    };
    let labelled = parts.clone().filter(|(.., label)| label.starts_with(|c| !" \t|;,".contains(c)));
    parts.clone().any(|(padding, ..)| padding > 0)
        && 2 * labelled.count() > parts.clone().count()
        && (ends_at(7) || ends_at(4))
}
