//! The bounds at each point of a sweep.

use std::ops::ControlFlow;

use bounds::Bound;

use super::task::Task;
use crate::error::{Error, Result};
use crate::options::{Channel, Messages, Setting, Sweep, checked};
use crate::parameter::Parameter;
use crate::parse::whole;
use crate::report::{Cell, Column, Event, Note, Observer, Progress, Row};

/// The bounds on the expected length: a row for each point, and a column for each bound.
///
/// ```
/// use study::Task;
///
/// let mut bounds = study::Bounds::default();
/// (bounds.sweep.k, bounds.sweep.capacity) = (Some(vec![99.0]), Some(vec![0.5]));
/// let table = bounds.table(|_| std::ops::ControlFlow::Continue(()))?;
/// assert!(table.rows().all(|row| row.number("converse") < row.number("sead")));
/// # Ok::<(), study::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Bounds {
    /// The messages, channels and targets.
    pub sweep: Sweep,
    /// Whether the cells are rates, K over the length.
    pub rates: bool,
    /// Block lengths, each a whole number. A row then has the two bounds on the FER at its length.
    pub max_length: Option<Vec<f64>>,
}

impl Task for Bounds {
    fn run(&self, mut observe: impl FnMut(Event<'_>) -> ControlFlow<()>) -> Result<()> {
        let mut observer = Observer::new(&mut observe);
        let lengths = self.lengths()?;
        let (settings, remarks) = self.sweep.settings(lengths.len(), None)?;
        remarks.into_iter().for_each(|remark| observer.tell(remark));
        let (mut names, mut rows) = (Vec::new(), Vec::new());
        for &length in &lengths {
            for setting in &settings {
                let fraction = rows.len() as f64 / (lengths.len() * settings.len()) as f64;
                observer.ask(Event::Progress(Progress { fraction, ..Progress::default() }))?;
                let cells: Vec<Cell>;
                (names, cells) = self.row(setting, length)?.into_iter().unzip();
                rows.push(cells);
            }
        }
        let is_soft = self.sweep.soft_option().is_some();
        let column = |(index, name): (usize, &str)| {
            let cells = || rows.iter().map(|cells| &cells[index]);
            let is_empty = cells().all(|cell| *cell == Cell::Empty);
            let place = match name {
                "unit" => None,
                "k" => Some(0),
                "channel" | "snr" | "erasure" | "capacity" => is_soft.then_some(1),
                "p" => Some(1),
                "epsilon" | "max_length" => Some(2),
                _ => Some(3),
            };
            let width = cells().map(|cell| cell.rounded().len()).max().unwrap_or(0);
            match place {
                Some(place) if !(is_soft && is_empty) => Column::new(name).shown(place, width),
                _ => Column::new(name),
            }
        };
        let columns: Vec<_> = names.into_iter().enumerate().map(column).collect();
        observer.ask(Event::Columns(&columns))?;
        rows.iter().try_for_each(|cells| observer.ask(Event::Row(Row::new(&columns, cells))))?;
        if settings.iter().any(|it| Bound::NoFeedback.is_approximate_on(&it.channel)) {
            observer.ask(Event::Note(Note::Approximate))?;
        }
        Ok(())
    }
}

impl Bounds {
    /// The block lengths, or a single `None`.
    fn lengths(&self) -> Result<Vec<Option<u64>>> {
        match &self.max_length {
            None => Ok(vec![None]),
            Some(_) if self.sweep.prior.is_some() => {
                Err(Error::Clash(Parameter::MaxLength, Parameter::Prior, None))
            }
            Some(list) => checked(Parameter::MaxLength, list, |length| whole(length).map(Some)),
        }
    }

    fn row(&self, setting: &Setting, length: Option<u64>) -> Result<Vec<(&'static str, Cell)>> {
        let Setting { messages, channel, target } = setting;
        let quality = |parameter| Cell::short(Channel::value(channel, parameter));
        let mut row = vec![
            ("k", Cell::bits(messages.bits())),
            ("p", quality(Parameter::P)),
            ("epsilon", Cell::short(target.probability())),
        ];
        let cell = |length: f64| match self.rates {
            true => Cell::rate(messages.bits(), length),
            false => Cell::fixed(length, 4),
        };
        match (messages, channel) {
            (Messages::Prior(prior), soft_channel::Channel::Bsc(bsc)) => row.extend([
                ("prior", cell(bounds::prior(prior, bsc, *target))),
                ("prior_entropy", cell(bounds::prior_entropy(prior, bsc, *target))),
            ]),
            _ => {
                for bound in Bound::CATALOG {
                    let is_block = matches!(bound, Bound::NoFeedback | Bound::NoFeedbackConverse);
                    let length = bound.expected_length_on(messages.bits() as u64, channel, *target);
                    let cell = match if_known(length, messages.bits())? {
                        Some(length) if is_block && !self.rates => Cell::Count(length as u64),
                        length => length.map_or(Cell::Empty, cell),
                    };
                    row.push((bound.name(), cell));
                }
            }
        }
        row.extend([
            ("channel", Cell::text(channel.name())),
            ("snr", quality(Parameter::Snr)),
            ("erasure", quality(Parameter::Erasure)),
            ("capacity", Cell::short(channel.capacity())),
            ("unit", Cell::text(if self.rates { "rate" } else { "length" })),
        ]);
        if let Some(length) = length {
            let k = messages.bits();
            let union = bounds::no_feedback_error_on(k as u64, length, channel);
            let converse = bounds::no_feedback_converse_error_on(k as u64, length, channel);
            row.extend([
                ("max_length", Cell::Count(length)),
                ("no_feedback_fer", Cell::scientific(if_known(union, k)?)),
                ("no_feedback_converse_fer", Cell::scientific(if_known(converse, k)?)),
            ]);
        }
        Ok(row)
    }
}

/// The value of a bound, unless it is out of reach or does not hold on the channel.
fn if_known(value: std::result::Result<f64, bounds::Error>, k: f64) -> Result<Option<f64>> {
    match value {
        Err(bounds::Error::OutOfReach(_) | bounds::Error::OnlyBsc(_)) => Ok(None),
        Err(cause @ bounds::Error::BlockLength(length)) => {
            Err(Error::blame(Parameter::MaxLength, length)(cause))
        }
        value => value.map(Some).map_err(Error::blame(Parameter::K, k as u64)),
    }
}
