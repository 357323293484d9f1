//! A string of bits.

use std::fmt;

/// A string of bits: a message, an error pattern, or a block of symbols.
///
/// ```
/// use posterior::Bits;
///
/// let bits: Bits = [true, false, true].into_iter().collect();
/// assert_eq!(bits.to_string(), "101");
/// assert_eq!(Bits::from_bytes(b"A").to_string(), "01000001");
/// assert_eq!(Bits::from_number(6, 4).to_string(), "0110");
/// ```
///
/// Bit 0 is the first to be sent. It is the highest bit of the first byte, and the lowest bit of a
/// number or of the first 64-bit word.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Bits {
    /// Bits past `len` are 0.
    words: Vec<u64>,
    len: usize,
}

impl Bits {
    /// `len` zeros.
    pub fn zeros(len: usize) -> Self {
        Self { words: zero_words(len.div_ceil(64)), len }
    }

    /// Eight bits a byte, the highest first.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let pack = |chunk: &[u8]| {
            chunk.iter().rev().fold(0, |word, byte| word << 8 | u64::from(byte.reverse_bits()))
        };
        Self { words: bytes.chunks(8).map(pack).collect(), len: 8 * bytes.len() }
    }

    /// The lowest `len` bits of `number`, the lowest first.
    pub fn from_number(number: u64, len: usize) -> Self {
        Self::from_words([number], len)
    }

    /// The first `len` bits of `words`, padded with zeros.
    pub(crate) fn from_words(words: impl IntoIterator<Item = u64>, len: usize) -> Self {
        let mut words = words.into_iter();
        let mut bits = Self::default();
        bits.fill(len, |_| words.next().unwrap_or(0));
        bits
    }

    /// The inverse of [`Self::from_bytes`]. Zeros pad the last byte.
    pub fn to_bytes(&self) -> Vec<u8> {
        let bytes = self.words.iter().flat_map(|word| word.to_le_bytes());
        bytes.map(u8::reverse_bits).take(self.len.div_ceil(8)).collect()
    }

    /// The inverse of [`Self::from_number`], for the first 64 bits.
    pub fn to_number(&self) -> u64 {
        self.words.first().copied().unwrap_or(0)
    }

    /// The number of bits.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The bit at `position`, if there is one.
    pub fn get(&self, position: usize) -> Option<bool> {
        (position < self.len).then(|| self.bit(position))
    }

    /// The bits in order.
    pub fn iter(&self) -> impl Iterator<Item = bool> + '_ {
        (0..self.len).map(|position| self.bit(position))
    }

    /// The `len` bits from `start` on, with zeros for those past the end.
    pub fn slice(&self, start: usize, len: usize) -> Self {
        Self::from_words((0..).map(|word| self.word_at(start.saturating_add(64 * word))), len)
    }

    /// The number of ones.
    pub fn count_ones(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Appends a bit.
    pub fn push(&mut self, bit: bool) {
        self.len += 1;
        self.words.resize(self.len.div_ceil(64), 0);
        if bit {
            self.flip(self.len - 1);
        }
    }

    /// Appends all of `other`.
    pub fn append(&mut self, other: &Self) {
        let (start, shift) = (self.len / 64, self.len % 64);
        self.len += other.len;
        self.words.resize(start + other.words.len() + 1, 0);
        for (position, &word) in (start..).zip(&other.words) {
            let pair = u128::from(word) << shift;
            self.words[position] |= pair as u64;
            self.words[position + 1] = (pair >> 64) as u64;
        }
        self.words.truncate(self.len.div_ceil(64));
    }

    /// Removes all bits and keeps the storage.
    pub fn clear(&mut self) {
        self.words.clear();
        self.len = 0;
    }

    /// Becomes `len` bits of a stream, 64 at a time. `next` is told how many of its bits are used.
    pub fn fill(&mut self, len: usize, mut next: impl FnMut(usize) -> u64) {
        self.words.clear();
        self.words.extend((0..len.div_ceil(64)).map(|word| next((len - 64 * word).min(64))));
        self.len = len;
        self.clear_padding();
    }

    /// XORs `other` into these bits, as far as both reach.
    pub fn xor(&mut self, other: &Self) {
        for (word, other) in self.words.iter_mut().zip(&other.words) {
            *word ^= other;
        }
        self.clear_padding();
    }

    /// Appends the `len` bits of a `number` that is under 2^`len`, the lowest first.
    pub(crate) fn push_number(&mut self, number: u64, len: usize) {
        let shift = self.len % 64;
        self.len += len;
        if shift > 0
            && let Some(last) = self.words.last_mut()
        {
            *last |= number << shift;
        }
        if self.len > 64 * self.words.len() {
            self.words.push(number >> ((64 - shift) % 64));
        }
    }

    /// Keeps no more than the first `len` bits.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        self.words.truncate(self.len.div_ceil(64));
        self.clear_padding();
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    /// The 64 bits from `position` on, with zeros for those past the end.
    #[inline]
    pub(crate) fn word_at(&self, position: usize) -> u64 {
        let word = |number: usize| u128::from(self.words.get(number).copied().unwrap_or(0));
        ((word(position / 64 + 1) << 64 | word(position / 64)) >> (position % 64)) as u64
    }

    pub(crate) fn flip(&mut self, position: usize) {
        self.words[position / 64] ^= 1 << (position % 64);
    }

    /// The positions of the ones, rising.
    pub(crate) fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let lowest = (rest != 0).then(|| 64 * index + rest.trailing_zeros() as usize);
                rest &= rest.wrapping_sub(1);
                lowest
            })
        })
    }

    fn clear_padding(&mut self) {
        if let Some(last) = self.words.last_mut() {
            *last &= u64::MAX >> (self.len.wrapping_neg() % 64);
        }
    }

    fn bit(&self, position: usize) -> bool {
        self.words[position / 64] >> (position % 64) & 1 == 1
    }
}

/// `vec![0; count]`, but without `calloc`, which in glibc passes over the thread's cache of small
/// blocks. That would take a twentieth of a short frame's time.
#[inline]
pub(crate) fn zero_words(count: usize) -> Vec<u64> {
    std::iter::repeat_n(std::hint::black_box(0), count).collect()
}

/// A word with its lowest `count` bits set, or all 64.
#[inline]
pub(crate) fn low_bits(count: usize) -> u64 {
    if count < 64 { (1 << count) - 1 } else { u64::MAX }
}

/// Written out because the derived `clone_from` would allocate.
impl Clone for Bits {
    fn clone(&self) -> Self {
        Self { words: self.words.clone(), len: self.len }
    }

    fn clone_from(&mut self, source: &Self) {
        self.words.clone_from(&source.words);
        self.len = source.len;
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(source: I) -> Self {
        let mut bits = Self::default();
        for bit in source {
            bits.push(bit);
        }
        bits
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|bit| write!(formatter, "{}", u8::from(bit)))
    }
}

impl fmt::Debug for Bits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Bits({self})")
    }
}
