//! The keyed hash that a message is sent with. `docs/check-protocol.md` specifies it bit for bit.
//!
//! An engine carries a **word**: the message and then the check bits, all scrambled if the code asks
//! for it. It knows nothing of the check, so the check holds whatever the channel does to its model.

use posterior::Bits;
use siphasher::sip::SipHasher24;

use crate::{Error, Guess};

/// The number of check bits in a word, which may be 0, and whether the word is scrambled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Check {
    bits: u32,
    scrambles: bool,
}

impl Check {
    pub(crate) const MAX_BITS: u32 = 64;

    pub(crate) fn new(bits: u32, scrambles: bool) -> Result<Self, Error> {
        if bits <= Self::MAX_BITS {
            Ok(Self { bits, scrambles })
        } else {
            Err(Error::CheckBits(bits))
        }
    }

    pub(crate) fn bits(self) -> u32 {
        self.bits
    }

    /// Writes the word that carries `message`.
    pub(crate) fn seal(self, message: &Bits, key: u64, word: &mut Bits) {
        word.clone_from(message);
        if self.bits > 0 {
            let tag = self.tag(message, key);
            word.append(&Bits::from_number(tag, self.bits as usize));
        }
        self.scramble(word, key);
    }

    /// The message in `word`, and whether its check holds, if there is one.
    pub(crate) fn open(self, mut word: Bits, key: u64) -> (Bits, Option<bool>) {
        self.scramble(&mut word, key);
        if self.bits == 0 {
            return (word, None);
        }
        let k = word.len() - self.bits as usize;
        let (message, tag) = (word.slice(0, k), word.slice(k, self.bits as usize));
        let holds = tag.to_number() == self.tag(&message, key);
        (message, Some(holds))
    }

    /// The guess of a decoder whose most likely word is `word`.
    pub(crate) fn guess(self, word: Bits, key: u64, error_probability: f64) -> Guess {
        let (message, check_holds) = self.open(word, key);
        Guess { message, error_probability, check_holds }
    }

    /// The guess of a decoder whose best index belongs to no word: the first `k` of the bits that
    /// it `received` in the systematic phase, or zeros. It never passes a check.
    pub(crate) fn blind_guess(self, received: &Bits, k: usize, key: u64) -> Guess {
        let (mut message, check_holds) = (received.slice(0, k), (self.bits > 0).then_some(false));
        self.scramble(&mut message, key);
        Guess { message, error_probability: 1.0, check_holds }
    }

    /// Whether a receiver accepts the sender's message at the end of a frame, given whether the
    /// sender's word `leads` there. This mirrors [`Outcome::accepted`](crate::Outcome::accepted).
    pub(crate) fn verdict(self, leads: bool, meets_target: bool) -> bool {
        leads && (meets_target || self.bits > 0)
    }

    /// XORs `bits` with the pad of `key`, which does and undoes the scrambling. No tag has the second
    /// key 0, since no message is empty.
    fn scramble(self, bits: &mut Bits, key: u64) {
        if self.scrambles {
            let hasher = SipHasher24::new_with_keys(key, 0);
            let (mut pad, mut number) = (Bits::default(), 0_u64);
            pad.fill(bits.len(), |_| {
                let word = hasher.hash(&number.to_le_bytes());
                number += 1;
                word
            });
            bits.xor(&pad);
        }
    }

    /// A stuck line spells a word of equal bits, so a message of equal bits takes any tag but the
    /// one that would make such a word.
    fn tag(self, message: &Bits, key: u64) -> u64 {
        let hash = SipHasher24::new_with_keys(key, message.len() as u64).hash(&message.to_bytes());
        let ones = u64::MAX >> (64 - self.bits);
        match message.count_ones() {
            0 => hash % ones + 1,
            count if count == message.len() => hash % ones,
            _ => hash & ones,
        }
    }
}
