//! One unbiased estimate of the FER, from a weighted ensemble of frames.
//!
//! One tilt for a whole frame is a poor fit, as the sender answers bad noise with power. So the frames
//! advance together, a packet at a time, and the effort moves to those that go badly:
//!
//! 1. Take the frames that have the most symbols left, and sort them into [bins](Bin) by how they stand.
//! 2. Resample each bin to a few frames of equal weight. On average that keeps each frame's weight.
//! 3. Send each frame's next packet through tilted noise, and weight it by the likelihood ratio.
//! 4. Add up the weights of the frames that end wrong.
//!
//! The bins and the numbers here change only the variance and the cost. Saved rows depend on them.

use std::collections::BTreeMap;

use codec::soft::Encoder;
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::BoostedChannel;
use crate::link::{Link, to_received};
use crate::{Error, Experiment};

/// The frames of ensembles are numbered from here, past all trials.
const FIRST_NUMBER: u64 = 1 << 56;
/// The frames that an ensemble starts with, and the most that a bin goes on with.
const FIRST_FRAMES: u64 = 200;
const FRAMES_IN_BIN: f64 = 10.0;
/// Frames advance together if their symbols left differ by under this share.
const TOGETHER: f64 = 0.1;
/// No frame is resampled to less than this share of the FER so far, nor to under this weight.
const LEAST_SHARE: f64 = 0.01;
const LEAST_WEIGHT: f64 = 1e-100;

/// A sender is a whole frame, as it knows whether the receiver will decode its word.
#[derive(Clone)]
struct Frame {
    sender: Encoder,
    /// The symbols before the deadline.
    left: u64,
    weight: f64,
}

/// How a frame stands. The likeliest to fail come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Bin {
    /// By falling surprisal, in bins of 2 bits that widen as its square root, like its spread.
    Behind(i64),
    /// By rising odds, in bins of 4 bits.
    Leading(i64),
}

struct Ensemble<'a> {
    experiment: &'a Experiment,
    channel: &'a BoostedChannel,
    generator: Pcg64Mcg,
    /// The frames that go on, by the symbols that they have left.
    waiting: BTreeMap<u64, Vec<Frame>>,
    /// The weight of those that have ended wrong.
    wrong: f64,
}

/// The probability of true echoes and a wrong word, as the ensemble of this `number` finds it.
pub(super) fn run(link: &mut Link, channel: &BoostedChannel, number: u64) -> Result<f64, Error> {
    let (experiment, code) = (link.experiment, &channel.code);
    let first = FIRST_NUMBER + number * (FIRST_FRAMES + 1);
    let generator = experiment.draw(first, &mut link.message).generator;
    let mut ensemble =
        Ensemble { experiment, channel, generator, waiting: BTreeMap::new(), wrong: 0.0 };
    let mut sender = Encoder::new(code, &link.message)?;
    for frame in 1..=FIRST_FRAMES {
        let draw = experiment.draw(first + frame, &mut link.message);
        sender.restart_with_key(&link.message, draw.target, draw.key)?;
        let (left, weight) = (code.max_length(), 1.0 / FIRST_FRAMES as f64);
        ensemble.send(Frame { sender: sender.clone(), left, weight })?;
    }
    while !ensemble.waiting.is_empty() && !link.is_stopped() {
        ensemble.advance()?;
    }
    Ok(ensemble.wrong)
}

impl Ensemble<'_> {
    /// Sends one packet of the frames that have the most symbols left.
    fn advance(&mut self) -> Result<(), Error> {
        let mut weight = LEAST_WEIGHT.max(LEAST_SHARE * self.wrong);
        for frames in self.take_earliest().into_values() {
            // A frame that stands better than another deserves no more effort for its weight.
            let total: f64 = frames.iter().map(|frame| frame.weight).sum();
            weight = weight.max(total / FRAMES_IN_BIN);
            self.resample_and_send(frames, weight)?;
        }
        Ok(())
    }

    fn take_earliest(&mut self) -> BTreeMap<Bin, Vec<Frame>> {
        let most_left = self.waiting.keys().next_back().copied().unwrap_or(0);
        let earliest = self.waiting.split_off(&(most_left - (TOGETHER * most_left as f64) as u64));
        let mut bins: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for frame in earliest.into_values().flatten() {
            bins.entry(self.bin(&frame, most_left)).or_default().push(frame);
        }
        bins
    }

    fn bin(&self, frame: &Frame, most_left: u64) -> Bin {
        let lead = frame.sender.log_likelihood_ratio();
        if lead > 0.0 {
            return Bin::Leading((lead / 4.0) as i64);
        }
        // What it would have had left to tell with `most_left` symbols to go. No symbol tells over a
        // bit, so frames with well more than that are all alike.
        let told_since = (most_left - frame.left) as f64 * self.experiment.design.capacity;
        let surprisal = (frame.sender.surprisal() + told_since).min(most_left as f64 + 4.0);
        Bin::Behind(-((32.0 * (surprisal + 32.0)).sqrt() as i64))
    }

    /// Systematic resampling: a frame gets a copy for each mark that falls on it, where the weights lie
    /// end to end and the marks are `weight` apart.
    fn resample_and_send(&mut self, frames: Vec<Frame>, weight: f64) -> Result<(), Error> {
        let mut marks: f64 = self.generator.random();
        for frame in frames {
            marks += frame.weight / weight;
            let copies = marks as usize;
            marks -= copies as f64;
            for copy in std::iter::repeat_n(Frame { weight, ..frame }, copies) {
                self.send(copy)?;
            }
        }
        Ok(())
    }

    fn send(&mut self, mut frame: Frame) -> Result<(), Error> {
        let sent = frame.sender.packet().unwrap_or_default();
        let channel = self.channel.at(frame.sender.gain(&self.channel.boost));
        let mut steps = vec![0; sent.len()];
        frame.weight *= channel.draw_tilted(&mut steps, &mut self.generator);
        to_received(&mut steps, &sent);
        if let Some(echo) = self.experiment.echo {
            frame.weight *= libm::exp(echo.log_right(&steps));
        }
        frame.sender.feed_back_steps(&steps)?;
        frame.left -= sent.len() as u64;
        if frame.sender.verdict().is_none() {
            self.waiting.entry(frame.left).or_default().push(frame);
        } else if !frame.sender.leads() {
            self.wrong += frame.weight;
        }
        Ok(())
    }
}
