//! Masses over a run of levels, and their convolution with a kernel: the engine's hot loop.
//!
//! Each output is summed in the order of the taps, with no fused multiply-add. The vector lanes
//! hold different outputs, so every instruction set gives the same bits.

use super::kernel::{Kernel, ONE};

/// The outputs that are summed side by side, and the zeros at each end that let them be.
const LANES: usize = 16;

/// A mass for a level. It is packed so that its entry in a queue has no padding.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub(super) struct Arrival {
    pub(super) mass: f64,
    pub(super) level: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Spread {
    /// The level of the first mass.
    pub(super) top: usize,
    padded: Vec<f64>,
    spare: Vec<f64>,
}

impl Spread {
    /// No mass in the levels from `top` to `bottom`.
    pub(super) fn reset(&mut self, top: usize, bottom: usize) {
        self.top = top;
        self.padded.clear();
        self.padded.resize(bottom + 1 - top + 2 * LANES, 0.0);
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.padded[..]) + size_of_val(&self.spare[..])
    }

    pub(super) fn masses(&self) -> &[f64] {
        &self.padded[LANES..self.padded.len() - LANES]
    }

    /// Adds each of the `masses` to its level and to `sum`. No level may be under the bottom, which
    /// a convolution only ever lowers.
    #[inline(always)]
    pub(super) fn add(&mut self, masses: impl Iterator<Item = Arrival>, mut sum: f64) -> f64 {
        let (mut top, mut row) = (self.top, &mut self.padded[LANES..]);
        for Arrival { mass, level } in masses {
            let level = level as usize;
            if level < top {
                std::hint::cold_path();
                self.padded.splice(..0, std::iter::repeat_n(0.0, top - level));
                (top, row) = (level, &mut self.padded[LANES..]);
            }
            row[level - top] += mass;
            sum += mass;
        }
        self.top = top;
        sum
    }

    #[inline(always)]
    pub(super) fn convolve(&mut self, kernel: &Kernel) {
        let width = self.masses().len() + kernel.taps.len() - 1;
        self.spare.resize(width + 2 * LANES, 0.0);
        convolve(&self.padded, &kernel.taps, &mut self.spare);
        std::mem::swap(&mut self.padded, &mut self.spare);
        self.top += kernel.fewest;
    }
}

/// Both `input` and `output` have [`LANES`] zeros at each end.
#[inline(always)]
fn convolve(input: &[f64], taps: &[f64], output: &mut [f64]) {
    let (width, end) = (input.len() - 2 * LANES, output.len() - LANES);
    output[..LANES].fill(0.0);
    for start in (0..end - LANES).step_by(LANES) {
        // The taps that carry some input to one of these outputs.
        let (first, last) = ((start + 1).saturating_sub(width), taps.len().min(start + LANES));
        let inputs = input[start + LANES + 1 - last..start + 2 * LANES - first].array_windows();
        let mut sums = [0.0; LANES];
        for (tap, masses) in taps[first..last].iter().zip(inputs.rev()) {
            let masses: &[f64; LANES] = masses;
            for (sum, mass) in sums.iter_mut().zip(masses) {
                *sum += tap * mass;
            }
        }
        output[start + LANES..][..LANES].copy_from_slice(&sums.map(|sum| sum * (1.0 / ONE)));
    }
    output[end..].fill(0.0);
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand_pcg::Pcg64Mcg;

    use super::*;

    #[test]
    fn the_lanes_give_the_bits_of_the_plain_sum() {
        let mut random = Pcg64Mcg::new(1);
        let mut spread = Spread::default();
        for _ in 0..500 {
            let [masses, taps] = [(); 2].map(|()| {
                (0..random.random_range(1..70)).map(|_| random.random::<f64>() * ONE).collect()
            });
            let (masses, kernel): (Vec<f64>, _) =
                (masses, Kernel { fewest: 3, taps, omitted: 0.0 });
            spread.reset(masses.len() / 2, masses.len() - 1);
            spread.add(masses.iter().zip(0..).map(|(&mass, level)| Arrival { mass, level }), 0.0);
            spread.convolve(&kernel);

            let mut plain = vec![0.0; masses.len() + kernel.taps.len() - 1];
            for (j, tap) in kernel.taps.iter().enumerate() {
                for (level, mass) in masses.iter().enumerate() {
                    plain[level + j] += tap * mass;
                }
            }
            for sum in &mut plain {
                *sum /= ONE;
            }
            assert_eq!((spread.top, spread.masses()), (3, &plain[..]));
        }
    }
}
