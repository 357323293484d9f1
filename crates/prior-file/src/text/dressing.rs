//! What programs print around their numbers: brackets, rules, footers.

use super::lines::Line;

/// The calls that open a vector in NumPy, PyTorch and R.
const CALLS: [&str; 5] = ["np.array(", "numpy.array(", "array(", "tensor(", "c("];

/// What R prints under the header of a tibble.
const TIBBLE_TYPES: [&str; 5] = ["<chr>", "<fct>", "<int>", "<dbl>", "<lgl>"];

/// How the file as a whole is dressed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dressing {
    /// It is a literal such as `w = [4 2 1];`, which may span lines.
    pub(super) bracketed: bool,
    /// It is one row of weights that a program has broken into lines.
    pub(super) wrapped: bool,
    /// Each line starts with a position, as in R's `[1]`.
    indexed: bool,
    /// A line may end in MATLAB's `...`.
    continued: bool,
}

impl Dressing {
    /// Judges by the `head` of a file, which may be the `whole` of it.
    pub(super) fn of(head: &[Line], whole: bool) -> Self {
        let lines = head.iter().filter(|line| !line.is_marked()).map(|line| line.text.trim());
        let lines: Vec<&str> = lines.filter(|text| !text.is_empty()).collect();
        let opening = lines.iter().take(10).find(|text| opened(text).is_some());
        let closes = !whole || lines.last().is_some_and(|text| closed(text).is_some());
        let indexed = opening.is_some_and(|text| text.starts_with("[1] "));
        // An interval such as [0,10) is a label.
        let is_literal = |text: &&str| !closed(text).unwrap_or(text).contains([']', ')']);
        let bracketed = !indexed && closes && opening.is_some_and(is_literal);
        let continued =
            bracketed && opening.is_some_and(|text| text.contains('=') && text.ends_with("..."));
        let in_columns = lines.iter().any(|text| text.starts_with("Columns 1 "));
        Self { bracketed, wrapped: indexed || continued || in_columns, indexed, continued }
    }

    /// Leaves only the cells of `line` and what parts them.
    pub(super) fn strip(self, line: &mut Line) {
        if line.text.contains(['│', '┃']) {
            line.text = line.text.replace(['│', '┃'], "|");
        }
        if !self.bracketed && !self.wrapped || line.is_marked() {
            return;
        }
        let mut text = line.text.trim();
        if self.indexed {
            text = text.split_once("] ").map_or(text, |(_, rest)| rest);
        } else if self.bracketed {
            text = opened(text).unwrap_or(text);
            text = closed(text).unwrap_or(text);
            text = text.strip_suffix("...").filter(|_| self.continued).unwrap_or(text);
        } else if text.starts_with("Column") {
            text = "";
        }
        line.text = text.trim().to_owned();
    }
}

/// What follows the opening of a literal, if `text` has one.
fn opened(text: &str) -> Option<&str> {
    let assigned = text.split_once('=').or_else(|| text.split_once("<-"));
    let value = assigned
        .filter(|(name, _)| is_variable(name.trim()))
        .map_or(text, |(_, value)| value.trim_start());
    let called = CALLS.iter().find_map(|call| value.strip_prefix(call));
    let inside = called.or(value.starts_with('[').then_some(value))?.trim_start_matches(['[', ' ']);
    let numeric = inside.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    (inside.is_empty() || numeric).then_some(inside)
}

fn is_variable(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || "_.".contains(c))
}

/// What precedes the close of a literal, if `text` has one.
fn closed(text: &str) -> Option<&str> {
    let text = text.trim_end_matches([';', '\'', ',']);
    text.ends_with([']', ')']).then(|| text.trim_end_matches([']', ')']))
}

/// Whether `text` is a line drawn in a table, as by Markdown or an SQL shell.
pub(super) fn is_rule(text: &str) -> bool {
    let is_stroke = |c: char| "-=".contains(c) || ('\u{2500}'..'\u{2580}').contains(&c);
    text.chars().all(|c| is_stroke(c) || "+|: \t".contains(c))
        && text.chars().filter(|&c| is_stroke(c)).count() >= if text.contains('|') { 1 } else { 3 }
}

/// Whether `text` is what pandas or an SQL shell prints under a table, what MATLAB prints above
/// one, or a Markdown fence.
pub(super) fn is_caption(text: &str) -> bool {
    let text = text.trim();
    let count = text.trim_start_matches('(').trim_start_matches(|c: char| c.is_ascii_digit());
    let language = text.strip_prefix("```");
    [" rows)", " row)", " rows affected)", " rows selected."].contains(&count)
        || count.starts_with(" rows in set")
        || text.starts_with("dtype: ")
        || text.starts_with("Name: ") && text.contains(", dtype: ")
        || text.split_whitespace().all(|word| TIBBLE_TYPES.contains(&word))
        || language.is_some_and(|language| language.chars().all(char::is_alphabetic))
        || text.strip_suffix(" =").is_some_and(is_variable)
}

/// Whether `text` is the common factor of a display in MATLAB or Octave, such as `1.0e+03 *`.
pub(super) fn is_factor(text: &str) -> bool {
    let factor = text.trim_end().strip_suffix(" *").map(str::trim);
    factor.is_some_and(|factor| factor.starts_with("1.0") && factor.contains('e'))
}

/// The delimiter that Excel's hint `sep=;` names, if `line` is that hint.
pub(super) fn hinted_delimiter(line: &Line) -> Option<u8> {
    let hint =
        line.text.trim_start_matches('"').strip_prefix("sep=").filter(|_| line.number == 1)?;
    Some(hint.bytes().next().filter(u8::is_ascii).unwrap_or(b','))
}
