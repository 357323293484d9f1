//! Interleaving: many frames are under way at once, and one round trip carries a symbol of each.
//!
//! Both ends know when a frame ends, so they keep the same list of frames with no signalling.

use std::io::{self, Read, Write};
use std::ops::Range;

use codec::Bits;

use crate::Result;

const LANES: usize = 1024;

/// One end of the link.
pub(crate) trait End {
    /// The state of one frame.
    type Lane;

    fn open(&mut self, frame: usize) -> Result<Self::Lane>;

    /// Carries one symbol for each lane, in order.
    fn round_trip(&mut self, lanes: &mut [Self::Lane]) -> Result<()>;

    /// Says whether the lane's frame has ended, and if so disposes of it.
    fn close(&mut self, lane: &Self::Lane) -> Result<bool>;

    /// Carries these frames. The next frame takes the lane of one that ends.
    fn carry(&mut self, mut frames: Range<usize>) -> Result<()> {
        let mut lanes = Vec::new();
        loop {
            for frame in frames.by_ref().take(LANES - lanes.len()) {
                lanes.push(self.open(frame)?);
            }
            if lanes.is_empty() {
                return Ok(());
            }
            self.round_trip(&mut lanes)?;
            for lane in (0..lanes.len()).rev() {
                if self.close(&lanes[lane])? {
                    lanes.swap_remove(lane);
                }
            }
        }
    }
}

pub(crate) fn write_symbols(pipe: &mut impl Write, symbols: &Bits) -> io::Result<()> {
    pipe.write_all(&symbols.to_bytes())?;
    pipe.flush()
}

/// Reads `count` symbols, and the zeros that pad them to whole bytes.
pub(crate) fn read_symbols(pipe: &mut impl Read, count: usize) -> io::Result<Bits> {
    let mut bytes = vec![0; count.div_ceil(8)];
    pipe.read_exact(&mut bytes)?;
    Ok(Bits::from_bytes(&bytes))
}
