//! One warning for all the rows of a sweep that share a doubt.

use indexmap::IndexMap;

use super::concern::Concern;
use super::event::{Event, Observer};
use super::notice::{Note, Warning};
use crate::parameter::Parameter;

/// The most rows that a warning names beside the first.
const NAMED_ROWS: usize = 12;

/// What is to be said of the rows so far.
#[derive(Default)]
pub(crate) struct Digest {
    /// Each doubt and the names of its rows. Its figures are those of the first name.
    doubts: IndexMap<String, (Concern, Vec<String>)>,
    /// The names of the rows that [`Note::Deadline`] is about.
    pub(crate) late: Vec<String>,
    /// Those that [`Note::Slots`] is about.
    pub(crate) slotted: Vec<String>,
}

impl Digest {
    /// Rows share a doubt if its words are the same but for their figures.
    pub(crate) fn add(&mut self, row: String, concern: Concern) {
        let words = concern.describe(Parameter::as_field);
        let gist = match concern {
            // Each row of version 1 has to be run again, so each is named in full.
            Concern::UnweightedDeadline => row.clone(),
            // The levels to take are no mere figure, so rows share these only if they share them.
            Concern::FewLevels { better, .. } | Concern::NoisyEcho { better: Some(better), .. } => {
                format!("{}{better}", without_figures(&words))
            }
            _ => without_figures(&words),
        };
        let (worst, rows) = self.doubts.entry(gist).or_insert((concern.clone(), Vec::new()));
        if concern.trials_needed() > worst.trials_needed() {
            *worst = concern;
            rows.insert(0, row);
        } else {
            rows.push(row);
        }
    }

    pub(crate) fn tell(self, observer: &mut Observer) {
        for (concern, rows) in self.doubts.into_values() {
            observer.tell(Event::Warning(Warning::Point(name_of_rows(&rows), concern)));
        }
        if !self.late.is_empty() {
            observer.tell(Event::Note(Note::Deadline { point: name_of_rows(&self.late) }));
        }
        if !self.slotted.is_empty() {
            observer.tell(Event::Note(Note::Slots { point: name_of_rows(&self.slotted) }));
        }
    }
}

fn without_figures(words: &str) -> String {
    words.split(' ').filter(|word| !word.contains(char::is_numeric)).collect()
}

/// The first name in full, and of the others what sets them apart from it.
fn name_of_rows(rows: &[String]) -> String {
    let [first, others @ ..] = rows else { return String::new() };
    let own = |row: &String| {
        let own = row.split(' ').filter(|value| first.split(' ').all(|shared| shared != *value));
        let mut options = first.split(' ').filter_map(|value| value.split_inclusive('=').next());
        // Silence on an option must mean the first row's value, and not the default.
        match row != first && options.all(|option| row.contains(option)) {
            true => own.collect::<Vec<_>>().join(" "),
            false => row.clone(),
        }
    };
    let mut named: Vec<_> = others.iter().take(NAMED_ROWS).map(own).collect();
    named.extend((others.len() > NAMED_ROWS).then(|| "...".to_owned()));
    match others.len() {
        0 => first.clone(),
        1 => format!("{first} and 1 more row ({})", named[0]),
        count => format!("{first} and {count} more rows ({})", named.join("; ")),
    }
}
