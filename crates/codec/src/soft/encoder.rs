//! The sending end of a soft link.

use bsc_channel::ErrorTarget;
use posterior::Bits;

use super::echo::{Form, Mark};
use super::frame::Frame;
use super::{Boost, Code, Echo, compact, rice};
use crate::Error;

/// After a wrong digit the receiver may go on alone, and its last echo is known for this many
/// rounds past the sender's. Each one lets another 2^-32 of garbled echoes pass as good news.
const MOST_ROUNDS_AHEAD: u64 = 1024;

/// Turns a message and the echoes into the packets to send. The [module](super) has an example.
///
/// A frame takes O(K^1.5) time, and [`Self::restart`] keeps the storage for the next.
#[derive(Clone, Debug)]
pub struct Encoder {
    pub(super) frame: Frame,
    /// The receiver's verdict, if its last echo has told only that.
    told: Option<bool>,
    /// The length of the last echo that came as digits, after which the ends may be out of step.
    last_digits: Option<usize>,
}

impl Encoder {
    /// An encoder at the start of a frame that carries `message`, and whose key is 0.
    ///
    /// # Errors
    /// If `message` does not have the code's K bits.
    pub fn new(code: &Code, message: &Bits) -> Result<Self, Error> {
        Self::with_key(code, message, 0)
    }

