//! The tilts of a channel with soft outputs.
//!
//! An output whose LLR is λ in favour of what was sent has the features 1, u = ln(1 + e^(-sλ)) and
//! w = 10 ln(1 + e^(-λ/10)), where s is the trust. The member (a, b) draws it in proportion to
//! P e^(a u + b w).
//!
//! u is what the output leaves untold, so a > 0 brings flips, fades and erasures alike: with
//! a = 1/s - 1 it is the noise behind Gallager's bound. w falls with λ over a wider range, so b > 0
//! is the noise that defeats a confirmation. Both level off for a sure output, which bounds its
//! weight: under fading, even a late frame has some.

use std::f64::consts::LN_2;

use codec::soft::Trust;
use libm::{exp, log, log1p};
use soft_channel::Quantized;

use super::family::{Family, LADDER};
use super::log_sum;
use super::tilt::{BySituation, Tilt, Tilted};

/// Values of u and w, or their factors.
type Pair = [f64; 2];

/// The LLR in nats over which w levels off.
const WIDTH: f64 = 10.0;
const NEWTON_STEPS: usize = 40;
/// On a channel of two outputs, u and w say the same. This keeps their covariance invertible.
const RIDGE: f64 = 1e-10;

pub(super) struct Cells {
    outputs: Vec<Output>,
    /// The means on the real channel, and on the nearest one that tells nothing.
    real: Pair,
    dead: Pair,
}

struct Output {
    steps: i16,
    log_probability: f64,
    features: Pair,
}

impl Cells {
    pub(super) fn new(channel: &Quantized, trust: Trust) -> Self {
        // The decision goes by the true posterior, whose errors have s of 1/2 or more.
        let (trust, nats) = (trust.get().max(0.5), channel.step().bits() * LN_2);
        let untold = |llr: f64| (-llr).max(0.0) + log1p(exp(-llr.abs()));
        let (mut outputs, mut dead) = (Vec::new(), Vec::new());
        for cell in channel.cells() {
            for (steps, probability) in cell.outputs().into_iter().filter(|output| output.1 > 0.0) {
                let llr = if cell.flip > 0.0 { f64::from(steps) * nats } else { f64::INFINITY };
                let features = [untold(trust * llr), WIDTH * untold(llr / WIDTH)];
                outputs.push(Output { steps, log_probability: log(probability), features });
                dead.push(cell.probability * (cell.flip * (1.0 - cell.flip)).sqrt());
            }
        }
        let mut cells = Self { outputs, real: [0.0; 2], dead: [0.0; 2] };
        let total: f64 = dead.iter().sum();
        cells.real = cells.means(&cells.probabilities([0.0; 2]));
        cells.dead =
            if total > 0.0 { cells.means(&dead).map(|sum| sum / total) } else { cells.real };
        cells
    }

    /// The means at this `part` of the way from the real channel to the dead one.
    fn toward_dead(&self, part: f64) -> Pair {
        [0, 1].map(|i| self.real[i] + part * (self.dead[i] - self.real[i]))
    }

    fn log_masses(&self, member: Pair) -> Vec<f64> {
        let log_mass = |output: &Output| output.log_probability + dot(member, output.features);
        self.outputs.iter().map(log_mass).collect()
    }

    fn probabilities(&self, member: Pair) -> Vec<f64> {
        let masses = self.log_masses(member);
        let total = log_sum(&masses);
        masses.iter().map(|mass| exp(mass - total)).collect()
    }

    fn mean(&self, probabilities: &[f64], value: impl Fn(Pair) -> f64) -> f64 {
        self.outputs.iter().zip(probabilities).map(|(output, q)| q * value(output.features)).sum()
    }

    fn means(&self, probabilities: &[f64]) -> Pair {
        [0, 1].map(|i| self.mean(probabilities, |features| features[i]))
    }

