//! The bounds at each point of a sweep.

use std::ops::ControlFlow;

use bounds::Bound;

use super::task::Task;
use crate::error::{Error, Result};
use crate::options::{Messages, Setting, Sweep};
use crate::parameter::Parameter;
use crate::report::{Cell, Column, Event, Observer, Progress, Row};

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
}

impl Task for Bounds {
    fn run(&self, mut observe: impl FnMut(Event<'_>) -> ControlFlow<()>) -> Result<()> {
        let mut observer = Observer::new(&mut observe);
        let (settings, remarks) = self.sweep.settings(1, None)?;
        remarks.into_iter().for_each(|remark| observer.tell(remark));
        let (mut names, mut rows) = (Vec::new(), Vec::new());
        for setting in &settings {
            let fraction = rows.len() as f64 / settings.len() as f64;
            observer.ask(Event::Progress(Progress { fraction, ..Progress::default() }))?;
            let cells: Vec<Cell>;
            (names, cells) = self.row(setting)?.into_iter().unzip();
            rows.push(cells);
        }
        let column = |(index, name): (usize, &str)| {
            let width = rows.iter().map(|cells| cells[index].rounded().len()).max();
            Column::new(name).shown(index, width.unwrap_or(0))
        };
        let columns: Vec<_> = names.into_iter().enumerate().map(column).collect();
        observer.ask(Event::Columns(&columns))?;
        rows.iter().try_for_each(|cells| observer.ask(Event::Row(Row::new(&columns, cells))))
    }
}

impl Bounds {
    fn row(&self, setting: &Setting) -> Result<Vec<(&'static str, Cell)>> {
        let Setting { messages, channel, target } = setting;
        let mut row = vec![
            ("k", Cell::bits(messages.bits())),
            ("p", Cell::short(channel.crossover())),
            ("epsilon", Cell::short(target.probability())),
        ];
        let cell = |length: f64| match self.rates {
            true => Cell::rate(messages.bits(), length),
            false => Cell::fixed(length, 4),
        };
        match messages {
            Messages::Uniform(k) => {
                for bound in Bound::CATALOG {
                    let is_block = matches!(bound, Bound::NoFeedback | Bound::NoFeedbackConverse);
                    let cell = match bound.expected_length(*k, channel, *target) {
                        Err(bounds::Error::OutOfReach { .. }) => Cell::Empty,
                        Ok(length) if is_block && !self.rates => Cell::Count(length as u64),
                        length => cell(length.map_err(Error::blame(Parameter::K, k))?),
                    };
                    row.push((bound.name(), cell));
                }
            }
            Messages::Prior(prior) => row.extend([
                ("prior", cell(bounds::prior(prior, channel, *target))),
                ("prior_entropy", cell(bounds::prior_entropy(prior, channel, *target))),
            ]),
        }
        Ok(row)
    }
}
