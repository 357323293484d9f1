//! Weights that stand side by side, as MATLAB, NumPy and R print a vector.

use std::io::BufRead;

use super::dressing::Dressing;
use super::heading::{Heading, doubt_header, skip_title};
use super::records::Records;
use crate::cell::{Row, is_number, is_value};
use crate::fault::{Outcome, PriorFault};
use crate::names::Name;
use crate::tally::Tally;

/// Whether the `sample` of the first rows, which is not empty, starts a vector.
pub(super) fn fits(header: Option<&Row>, sample: &[Row], dressing: Dressing) -> bool {
    let first = &sample[0];
    let heads_table = |header: &Row| {
        header.width() == first.width()
            && header.width() < 10
            && header.cells().any(|cell| Name::of(cell) >= Name::Usual)
    };
    is_broken(header, sample, dressing)
        || sample.get(1).is_none_or(|next| next.line == first.line)
            && first.width() > 1
            && 2 * first.cells().filter(|cell| is_value(cell)).count() > first.width()
            && !header.is_some_and(heads_table)
}

/// Whether a program has broken one vector into these lines.
fn is_broken(header: Option<&Row>, sample: &[Row], dressing: Dressing) -> bool {
    let width = sample[0].width();
    let is_ragged = sample[sample.len() - 1].width() < width || sample.len() > 100;
    dressing.wrapped || dressing.bracketed && header.is_none() && width > 2 && is_ragged
}

pub(super) fn read(
    heading: &Heading,
    sample: &[Row],
    mut records: Records<impl BufRead>,
    tally: &mut Tally,
) -> Outcome {
    let (header, first) = (heading.header.as_ref(), &sample[0]);
    let is_broken = is_broken(header, sample, records.dressing);
    let labels = header.filter(|header| !is_broken && header.width() > 1 && sample.len() == 1);
    let is_named = labels.is_some_and(|labels| labels.cell(0).is_empty())
        || !is_broken && !is_number(first.cell(0)) && Name::of(first.cell(0)).says_weights();
    let labels = labels.filter(|labels| labels.width() >= first.width());

    if let Some(header) = header.filter(|_| heading.is_numeric) {
        doubt_header(header, tally);
    }
    for title in heading.titles(labels) {
        skip_title(title, (title.width() == 1).then(|| title.cell(0)), tally)?;
    }
    let (mut labels, mut start) = (labels.cloned().unwrap_or_default(), usize::from(is_named));
    while let Some(row) = records.next(tally)? {
        if row.is_marked {
            continue;
        } else if !is_broken && row.line != first.line {
            return PriorFault::SecondRow.at(row.line);
        }
        for index in start..row.width().max(labels.width()) {
            tally.push(row.line, labels.cell(index), row.cell(index))?;
        }
        (labels, start) = Default::default();
    }
    Ok(())
}
