//! 5G's LDPC code, as the crate `ldpc-toolbox` decodes it.
//!
//! Base graph 2 is cut to rate 1/2: its first 12 rows and 22 columns, of which the first two columns
//! are not sent. The crate encodes by a dense matrix, which a product would not, so the codewords are
//! made before the clock starts. That favours the peer.

use std::time::Instant;

use anyhow::{Context, Result};
use clap::ValueEnum;
use ldpc_toolbox::codes::nr5g::{BaseGraph, LiftingSize};
use ldpc_toolbox::decoder::factory::{DecoderFactory, DecoderImplementation};
use ldpc_toolbox::encoder::Encoder;
use ldpc_toolbox::gf2::GF2;
use ldpc_toolbox::sparse::SparseMatrix;
use ndarray::Array1;
use num_traits::{One, Zero};
use rand::{Rng, RngExt};
use rand_pcg::Pcg64Mcg;
use sim::Channel;
use sim::soft_channel::LlrStep;

use super::case::Run;
use crate::workload::Timing;

const ITERATIONS: usize = 20;
const CODEWORDS: usize = 32;

pub(super) fn prepare(k: usize, channel: Channel) -> Result<Run> {
    let lifting = k / 10;
    let size = LiftingSize::from_str(&lifting.to_string(), false).ok();
    let whole = BaseGraph::BG2.h(size.context("K must be 10 times a lifting size of 5G")?);
    let mut checks = SparseMatrix::new(12 * lifting, 22 * lifting);
    for (row, column) in whole.iter_all().filter(|&(row, _)| row < 12 * lifting) {
        checks.insert(row, column);
    }
    let (encoder, mut random) = (Encoder::from_h(&checks)?, Pcg64Mcg::new(1));
    let codeword = |_| {
        let bits = (0..k).map(|_| if random.random() { GF2::one() } else { GF2::zero() });
        encoder.encode(&Array1::from_iter(bits)).iter().map(|bit| u8::from(bit.is_one())).collect()
    };
    let codewords: Vec<Vec<u8>> = (0..CODEWORDS).map(codeword).collect();
    let mut decoder = DecoderImplementation::HLAminstari8.build_decoder(checks);
    // The noise comes from a table as ours does, with a step under that of the decoder's 8 bits.
    let step = LlrStep::new(0.125)?;
    let (channel, nats) = (channel.quantize(step)?, step.bits() * std::f64::consts::LN_2);

    let (mut llrs, mut errors, mut all_frames) = (vec![0.0; 22 * lifting], 0, 0);
    Ok(Box::new(move |frames| {
        let start = Instant::now();
        for codeword in codewords.iter().cycle().take(frames as usize) {
            for (llr, &bit) in llrs.iter_mut().zip(codeword).skip(2 * lifting) {
                let steps = channel.draw(random.next_u64()) * (1 - 2 * i16::from(bit));
                *llr = nats * f64::from(steps);
            }
            let (Ok(output) | Err(output)) = decoder.decode(&llrs, ITERATIONS);
            errors += u64::from(output.codeword[..k] != codeword[..k]);
        }
        let frame_microseconds = 1e6 * start.elapsed().as_secs_f64() / frames as f64;
        all_frames += frames;
        Ok(Timing {
            frame_microseconds,
            symbol_nanoseconds: 1e3 * frame_microseconds / (2 * k) as f64,
            fer: errors as f64 / all_frames as f64,
        })
    }))
}
