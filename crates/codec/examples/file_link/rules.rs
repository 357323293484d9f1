//! The rules of `docs/link.md` for losses, with no I/O and no clock. `tests/losses.rs` tests them.

use std::collections::{BTreeMap, VecDeque};

use codec::Bits;
use codec::soft::{Code, Decoder, Encoder};

/// A message's number leaves 16 bits of the key to its attempt.
pub(crate) const LAST_MESSAGE: u64 = u64::MAX >> 16;
/// A frame is given up when one packet has been sent this often with no good answer.
pub(crate) const TRIES: u32 = 8;

/// One attempt at one message.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub(crate) message: u64,
    pub(crate) attempt: u16,
}

impl Frame {
    fn key(self, code: &Code) -> u64 {
        (self.message << 16 | u64::from(self.attempt)) ^ code.fingerprint()
    }
}

/// A packet as the demodulator gives it. The frame and the round are its header.
#[derive(Clone, Debug)]
pub(crate) struct Packet {
    pub(crate) frame: Frame,
    pub(crate) round: u64,
    pub(crate) llrs: Vec<f64>,
}

/// What the receiver says to a packet. All but `echo` is its header.
#[derive(Clone, Debug)]
pub(crate) enum Answer {
    Echo {
        message: u64,
        echo: Vec<u8>,
    },
    /// The message of this number has been handed over.
    Receipt {
        message: u64,
    },
}

impl Answer {
    pub(crate) fn message(&self) -> u64 {
        let (Self::Echo { message, .. } | Self::Receipt { message }) = self;
        *message
    }
}

/// What an answer means to a sender.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum News {
    /// It is damaged or stale.
    Nothing,
    /// Another packet is due.
    Progress,
    Delivered,
}

/// The sender of one message. Any number of them can take turns.
pub(crate) struct Sender {
    code: Code,
    message: Bits,
    frame: Frame,
    encoder: Encoder,
    /// How often the packet that is due has been sent.
    pub(crate) tries: u32,
    pub(crate) failed_frames: u64,
}

impl Sender {
    /// No other message may ever have had this `number` on the link.
    pub(crate) fn new(code: &Code, number: u64, message: Bits) -> Result<Self, String> {
        if number > LAST_MESSAGE {
            return Err(format!("the numbers have run out: {number} is over {LAST_MESSAGE}"));
        }
        let frame = Frame { message: number, attempt: 0 };
        let encoder = Encoder::with_key(code, &message, frame.key(code));
        let encoder = encoder.map_err(|error| error.to_string())?;
        Ok(Self { code: code.clone(), message, frame, encoder, tries: 0, failed_frames: 0 })
    }

    /// Sends the packet that is due through the `channel`. Call it at the start, after
    /// [`News::Progress`], and whenever an answer is overdue.
    pub(crate) fn send(&mut self, channel: impl FnOnce(&Bits) -> Vec<f64>) -> Packet {
        if self.tries == TRIES || self.encoder.packet().is_none() {
            self.begin_next_attempt();
        }
        self.tries += 1;
        let bits = self.encoder.packet().expect("a new frame has a packet");
        Packet { frame: self.frame, round: self.encoder.rounds(), llrs: channel(&bits) }
    }

    /// Only a receipt tells of a delivery. The encoder's verdict can be wrong once a receiver has
    /// lost its decoder, and has begun the frame anew with other LLRs.
    pub(crate) fn hear(&mut self, answer: &Answer) -> News {
        match answer {
            Answer::Receipt { message } if *message == self.frame.message => News::Delivered,
            Answer::Echo { echo, .. } if self.encoder.feed_back_bytes(echo).is_ok() => {
                self.tries = 0;
                News::Progress
            }
            _ => News::Nothing,
        }
    }

    fn begin_next_attempt(&mut self) {
        self.frame.attempt = self.frame.attempt.wrapping_add(1);
        (self.tries, self.failed_frames) = (0, self.failed_frames + 1);
        let (target, key) = (self.code.target(), self.frame.key(&self.code));
        let restarted = self.encoder.restart_with_key(&self.message, target, key);
        restarted.expect("the first attempt took this message");
    }
}

/// The receiver of all messages.
pub(crate) struct Receiver {
    code: Code,
    /// The frames that have not been accepted, from the one whose last packet is the most recent.
    decoders: VecDeque<(Frame, Decoder)>,
    most_decoders: usize,
    /// The messages that have been handed over, by number. Their numbers must outlast a restart.
    pub(crate) delivered: BTreeMap<u64, Bits>,
}

impl Receiver {
    /// `most_decoders` must cover the frames that are heard of between two packets of one frame. Its
    /// type keeps it under the number of attempts, so some attempt always finds no stale decoder.
    pub(crate) fn new(code: &Code, most_decoders: u16, delivered: BTreeMap<u64, Bits>) -> Self {
        let (code, most_decoders) = (code.clone(), most_decoders.into());
        Self { code, decoders: VecDeque::new(), most_decoders, delivered }
    }

    pub(crate) fn answer(&mut self, Packet { frame, round, llrs }: &Packet) -> Option<Answer> {
        let message = frame.message;
        if self.delivered.contains_key(&message) {
            return Some(Answer::Receipt { message });
        }
        let decoder = self.decoder(*frame, *round)?;
        if *round == decoder.rounds() {
            decoder.receive(llrs).ok()?;
        } else if Some(*round) != decoder.rounds().checked_sub(1) {
            return None;
        }
        if let Some(accepted) = decoder.outcome().as_ref().and_then(|outcome| outcome.accepted()) {
            self.delivered.insert(message, accepted.clone());
            self.decoders.retain(|(frame, _)| frame.message != message);
            return Some(Answer::Receipt { message });
        }
        Some(Answer::Echo { message, echo: decoder.last_echo()?.to_bytes() })
    }

    /// The decoder of `frame`. A first packet starts one, in place of the longest unused if need be.
    fn decoder(&mut self, frame: Frame, round: u64) -> Option<&mut Decoder> {
        let entry = match self.decoders.iter().position(|(known, _)| *known == frame) {
            Some(position) => self.decoders.remove(position)?,
            None if round == 0 => (frame, Decoder::with_key(&self.code, frame.key(&self.code))),
            None => return None,
        };
        self.decoders.push_front(entry);
        self.decoders.truncate(self.most_decoders);
        self.decoders.front_mut().map(|(_, decoder)| decoder)
    }
}
