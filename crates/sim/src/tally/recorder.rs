//! Making a tally from the trials of one block.

use super::Tally;
use super::boosted::Boosted;
use super::details::{Details, Weighted};
use super::exposure::Exposure;
use super::histogram::Histogram;
use super::range::Range;
use crate::Experiment;
use crate::late::Sampler;
use crate::link::Trial;
use crate::moments::Moments;

#[derive(Default)]
pub(crate) struct Recorder {
    tally: Tally,
    rounds: u64,
    undetected: u64,
    has_wrong_echoes: bool,
    echo_loss: Moments,
    echo_bytes: u64,
    /// Few of them differ, so it is cheapest to count them at the end.
    lengths: Vec<u64>,
    weighted: Option<Weighted>,
    /// These four are for a run with a boost.
    energy: Moments,
    rounds_of_frames: Vec<u64>,
    ensembles: u64,
    wrong: Moments,
}

impl Recorder {
    pub(crate) fn new(sampler: Option<Sampler>) -> Self {
        Self { weighted: sampler.map(Weighted::new), ..Self::default() }
    }

    /// Adds a trial that comes after all those so far.
    #[inline]
    pub(crate) fn record(&mut self, trial: &Trial) {
        let (tally, Trial { ending, costs, .. }) = (&mut self.tally, trial);
        tally.trials += 1;
        tally.errors += u64::from(ending.failed);
        tally.timeouts += u64::from(ending.timed_out);
        tally.first_error = tally.first_error.or(ending.failed.then_some(trial.number));
        tally.partition_visits += costs.visits.partition;
        tally.merge_visits += costs.visits.merge;
        tally.length.record(trial.length_estimate);
        tally.fer.record(trial.error_estimate);
        self.rounds += costs.rounds;
        self.undetected += u64::from(ending.undetected == Some(true));
        self.has_wrong_echoes |= ending.undetected.is_none();
        if ending.echo_loss > 0.0 {
            self.echo_loss.record(ending.echo_loss);
        }
        self.echo_bytes += costs.echo_bytes;
        self.lengths.push(costs.length);
        if let Some(energy) = costs.energy {
            self.energy.record(energy);
            self.rounds_of_frames.push(costs.rounds);
        }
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

    /// Adds the estimate of a trial's ensemble.
    pub(crate) fn record_ensemble(&mut self, wrong: f64) {
        self.ensembles += 1;
        self.wrong.record(wrong);
    }

    pub(crate) fn finish(mut self, experiment: &Experiment) -> Tally {
        let Self { mut tally, rounds, undetected, echo_bytes, mut lengths, weighted, .. } = self;
        let counts = Histogram::count(&mut lengths);
        for &(length, count) in &counts {
            tally.counted_length.record_many(length as f64, count);
        }
        tally.details = Some(Box::new(Details {
            exposure: Exposure::of(experiment),
            rounds,
            lengths: Histogram::new(counts),
            weighted,
            range: Some(Range::of(experiment)),
            undetected: (!self.has_wrong_echoes).then_some(undetected),
            echo_loss: experiment.echo.map(|_| self.echo_loss),
            echo_bytes,
            boosted: experiment.boost.is_some().then(|| Boosted {
                energy: self.energy,
                rounds: Histogram::new(Histogram::count(&mut self.rounds_of_frames)),
                ensembles: self.ensembles,
                wrong: self.wrong,
            }),
        }));
        tally
    }
}