    /// An encoder at the start of a frame whose check bits and echoes depend on `key`.
    ///
    /// Give each frame a key of its own, such as its number. A stale or misplaced frame then fails
    /// the check, and the echo of another frame is refused.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn with_key(code: &Code, message: &Bits, key: u64) -> Result<Self, Error> {
        let mut encoder = Self { frame: Frame::new(code), told: None, last_digits: None };
        encoder.restart_with_key(message, code.target(), key)?;
        Ok(encoder)
    }

    /// Begins a new frame, whose key is 0. The decoder must restart with the same `target`.
    ///
    /// # Errors
    /// As [`Self::new`]. The encoder is then unchanged.
    pub fn restart(&mut self, message: &Bits, target: ErrorTarget) -> Result<(), Error> {
        self.restart_with_key(message, target, 0)
    }

    /// Begins a new frame. The decoder must restart with the same `target` and `key`.
    ///
    /// # Errors
    /// As [`Self::new`]. The encoder is then unchanged.
    pub fn restart_with_key(
        &mut self,
        message: &Bits,
        target: ErrorTarget,
        key: u64,
    ) -> Result<(), Error> {
        self.frame.restart_with(message, target, key)?;
        (self.told, self.last_digits) = (None, None);
        let Frame { code, belief, word, .. } = &mut self.frame;
        Ok(belief.follow(word, target, code.max_length())?)
    }

    /// All that can be sent before the next echo is needed, or `None` once the frame has ended. The
    /// first packet is the message and its check bits.
    pub fn packet(&self) -> Option<Bits> {
        self.frame.belief.packet().filter(|_| self.told.is_none())
    }

    /// The amplitude to send [`Self::packet`] with, from 1 to the peak of `boost`, where 1 is the
    /// amplitude that the receiver expects. [`Boost`] has an example.
    pub fn gain(&self, boost: &Boost) -> f64 {
        if self.told.is_some() { 1.0 } else { boost.gain(&self.frame) }
    }

    /// The bits that are left to tell: -log2 of the belief in this message, under the code's trust. A
    /// [`Boost`] goes by this. It is infinite while the decoder has all but ruled the message out.
    pub fn surprisal(&self) -> f64 {
        self.frame.belief.trusted_surprisal()
    }

    /// The number of echoes taken in this frame, and so the number of [`Self::packet`], from 0. Send
    /// it with a packet that may be repeated: see [`Decoder::rounds`](super::Decoder::rounds).
    pub fn rounds(&self) -> u64 {
        self.frame.belief.rounds() + u64::from(self.told.is_some() && !self.frame.is_finished())
    }

    /// Takes the decoder's echo of [`Self::packet`], or its last echo after
    /// [digits](Self::feed_back_digits).
    ///
    /// # Errors
    /// If the echo is damaged, or is that of another packet or key, or the frame has ended. The
    /// encoder is then unchanged, and can take the right echo.
    pub fn feed_back(&mut self, echo: &Echo) -> Result<(), Error> {
        if self.last_digits.is_some() {
            return self.feed_back_bytes(&echo.to_bytes());
        }
        let (due, has_levels) = (self.frame.mark(), self.frame.code.echo_levels().is_some());
        self.awaited()?;
        match echo.form {
            Form::Rice { stamp } if !has_levels && stamp == due.stamp() => {}
            Form::Compact { mark, verdict, .. } if mark == due => self.told = verdict,
            _ => return Err(self.stray()),
        }
        if self.told.is_some() { Ok(()) } else { self.take_checked(echo.steps()) }
    }

    /// [`Self::feed_back`] for what [`Echo::to_bytes`] wrote.
    ///
    /// # Errors
    /// As [`Self::feed_back`].
    pub fn feed_back_bytes(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let awaits_word = self.last_digits.is_some() && self.told.is_none();
        let symbols = if awaits_word { self.frame.belief.packet_length() } else { self.awaited()? };
        self.told = self.receivers_word(bytes);
        if self.told.is_some() {
            return Ok(());
        }
        let mark = self.frame.mark();
        let steps = match self.frame.code.echo_levels() {
            Some(levels) => compact::parse(bytes, symbols, levels, mark),
            None => rice::parse(bytes, symbols)
                .filter(|read| read.stamp == mark.stamp())
                .map(|read| read.steps),
        };
        self.take_checked(&steps.ok_or(self.stray())?)
    }

    /// [`Self::feed_back`] for the [digits](Echo::digits) of an echo, which have no checksum.
    ///
    /// After a wrong digit the two ends are out of step. Only check bits then keep the receiver from
    /// a wrong message, and [`Self::verdict`] is often true though it has accepted nothing. So end
    /// on the receiver's own word: give its [last echo](super::Decoder::last_echo) to
    /// [`Self::feed_back_bytes`], and count the message as delivered only if that call succeeds and
    /// the verdict is then true. The echo is taken whether or not the frame has ended here, unless
    /// the receiver has gone on alone for over 1024 rounds.
    ///
    /// # Errors
    /// If the code has no echo levels, a digit is no level, their number is not that of the packet's
    /// symbols, or the frame has ended. The encoder is then unchanged.
    pub fn feed_back_digits(&mut self, digits: &[u8]) -> Result<(), Error> {
        let levels = self.frame.code.echo_levels().ok_or(Error::NoEchoLevels)?;
        if let Some(&digit) = digits.iter().find(|&&digit| digit >= levels.get()) {
            return Err(Error::Digit { digit, levels: levels.get() });
        }
        let steps = digits.iter().map(|&digit| compact::steps(digit, levels));
        self.feed_back_steps(&Vec::from_iter(steps))?;
        self.last_digits = Some(digits.len());
        Ok(())
    }

    /// Whether the receiver has [accepted](crate::Outcome::accepted) the message, once the frame has
    /// ended. What that rests on depends on the last echo:
    ///
    /// | the last echo | the verdict |
    /// |---|---|
    /// | has no levels | says whether one decoder that sent all the echoes accepted this very message |
    /// | has levels | is the receiver's word that it accepted a message. That it was the right one rests on ε and the check. |
    /// | was [digits](Self::feed_back_digits) | is as in the first row if every digit was right, and otherwise means nothing |
    pub fn verdict(&self) -> Option<bool> {
        let frame = &self.frame;
        let own = || frame.code.check.verdict(self.leads(), frame.meets_target());
        self.told.or_else(|| frame.is_finished().then(own))
    }

    /// Whether this message is the decoder's best guess, after the last echo that had LLRs.
    pub fn leads(&self) -> bool {
        self.frame.belief.leads()
    }

    /// The number of symbols whose rounded LLR had the wrong sign, once the frame has ended and if
    /// every echo had its LLRs. An LLR that rounds to 0 has no sign. Each call sends the message anew.
    pub fn flips(&self) -> Option<u64> {
        self.frame.is_finished().then(|| self.frame.flips(&self.frame.word))?
    }

    /// [`Decoder::erased_share`](super::Decoder::erased_share), after the last echo that had LLRs.
    pub fn erased_share(&self) -> f64 {
        self.frame.erased_share()
    }

    /// U = log2(ρ/(1 - ρ)), where ρ is the decoder's belief in the true message after the last echo
    /// that had LLRs.
    pub fn log_likelihood_ratio(&self) -> f64 {
        self.frame.log_likelihood_ratio()
    }

    /// The verdict that `bytes` give, if they are an echo with levels that settles it.
    fn receivers_word(&self, bytes: &[u8]) -> Option<bool> {
        let (levels, due) = (self.frame.code.echo_levels()?, self.frame.mark());
        let ending = |round| {
            let last = |told| compact::last(told, Mark { round, ..due });
            [false, true].into_iter().find(|&told| last(told) == bytes)
        };
        let Some(symbols) = self.last_digits else { return ending(due.round) };

        // An echo of the packet that ended the frame here says that it goes on there.
        let previous = Mark { round: due.round - 1, ..due };
        if self.frame.is_finished() && compact::parse(bytes, symbols, levels, previous).is_some() {
            Some(false)
        } else if bytes.len() == compact::LAST_BYTES {
            (0..due.round + MOST_ROUNDS_AHEAD).find_map(ending)
        } else {
            None
        }
    }

    /// Takes the steps of an echo whose mark is right. With levels, such an echo says that the frame
    /// goes on. If it ends here all the same, the two ends are out of step.
    fn take_checked(&mut self, steps: &[i16]) -> Result<(), Error> {
        self.frame.update(steps)?;
        let is_astray = self.frame.code.echo_levels().is_some() && self.frame.is_finished();
        self.told = is_astray.then_some(false);
        Ok(())
    }

    /// The number of symbols whose echo is due.
    pub(super) fn awaited(&self) -> Result<usize, Error> {
        let symbols = self.frame.belief.packet_length();
        if symbols == 0 || self.told.is_some() { Err(Error::FrameEnded) } else { Ok(symbols) }
    }

    fn stray(&self) -> Error {
        Error::StrayEcho { packet: self.rounds() + u64::from(!self.frame.is_finished()) }
    }
}
