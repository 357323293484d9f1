//! HARQ with incremental redundancy. The sender adds 5G's CRC-16 to the message, and sends more of
//! one codeword in each round. The receiver decodes all that it has, and answers with one bit:
//! whether the CRC holds. That bit is free and never lost.
//!
//! The decoder is layered sum-product. The 8-bit one of [`super::HalfRate`] would take under half
//! the time, and need about 1% more symbols.

use anyhow::Result;
use codec::Bits;
use crc::{CRC_16_XMODEM, Crc};
use ldpc_toolbox::decoder::LdpcDecoder;
use ldpc_toolbox::decoder::factory::{DecoderFactory, DecoderImplementation};

use super::bits;
use super::graph::Graph;
use crate::bench::link::{Line, Link};

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);
const CRC_BITS: usize = 16;
const ITERATIONS: usize = 50;

pub(in crate::bench) struct Harq {
    graph: Graph,
    /// For each round, the symbols sent by its end and a decoder for just those.
    rounds: Vec<(usize, Box<dyn LdpcDecoder>)>,
}

impl Harq {
    /// Steps of 5%, for few symbols at 0 dB. A shorter first packet would add rounds and save next
    /// to nothing. Both schedules are fitted to K = 100 and K = 1040.
    pub(in crate::bench) fn in_small_steps(k: usize) -> Result<Self> {
        Self::new(k, if k < 500 { 2.2 } else { 2.15 }, 0.05)
    }

    /// About the least mean delay at 0 dB when each round costs as much as 100 symbols.
    pub(in crate::bench) fn in_few_rounds(k: usize) -> Result<Self> {
        if k < 500 { Self::new(k, 3.0, 0.15) } else { Self::new(k, 2.28, 0.04) }
    }

    /// The first packet has `first` symbols for each bit of the message, and each later one has
    /// `step` times as many as the first. A frame is given up at the end of the codeword.
    fn new(k: usize, first: f64, step: f64) -> Result<Self> {
        let graph = Graph::new(k + CRC_BITS)?;
        let (least, most) = graph.lengths().into_inner();
        let first = ((first * k as f64).round() as usize).clamp(least, most);
        let lengths = (first..most).step_by((step * first as f64).ceil() as usize).chain([most]);
        let decoder =
            |symbols| DecoderImplementation::HLTanhf32.build_decoder(graph.matrix(symbols));
        Ok(Self { rounds: lengths.map(|symbols| (symbols, decoder(symbols))).collect(), graph })
    }
}

impl Link for Harq {
    fn carry(&mut self, message: &Bits, line: &mut Line) -> Result<Option<Bits>> {
        let mut codeword = message.iter().chain(crc(message).iter()).collect();
        let mut llrs = vec![0.0; self.graph.punctured()];
        for (symbols, decoder) in &mut self.rounds {
            self.graph.encode(&mut codeword, *symbols);
            line.send(codeword[llrs.len()..].iter().copied(), &mut llrs);
            // The word can be right while parity bits are still wrong, so the CRC alone decides.
            let (Ok(output) | Err(output)) = decoder.decode(&llrs, ITERATIONS);
            let (guess, rest) = output.codeword.split_at(message.len());
            let guess = bits(guess);
            if crc(&guess) == bits(&rest[..CRC_BITS]) {
                return Ok(Some(guess));
            }
        }
        Ok(None)
    }
}

fn crc(message: &Bits) -> Bits {
    Bits::from_bytes(&CRC.checksum(&message.to_bytes()).to_be_bytes())
}
