//! Numbers of any width in bytes, each with its highest bit first.

/// The most bits that are written or read in one go.
const SHORT: u32 = 32;

pub(super) struct Writer {
    bytes: Vec<u8>,
    /// The lowest `pending` bits of this are not in a byte yet. They are fewer than [`SHORT`].
    last: u64,
    pending: u32,
}

impl Writer {
    /// With room for this many `bytes`.
    pub(super) fn with_capacity(bytes: usize) -> Self {
        Self { bytes: Vec::with_capacity(bytes), last: 0, pending: 0 }
    }

    /// Appends `value`, which is under 2^`bits`.
    #[inline(always)]
    pub(super) fn write(&mut self, value: u64, mut bits: u32) {
        while bits > SHORT {
            bits -= SHORT;
            self.write_short(value.unbounded_shr(bits) & u64::from(u32::MAX), SHORT);
        }
        self.write_short(value & ((1 << bits) - 1), bits);
    }

    /// Zeros pad the last byte.
    #[inline(always)]
    pub(super) fn finish(mut self) -> Vec<u8> {
        let length = self.bytes.len() + self.pending.div_ceil(8) as usize;
        self.write_short(0, SHORT - self.pending);
        self.bytes.truncate(length);
        self.bytes
    }

    #[inline(always)]
    fn write_short(&mut self, value: u64, bits: u32) {
        self.last = self.last << bits | value;
        self.pending += bits;
        if self.pending >= SHORT {
            self.pending -= SHORT;
            self.bytes.extend_from_slice(&((self.last >> self.pending) as u32).to_be_bytes());
        }
    }
}

pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    /// The highest `pending` bits of this come before those bytes. The bits after them are either
    /// zeros or the start of the bytes.
    next: u64,
    pending: u32,
}

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, next: 0, pending: 0 }
    }

    /// The next number of up to 64 `bits`, unless the bytes end first.
    pub(super) fn read(&mut self, bits: u32) -> Option<u64> {
        let low_bits = bits / 2;
        let high = self.read_short(bits - low_bits)?;
        Some(high << low_bits | self.read_short(low_bits)?)
    }

    /// [`Self::read`] for up to [`SHORT`] bits.
    #[inline(always)]
    pub(super) fn read_short(&mut self, bits: u32) -> Option<u64> {
        if self.pending < bits {
            self.refill();
            if self.pending < bits {
                return None;
            }
        }
        // Two shifts, as one by 64 would overflow.
        let value = self.next >> 1 >> (63 - bits);
        self.skip(bits);
        Some(value)
    }

    /// Reads up to and with the next one, and counts the zeros before it. `None` if no one is left.
    #[inline(always)]
    pub(super) fn zeros(&mut self) -> Option<u64> {
        let mut earlier = 0;
        loop {
            self.refill();
            let zeros = self.next.leading_zeros();
            if zeros < self.pending {
                self.skip(zeros + 1);
                return Some(earlier + u64::from(zeros));
            }
            if self.bytes.is_empty() {
                return None;
            }
            earlier += u64::from(self.pending);
            self.skip(self.pending);
        }
    }

    #[inline(always)]
    fn skip(&mut self, bits: u32) {
        self.next <<= bits;
        self.pending -= bits;
    }

    /// Takes as many whole bytes as leave fewer than 64 bits pending.
    #[inline(always)]
    fn refill(&mut self) {
        if let Some(word) = self.bytes.first_chunk() {
            let count = (63 - self.pending) / 8;
            self.next |= u64::from_be_bytes(*word) >> self.pending;
            self.bytes = &self.bytes[count as usize..];
            self.pending += 8 * count;
            return;
        }
        while let [byte, later @ ..] = self.bytes
            && self.pending < 56
        {
            self.next |= u64::from(*byte) << (56 - self.pending);
            self.bytes = later;
            self.pending += 8;
        }
    }
}
