//! Interleaving: many frames are under way at once, and one round trip carries a packet of each.
//!
//! Both ends know how long each packet is and when a frame ends, so the link has no framing.

use std::io::{self, Read, Write};
use std::ops::Range;

use codec::Bits;

use crate::Result;

const LANES: usize = 256;

/// One end of the link.
pub(crate) trait End {
    /// The state of one frame.
    type Lane;

    fn open(&mut self, frame: usize) -> Result<Self::Lane>;

    /// Carries one packet for each lane, in order.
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

pub(crate) fn write_packets(pipe: &mut impl Write, packets: &[Bits]) -> io::Result<()> {
    let symbols: Bits = packets.iter().flat_map(Bits::iter).collect();
    pipe.write_all(&symbols.to_bytes())?;
    pipe.flush()
}

/// Reads packets of these `lengths`, and the zeros that pad the last to a whole byte.
pub(crate) fn read_packets(pipe: &mut impl Read, lengths: &[usize]) -> io::Result<Vec<Bits>> {
    let mut bytes = vec![0; lengths.iter().sum::<usize>().div_ceil(8)];
    pipe.read_exact(&mut bytes)?;
    let (symbols, mut end) = (Bits::from_bytes(&bytes), 0);
    let packet = |&length: &usize| {
        end += length;
        symbols.slice(end - length, length)
    };
    Ok(lengths.iter().map(packet).collect())
}
