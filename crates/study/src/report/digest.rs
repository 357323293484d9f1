//! One warning for all the rows of a sweep that share a doubt.

use super::concern::Concern;
use super::event::{Event, Observer};
use super::notice::Warning;
use crate::parameter::Parameter;

/// The most rows that a warning names beside the first.
const NAMED_ROWS: usize = 12;

/// The doubts so far, in the order in which they first came.
#[derive(Default)]
pub(crate) struct Digest(Vec<Shared>);

/// A doubt, and the names of the rows that have it. Its figures are those of the first name.
struct Shared {
    gist: String,
    concern: Concern,
    rows: Vec<String>,
}

impl Digest {
    /// Rows share a doubt if its words are the same but for their figures.
    pub(crate) fn add(&mut self, row: String, concern: Concern) {
        let words = concern.describe(Parameter::as_field);
        let gist = words.split(' ').filter(|word| !word.contains(char::is_numeric)).collect();
        // Each row of version 1 has to be run again, so each is named in full.
        let may_share = concern != Concern::UnweightedDeadline;
        match self.0.iter_mut().find(|shared| may_share && shared.gist == gist) {
            Some(shared) if concern.trials_needed() > shared.concern.trials_needed() => {
                shared.concern = concern;
                shared.rows.push(row);
                let last = shared.rows.len() - 1;
                shared.rows.swap(0, last);
            }
            Some(shared) => shared.rows.push(row),
            None => self.0.push(Shared { gist, concern, rows: vec![row] }),
        }
    }

    pub(crate) fn tell(self, observer: &mut Observer) {
        for Shared { concern, rows, .. } in self.0 {
            observer.tell(Event::Warning(Warning::Point(name_of_rows(&rows), concern)));
        }
    }
}

/// The first name in full, and of the others what sets them apart from it.
pub(crate) fn name_of_rows(rows: &[String]) -> String {
    let [first, others @ ..] = rows else { return String::new() };
    let own = |row: &String| {
        let own = row.split(' ').filter(|value| first.split(' ').all(|shared| shared != *value));
        let own = own.collect::<Vec<_>>().join(" ");
        if own.is_empty() { row.clone() } else { own }
    };
    let mut named: Vec<_> = others.iter().take(NAMED_ROWS).map(own).collect();
    named.extend((others.len() > NAMED_ROWS).then(|| "...".to_owned()));
    match others.len() {
        0 => first.clone(),
        1 => format!("{first} and 1 more row ({})", named[0]),
        count => format!("{first} and {count} more rows ({})", named.join("; ")),
    }
}
