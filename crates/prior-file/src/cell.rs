//! What a cell looks like, and a row of cells.

use text_file::DecimalMark;

/// What programs write for a missing value, and Excel's `#N/A` in some of its languages.
const MISSING: &str = "na,n/a,<na>,null,none,nil,\\n,#n/a,#nv,#n/d,#n/b,#n/v,#i/t,#н/д,#saknas";

/// The cells of one message, header or title.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub(crate) line: usize,
    pub(crate) cells: Vec<String>,
    /// Its first line, if the file is not JSON.
    pub(crate) text: String,
    /// Whether it starts as a comment does.
    pub(crate) is_marked: bool,
}

impl Row {
    pub(crate) fn new(line: usize, cells: Vec<String>) -> Self {
        Self { line, cells, ..Self::default() }
    }

    /// The cells without their padding.
    pub(crate) fn cells(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.cells.iter().map(|cell| cell.trim())
    }

    /// A cell without its padding. It is empty past the end of the row.
    pub(crate) fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", |cell| cell.trim())
    }

    pub(crate) fn width(&self) -> usize {
        self.cells.len()
    }

    pub(crate) fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }

    /// The first cell without the mark of a comment.
    pub(crate) fn unmarked(&self) -> &str {
        self.cell(0).trim_start_matches(['#', '%'])
    }
}

pub(crate) fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

/// A cell without its padding, and without the `'` or `="..."` that make it text in Excel.
pub(crate) fn bare(cell: &str) -> &str {
    cell.trim().trim_start_matches(['\'', '=']).trim_matches('"').trim()
}

pub(crate) fn is_number(cell: &str) -> bool {
    DecimalMark::is_number(bare(cell))
}

pub(crate) fn whole_number(cell: &str) -> Option<u64> {
    bare(cell).parse().ok()
}

/// Whether a program wrote `cell` for a number that it did not have: `NA`, `#DIV/0!`, `Err:502`.
pub(crate) fn is_error_value(cell: &str) -> bool {
    let cell = cell.trim();
    let shouts = cell.starts_with('#')
        && cell.ends_with(['!', '?'])
        && !cell.contains(|c: char| c.is_lowercase() || c == ' ');
    let code = cell.split_once(':').filter(|(word, _)| ["Err", "Fehler"].contains(word));
    let lower = cell.to_lowercase();
    shouts
        || code.is_some_and(|(_, code)| whole_number(code).is_some())
        || MISSING.split(',').any(|missing| missing == lower)
}

/// Whether `cell` is a number, or stands where one should be.
pub(crate) fn is_value(cell: &str) -> bool {
    is_number(cell) || is_error_value(cell)
}

/// Whether `cell` is meant as a weight, even a mistyped one such as `1O` or `about 5`.
pub(crate) fn is_meant_as_weight(cell: &str) -> bool {
    let words: Vec<&str> = cell.split_whitespace().collect();
    let digits = cell.chars().filter(char::is_ascii_digit).count();
    is_value(cell)
        || ["-", "--", "–", "—", ".", "?"].contains(&cell)
        || !words.iter().any(|word| is_year(word))
            && (2 * digits >= cell.chars().count().max(1) && !cell.starts_with(char::is_alphabetic)
                || words.first().is_some_and(|word| is_number(word))
                || words.len() == 2 && words.iter().any(|word| is_number(word)))
}

/// Whether `cell` is likelier a year than a count, as 2000 and 2048 are not.
pub(crate) fn is_year(cell: &str) -> bool {
    whole_number(cell).is_some_and(|year| (1990..2048).contains(&year) && year != 2000)
}

/// The first of `cells`, if there are two or more and they go up in ones.
pub(crate) fn counts_from<'a>(cells: impl Iterator<Item = &'a str>) -> Option<i64> {
    // `numpy.savetxt` writes 1 as 1.000e+00.
    let whole = |cell| bare(cell).parse().ok().filter(|number: &f64| number.fract() == 0.0);
    let numbers: Vec<i64> = cells.map(|cell| Some(whole(cell)? as i64)).collect::<Option<_>>()?;
    let in_ones = numbers.is_sorted_by(|a, b| a.checked_add(1) == Some(*b));
    (numbers.len() > 1 && in_ones).then(|| numbers[0])
}
