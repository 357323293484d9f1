//! The sums that the first form of a tally lacks.

use super::boosted::Boosted;
use super::exposure::Exposure;
use super::histogram::Histogram;
use super::range::Range;
use crate::Estimate;
use crate::late::Sampler;
use crate::moments::Moments;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Details {
    pub(super) exposure: Exposure,
    pub(super) rounds: u64,
    pub(super) lengths: Histogram,
    pub(super) weighted: Option<Weighted>,
    /// The second form lacks this.
    pub(super) range: Option<Range>,
    /// Unknown where trials of the second form had errors, or an echo was wrong.
    pub(super) undetected: Option<u64>,
    /// 0 for the engines whose echo is the received symbols.
    pub(super) echo_bytes: u64,
    /// With a noisy return link, the probabilities of a wrong echo.
    pub(super) echo_loss: Option<Moments>,
    pub(super) boosted: Option<Boosted>,
}

/// The two terms of the FER under a deadline. They come from separate frames.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Weighted {
    pub(super) sampler: Sampler,
    pub(super) timely: Moments,
    pub(super) late: Moments,
}

impl Details {
    /// `fer` and `other_fer` are the plain sums of the two sides. Those of a seed whose pilot chose
    /// no tilt stand for both its terms.
    pub(super) fn merge(&mut self, fer: &Moments, other: &Self, other_fer: &Moments) {
        self.rounds = self.rounds.saturating_add(other.rounds);
        self.lengths.merge(&other.lengths);
        self.echo_bytes = self.echo_bytes.saturating_add(other.echo_bytes);
        self.undetected = self.undetected.zip(other.undetected).map(|(a, b)| a.saturating_add(b));
        if let Some(theirs) = &other.echo_loss {
            self.echo_loss.get_or_insert_default().merge(theirs);
        }
        if let (Some(ours), Some(theirs)) = (&mut self.boosted, &other.boosted) {
            ours.merge(theirs);
        }
        let ranges = self.range.into_iter().chain(other.range);
        self.range = ranges.max_by(|a, b| a.ceiling.total_cmp(&b.ceiling));
        match (&mut self.weighted, &other.weighted) {
            (Some(ours), Some(theirs)) => {
                if theirs.sampler < ours.sampler {
                    ours.sampler = theirs.sampler;
                }
                ours.timely.merge(&theirs.timely);
                ours.late.merge(&theirs.late);
            }
            (Some(ours), None) => ours.timely.merge(other_fer),
            (None, Some(theirs)) => self.weighted.insert(theirs.clone()).timely.merge(fer),
            (None, None) => {}
        }
    }
}

impl Weighted {
    pub(super) fn new(sampler: Sampler) -> Self {
        Self { sampler, timely: Moments::default(), late: Moments::default() }
    }

    pub(super) fn fer(&self, trials: u64) -> Estimate {
        self.timely.estimate(trials).plus(self.late.estimate(trials)).as_probability()
    }
}
