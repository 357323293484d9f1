//! The inner loop of a run: the trials of one block.

use crate::late::Sampler;
use crate::link::Link;
use crate::tally::{Recorder, Tally};
use crate::{Error, boost};

/// Runs the trials of these rising `numbers`: a frame on the real channel each, the tilted
/// frames of `sampler`, and the ensembles of a boost.
pub(crate) fn run_block(
    link: &mut Link,
    numbers: impl Iterator<Item = u64>,
    sampler: Option<Sampler>,
) -> Result<Tally, Error> {
    let mut recorder = Recorder::new(sampler);
    let late_terms = sampler.map(|sampler| sampler.late_terms(link.experiment));
    for number in numbers {
        recorder.record(&link.run(number)?);
        if let Some(late_term) = &late_terms {
            recorder.record_late_term(late_term(link, number)?);
        }
        if let Some(wrong) = boost::ensemble_of(link, number)? {
            recorder.record_ensemble(wrong);
        }
    }
    Ok(recorder.finish(link.experiment))
}

pub(crate) fn frames_in_trial(sampler: Option<Sampler>) -> u32 {
    1 + sampler.map_or(0, |sampler| sampler.frames)
}
