//! The two estimates of E\[τ\], and the choice between them.
//!
//! The posterior's is usually far tighter than the count. It is not where a deadline or long packets
//! give most frames one length, and there its noise can take it to a mean that no frames could have.
//!
//! The count's own standard error is no safe guide, as it is 0 until the run meets a frame of another
//! length. So it is raised to allow for the frames that the run has not met.

use super::Tally;
use super::details::Details;
use super::doubt::ENOUGH_FRAMES;
use crate::Estimate;

/// The count is tighter if its error is under this part of the posterior's. A closer contest is
/// decided by chance, and mostly for the estimate that came out too low.
const CLEARLY_LESS: f64 = 0.9;

impl Tally {
    /// E\[τ\]: [`Self::posterior_length`], or [`Self::counted_length`] where that is tighter, as under
    /// a deadline that most frames reach.
    ///
    /// The count's standard error then allows for frames that the run has not met.
    pub fn length(&self) -> Estimate {
        let (posterior, counted) = (self.posterior_length(), self.counted_length());
        // The posterior's is a difference of entropies. Without symbols, only its rounding is left.
        if counted.mean == 0.0 {
            return counted;
        }
        let (Some(details), Some(posterior_error), Some(observed_error)) =
            (self.details.as_deref(), posterior.standard_error, counted.standard_error)
        else {
            return posterior;
        };

        let counted_error = observed_error.max(self.least_error_of_count(details));
        if counted_error < CLEARLY_LESS * posterior_error {
            return Estimate { mean: counted.mean, standard_error: Some(counted_error) };
        }
        if observed_error <= posterior_error && self.is_beyond_frames(posterior.mean, details) {
            // The count is no farther from the truth than by way of the posterior's estimate.
            let detour = libm::hypot(posterior_error, posterior.mean - counted.mean);
            let error = counted_error.min(detour);
            return Estimate { mean: counted.mean, standard_error: Some(error) };
        }
        posterior
    }

    /// E\[τ\], estimated from the decoder's posterior, or counted if the channel is not the design's.
    /// It is unbiased, so its noise can take it past a deadline.
    pub fn posterior_length(&self) -> Estimate {
        self.length.estimate(self.trials)
    }

    /// The mean number of symbols that the frames took.
    pub fn counted_length(&self) -> Estimate {
        self.counted_length.estimate(self.trials)
    }

    /// The least standard error of the count that [`super::doubt`] would trust.
    fn least_error_of_count(&self, details: &Details) -> f64 {
        let longest = details.lengths.longest();
        // Once a frame has reached the length limit, all lie between it and the systematic phase.
        // Otherwise one may be twice as long as any so far.
        let reach = if self.timeouts > 0 {
            longest.saturating_sub(details.exposure.systematic_bits)
        } else {
            longest
        };
        ENOUGH_FRAMES.sqrt() * reach as f64 / self.trials as f64
    }

    /// Whether `length` is under that of every frame so far, or over a limit that one has reached.
    fn is_beyond_frames(&self, length: f64, details: &Details) -> bool {
        let is_over_limit = self.timeouts > 0 && length > details.lengths.longest() as f64;
        is_over_limit || length < details.lengths.shortest() as f64
    }
}
