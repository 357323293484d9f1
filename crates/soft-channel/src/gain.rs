//! What a receiver reports of a symbol that is louder than it expects.

use libm::exp;

use crate::density::Density;
use crate::{Channel, Quantized};

/// The most that the range of an SNR allows: 80 dB.
const MOST_GAIN: f64 = 1e4;

impl Quantized {
    /// Each output with its probability, given that a 0 was sent with its amplitude times `gain`. The
    /// receiver keeps its thresholds. `None` if the channel has no SNR, or `gain` is not from 1 to 10^4.
    ///
    /// ```
    /// use soft_channel::{Channel, EchoLevels, Snr};
    ///
    /// let channel = Channel::Awgn(Snr::from_db(0.0)?);
    /// let signs = channel.quantize_to(channel.best_step(EchoLevels::TWO)?, EchoLevels::TWO)?;
    /// let (steps, probability) = signs.outputs_at(2.0).unwrap()[1];
    /// assert!(steps == -1 && (probability - 0.022_750).abs() < 1e-6); // Q(2)
    /// # Ok::<(), soft_channel::Error>(())
    /// ```
    pub fn outputs_at(&self, gain: f64) -> Option<Vec<(i16, f64)>> {
        if !(1.0..=MOST_GAIN).contains(&gain) {
            return None;
        }
        let [usual, loud] = match self.channel() {
            Channel::Awgn(snr) => [1.0, gain].map(|gain| Density::awgn_at(snr, gain)),
            Channel::Rayleigh(snr) => [1.0, gain].map(|gain| Density::rayleigh_at(snr, gain)),
            Channel::Bsc(_) | Channel::Bec(_) => return None,
        };
        let mut outputs = Vec::new();
        for (number, cell) in self.cells().iter().enumerate() {
            let high = self.cells().get(number + 1).map_or(f64::INFINITY, |next| next.low);
            let [kept, flipped] = loud.log_masses(cell.low, high).map(exp);
            // Only the first cell can be surer than its steps, and the receiver then adds flips.
            let mut added = 0.0;
            if cell.low == 0.0 && cell.steps > 0 {
                let flip = exp(usual.log_masses(0.0, high)[1]) / cell.probability;
                added = ((cell.flip - flip) / (1.0 - 2.0 * flip)).max(0.0) * (kept - flipped);
            }
            outputs.extend([(cell.steps, kept - added), (-cell.steps, flipped + added)]);
        }
        Some(outputs)
    }
}
