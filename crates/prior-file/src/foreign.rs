//! Forms that are not read. They are looked for only in a file that has been refused, so that the
//! message names the form and not a cell that it happens to spoil.

use crate::fault::PriorFault;

const fn form(form: &'static str, remedy: &'static str) -> PriorFault {
    PriorFault::OtherForm { form, remedy }
}

pub(crate) const LOGARITHMS: PriorFault = form(
    "a list of negative numbers, as logarithms of probabilities are",
    "save the probabilities themselves, such as 10^x or exp(x)",
);
const PYTHON_DICT: PriorFault = form(
    "a dict or Counter as Python prints it",
    "save it as CSV, or with json.dump, since in JSON a key must be a string in double quotes",
);
const PYTHON_LIST: PriorFault =
    form("a list of tuples or objects as Python prints it", "save it as CSV, or with json.dump");
const COMMENTED_JSON: PriorFault =
    form("JSON with comments or a Markdown fence", "save the JSON alone");
const MARKUP: PriorFault = form("HTML or XML", "save its table as CSV");
const LATEX: PriorFault = form("a LaTeX table", "save it as CSV");

/// The form of a file that begins with `start`, which may be the `whole` of it.
pub(crate) fn recognize(start: &str, whole: bool) -> Option<PriorFault> {
    let is_comment = |line: &&str| line.starts_with(['/', '*', '#', '`']);
    let (comments, code): (Vec<&str>, Vec<&str>) =
        start.lines().map(str::trim).partition(is_comment);
    let code = code.join("\n").trim().replace(' ', "");
    let has_remark = |part: &str| part.contains("//") || part.contains("/*");
    let has_comments = !comments.is_empty() || code.split('"').step_by(2).any(has_remark);
    // What follows a variable or a call, as in `w = ` and `Counter(`.
    let value = code.trim_start_matches(|c: char| c.is_alphanumeric() || "_.=(".contains(c));
    let value = value.replace('\n', "");
    let opens = |starts: &[&str]| starts.iter().any(|start| value.starts_with(start));
    // A table may start with any label, but ends in a number.
    if whole && !code.split("//").any(|part| part.ends_with([')', ']', '}', '>', ';', '/', '\\'])) {
        None
    } else if code.starts_with(['{', '[']) && opens(&["{\"", "[{\"", "[[\""]) {
        has_comments.then_some(COMMENTED_JSON)
    } else if opens(&["{", "[{", "<class"]) && value.contains(':') {
        Some(PYTHON_DICT)
    } else if opens(&["[(", "[['", "[np.", "[Fraction(", "[Decimal("]) {
        Some(PYTHON_LIST)
    } else if code.starts_with('[') && start.lines().any(has_remark) {
        Some(COMMENTED_JSON)
    } else if opens(&["<?xml", "<!DOCTYPE", "<!doctype", "<html", "<table", "<div"]) {
        Some(MARKUP)
    } else {
        code.contains("\\begin{tabular").then_some(LATEX)
    }
}
