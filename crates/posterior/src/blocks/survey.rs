//! Reading the window as probabilities. Nothing here is on the coding path.

use super::powers::Powers;
use super::window::Window;

impl Window {
    /// log2 ρ for a message in `level`. `ratio` has the levels' weights.
    pub(crate) fn log_probability(&self, level: usize, ratio: &Powers) -> f64 {
        -self.wide_total().log2() + (level - self.top) as f64 * ratio.get(1).log2()
    }

    /// log2 ρ for all the lost messages together.
    pub(crate) fn lost_log_probability(&self) -> f64 {
        (self.lost / self.wide_total()).log2()
    }

    /// The mean of -log2 ρ, in which the lost messages count as one.
    pub(crate) fn entropy(&self, ratio: &Powers) -> f64 {
        let moments =
            (0..).zip(self.levels.from(0)).map(|(number, level)| f64::from(number) * level.mass());
        let mean_level = moments.sum::<f64>() / self.total;
        let lost = (self.lost / self.wide_total()).to_f64();
        let within = (1.0 - lost) * self.wide_total().log2() - mean_level * ratio.get(1).log2();
        if lost > 0.0 { within - lost * libm::log2(lost) } else { within }
    }
}