    /// The member that has these means: the least of a convex function, by Newton's method.
    fn member_with(&self, wanted: Pair) -> Pair {
        let loss = |member| log_sum(&self.log_masses(member)) - dot(member, wanted);
        let mut member = [0.0; 2];
        for _ in 0..NEWTON_STEPS {
            let probabilities = self.probabilities(member);
            let means = self.means(&probabilities);
            let [uu, uw, ww] = [(0, 0), (0, 1), (1, 1)]
                .map(|(i, j)| self.mean(&probabilities, |x| (x[i] - means[i]) * (x[j] - means[j])));
            let ridge = RIDGE * (RIDGE + uu + ww);
            let (uu, ww, gap) = (uu + ridge, ww + ridge, [0, 1].map(|i| wanted[i] - means[i]));
            let step = [ww * gap[0] - uw * gap[1], uu * gap[1] - uw * gap[0]]
                .map(|numerator| numerator / (uu * ww - uw * uw));
            let gain = dot(step, gap);
            if gain < 1e-12 {
                break;
            }
            // A step from far away overshoots, so it is halved until it keeps its promise.
            let (before, moved) =
                (loss(member), |part: f64| [0, 1].map(|i| member[i] + part * step[i]));
            let mut parts = (0..100).map(|halvings| libm::scalbn(1.0, -halvings));
            match parts.find(|&part| loss(moved(part)) <= before - 0.25 * part * gain) {
                Some(part) => member = moved(part),
                None => break,
            }
        }
        member
    }
}

impl Family for Cells {
    fn ladder(&self, rate: f64) -> Vec<Tilt> {
        let guess = (LN_2 * (1.0 - rate) - self.real[0]) / (self.dead[0] - self.real[0]);
        let guess = if guess > 0.0 { guess.min(1.0) } else { 0.0 };
        let dead = self.member_with(self.dead);
        let rung = |part| self.member_with(self.toward_dead(guess + part * (1.0 - guess)));
        let rungs = LADDER.map(rung).map(|noisy| Tilt([noisy, noisy, dead, dead]));
        [Tilt([[0.0; 2]; 4])].into_iter().chain(rungs).collect()
    }

    fn fit(&self, symbols: &BySituation) -> Tilt {
        let added = self.toward_dead(0.5);
        Tilt(symbols.map(|[count, sums @ ..]| {
            self.member_with([0, 1].map(|i| (sums[i] + added[i]) / (count + 1.0)))
        }))
    }

    fn channel(&self, tilt: Tilt) -> Tilted {
        let starts = |member| {
            let mut before = 0.0;
            let start = |probability: &f64| {
                before += probability;
                libm::scalbn(before, 64) as u64
            };
            self.probabilities(member)[..self.outputs.len() - 1].iter().map(start).collect()
        };
        let output = |&Output { steps, features: [u, w], .. }: &Output| (steps, [1.0, u, w]);
        Tilted {
            outputs: self.outputs.iter().map(output).collect(),
            starts: tilt.0.map(starts),
            log_weights: tilt.0.map(|[a, b]| [log_sum(&self.log_masses([a, b])), -a, -b]),
        }
    }
}

fn dot(a: Pair, b: Pair) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

#[cfg(test)]
mod tests {
    use soft_channel::{Bsc, Channel, Erasure, Snr};

    use super::*;

    #[test]
    fn a_member_has_the_means_asked_for_and_weights_that_undo_it() {
        let noisy = [-30.0, 0.0, 12.0, 25.0].map(|db| Snr::from_db(db).unwrap());
        let two_valued = [1e-40, 1e-3, 0.4]
            .map(|p| [Channel::Bsc(Bsc::new(p).unwrap()), Channel::Bec(Erasure::new(p).unwrap())]);
        let gaussian = noisy.map(|snr| [Channel::Awgn(snr), Channel::Rayleigh(snr)]);
        for channel in gaussian.iter().chain(&two_valued).flatten() {
            let quantized = channel.quantize(channel.default_step().unwrap()).unwrap();
            let cells = Cells::new(&quantized, Trust::new(0.7).unwrap());
            for part in [0.01, 0.5, 0.99] {
                let wanted = cells.toward_dead(part);
                let member = cells.member_with(wanted);
                let probabilities = cells.probabilities(member);
                for (found, wanted) in cells.means(&probabilities).into_iter().zip(wanted) {
                    assert!((found - wanted).abs() < 1e-4 * (1.0 + wanted), "{channel}, {part}");
                }
                let [offset, factors @ ..] = cells.channel(Tilt([member; 4])).log_weights[0];
                let drawn = cells.outputs.iter().zip(probabilities).filter(|(_, q)| *q > 1e-30);
                for (output, q) in drawn {
                    let undone = log(q) + offset + dot(factors, output.features);
                    assert!((undone - output.log_probability).abs() < 1e-6, "{channel}, {part}");
                }
            }
        }
    }
}
