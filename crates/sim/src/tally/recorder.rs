//! Making a tally from the trials of one block.

use super::Tally;
use super::details::{Details, Weighted};
use super::exposure::Exposure;
use super::histogram::Histogram;
use crate::Experiment;
use crate::late::Sampler;
use crate::link::Trial;

pub(crate) struct Recorder {
    tally: Tally,
    rounds: u64,
    /// Few of them differ, so it is cheapest to count them at the end.
    lengths: Vec<u64>,
    weighted: Option<Weighted>,
}

impl Recorder {
    pub(crate) fn new(sampler: Option<Sampler>) -> Self {
        let weighted = sampler.map(Weighted::new);
        Self { tally: Tally::default(), rounds: 0, lengths: Vec::new(), weighted }
    }

    /// Adds a trial that comes after all those so far.
    #[inline]
    pub(crate) fn record(&mut self, trial: &Trial) {
        let tally = &mut self.tally;
        tally.trials += 1;
        tally.errors += u64::from(trial.wrong);
        tally.timeouts += u64::from(trial.timed_out);
        tally.first_error = tally.first_error.or(trial.wrong.then_some(trial.number));
        tally.partition_visits += trial.visits.partition;
        tally.merge_visits += trial.visits.merge;
        tally.length.record(trial.length_estimate);
        tally.fer.record(trial.error_estimate);
        self.rounds += trial.rounds;
        self.lengths.push(trial.length);
        if let Some(weighted) = &mut self.weighted {
            weighted.timely.record(weighted.sampler.timely_term(trial));
        }
    }

    /// Adds what the tilted frames of a trial gave.
    pub(crate) fn record_late_term(&mut self, term: f64) {
        if let Some(weighted) = &mut self.weighted {
            weighted.late.record(term);
        }
    }

    pub(crate) fn finish(self, experiment: &Experiment) -> Tally {
        let Self { mut tally, rounds, mut lengths, weighted } = self;
        lengths.sort_unstable();
        let counts: Vec<_> =
            lengths.chunk_by(u64::eq).map(|same| (same[0], same.len() as u64)).collect();
        for &(length, count) in &counts {
            tally.counted_length.record_many(length as f64, count);
        }
        let (exposure, lengths) = (Exposure::of(experiment), Histogram::new(counts));
        tally.details = Some(Box::new(Details { exposure, rounds, lengths, weighted }));
        tally
    }
}
