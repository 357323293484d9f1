//! A sender that raises its amplitude when its frame runs late.
//!
//! The sender holds the receiver's belief, so it knows S, the bits that it has left to tell. Let I(g)
//! be the bits that a symbol of gain g tells, both under the trusted weights. A *reserve* of
//! log2(1/ε)/I(peak) symbols is kept for the confirmation.
//!
//! | the packet | its gain |
//! |---|---|
//! | is the first | 1 |
//! | communicates | the least that tells S before the reserve, or else the peak |
//! | confirms another word | the peak |
//! | confirms the sender's word | 1, or the peak in the last quarter of the reserve |

use std::f64::consts::LN_2;
use std::sync::Arc;

use libm::{exp, exp10, log1p};
use posterior::Trust;
use soft_channel::{Channel, Quantized, Snr};

use super::Code;
use super::frame::Frame;
use crate::Error;

/// The gains are this many equal steps in dB apart. More would save under 0.01 dB.
const GAIN_STEPS: u32 = 32;
/// The share of the reserve in which the sender's own word is confirmed at the peak.
const LAST_CHANCE: f64 = 0.25;

/// The gains with which an [`Encoder`](super::Encoder) meets a deadline, at little more mean power.
///
/// ```
/// use codec::soft::{Boost, Channel, Code, Decoder, Encoder, Snr};
/// use codec::{Bits, ErrorTarget};
///
/// let builder = Code::builder(40, ErrorTarget::new(1e-7)?).max_length(120);
/// let code = builder.trust(Boost::trust(40, 120)).build()?;
/// let boost = Boost::new(&code, Channel::Awgn(Snr::from_db(0.0)?), Snr::from_db(5.0)?)?;
///
/// let mut encoder = Encoder::new(&code, &Bits::from_bytes(b"hello"))?;
/// let mut decoder = Decoder::new(&code);
/// while let Some(packet) = encoder.packet() {
///     let gain = encoder.gain(&boost);
///     // Your channel goes here. The receiver's LLR is 2y/σ², whatever the gain.
///     let llrs: Vec<f64> = packet.iter().map(|bit| 2.0 * if bit { -gain } else { gain }).collect();
///     encoder.feed_back(&decoder.receive(&llrs)?)?;
/// }
/// assert_eq!(encoder.verdict(), Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A boost is the sender's own affair: the receiver knows nothing of it, and it is no part of the
/// code's fingerprint. Building one takes under a millisecond, and clones share its table.
#[derive(Clone, Debug)]
pub struct Boost {
    /// From 1 to the peak.
    gains: Arc<[Gain]>,
}

#[derive(Clone, Copy, Debug)]
struct Gain {
    amplitude: f64,
    /// I(g).
    bits: f64,
}

impl Boost {
    /// A boost for `code` on the `channel` that its receiver expects. No packet has an SNR over `peak`.
    ///
    /// # Errors
    /// If the code was given no length limit or has a step that does not suit the channel, if the
    /// channel has no SNR, or if `peak` is under that.
    pub fn new(code: &Code, channel: Channel, peak: Snr) -> Result<Self, Error> {
        let usual = channel.snr().ok_or(Error::BoostChannel(channel))?.db();
        if peak.db() < usual {
            return Err(Error::LowPeak { peak: peak.db(), usual });
        } else if code.choices.max_length.is_none() {
            return Err(Error::BoostWithoutDeadline);
        }
        let quantized = match code.echo_levels() {
            Some(levels) => channel.quantize_to(code.step(), levels)?,
            None => channel.quantize(code.step())?,
        };
        let gain = |step| {
            let amplitude =
                exp10((peak.db() - usual) / 20.0 * f64::from(step) / f64::from(GAIN_STEPS));
            Gain { amplitude, bits: bits_told(&quantized, amplitude, code.trust()) }
        };
        Ok(Self { gains: (0..=GAIN_STEPS).map(gain).collect() })
    }

    /// A trust that suits a boost, for a word of `word_bits` with its check and a deadline of
    /// `max_length`. Up to 64 bits it is 0.8 at a rate of 1/3, and 0.7 at 1/2, where a trust of 1 errs
    /// far more often. Longer words stray less from their mean length, and get more.
    pub fn trust(word_bits: usize, max_length: u64) -> Trust {
        let rate = word_bits as f64 / max_length.max(1) as f64;
        let distrust = (0.6 * rate).clamp(0.2, 0.4) * (64.0 / word_bits.max(64) as f64).sqrt();
        let hundredths = (100.0 * (1.0 - distrust)).round();
        Trust::new(hundredths / 100.0).unwrap_or_default()
    }

    /// Every gain that a packet can have, in rising order.
    pub fn gains(&self) -> impl Iterator<Item = f64> {
        self.gains.iter().map(|gain| gain.amplitude)
    }

    /// The gain of the next packet of a sender's `frame`.
    pub(super) fn gain(&self, frame: &Frame) -> f64 {
        let (belief, peak) = (&frame.belief, self.gains[GAIN_STEPS as usize]);
        if belief.rounds() == 0 || frame.is_finished() {
            return 1.0;
        }
        let left = (frame.code.max_length() - frame.received.len() as u64) as f64;
        let reserve = frame.target.log_likelihood_ratio() / peak.bits;
        if belief.confirms() {
            let can_wait = belief.leads() && left > LAST_CHANCE * reserve;
            return if can_wait { 1.0 } else { peak.amplitude };
        }
        let surprisal = belief.trusted_surprisal();
        let is_enough = |gain: &&Gain| gain.bits * (left - reserve) >= surprisal;
        self.gains.iter().find(is_enough).unwrap_or(&peak).amplitude
    }
}

/// I(g) = E[1 - log2(1 + 2^(-trust × m × Δ))], where m is the steps of a 0 that is sent with `gain`.
fn bits_told(channel: &Quantized, gain: f64, trust: Trust) -> f64 {
    let unit = trust.get() * channel.step().bits() * LN_2;
    let doubt = |(steps, probability): (i16, f64)| {
        let llr = f64::from(steps) * unit;
        probability * ((-llr).max(0.0) + log1p(exp(-llr.abs())))
    };
    1.0 - channel.outputs_at(gain).into_iter().flatten().map(doubt).sum::<f64>() / LN_2
}
