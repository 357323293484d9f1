//! How much a sender has left to tell.

use super::Soft;
use crate::blocks::Window;

impl Soft {
    /// -log2 ρ for the followed word, under the weights that packets are planned with. It is infinite
    /// if the word has fallen out of the window, or none is followed.
    pub fn trusted_surprisal(&self) -> f64 {
        let Some(sender) = self.sender.as_ref().filter(|sender| !sender.is_lost) else {
            return f64::INFINITY;
        };
        let window = &self.state.window;
        let total = match &self.tables.trusted {
            Some(weights) => Window::default().reweigh(window, weights).wide_total(),
            None => window.wide_total(),
        };
        total.log2() + sender.place.level as f64 * self.tables.trusted_bits()
    }
}
