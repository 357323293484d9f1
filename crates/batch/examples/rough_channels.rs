//! One soft code on channels that it was not told about. It prints tables of `docs/link.md`.
//!
//! ```sh
//! cargo run --release -p batch --example rough_channels
//! ```

use batch::codec::{Bits, ErrorTarget, soft};
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const K: usize = 256;
const FRAMES: usize = 10_000;

fn main() -> Result<()> {
    let code = soft::Code::builder(K, ErrorTarget::new(1e-3)?).check_bits(16).build()?;
    println!("| channel | symbols per frame | rounds | not accepted | accepted and wrong |");
    for db in [-5.0, 0.0, 4.0, 8.0] {
        row(&code, &format!("{db} dB"), gaussian(db, 1.0))?;
    }
    for scale in [0.25, 0.5, 1.26, 2.0, 4.0] {
        row(&code, &format!("0 dB, LLRs × {scale}"), gaussian(0.0, scale))?;
    }
    row(&code, "bursts", bursts(Remedy::None))?;
    row(&code, "bursts, packets take turns", bursts(Remedy::Turns))?;
    row(&code, "bursts, symbols shuffled", bursts(Remedy::Shuffle))?;
    row(&code, "bursts, erased", bursts(Remedy::Erase))
}

/// The Gaussian channel at this SNR, with LLRs that are `scale` times the true ones.
fn gaussian(db: f64, scale: f64) -> impl FnMut(&[bool], &[usize]) -> Vec<f64> {
    let (variance, mut random) = (10_f64.powf(-db / 10.0), Pcg64Mcg::new(1));
    move |bits, _| {
        let llr = |&bit: &bool| {
            let noise = variance.sqrt() * random.sample::<f64, _>(StandardNormal);
            scale * 2.0 * (sign(bit) + noise) / variance
        };
        bits.iter().map(llr).collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Remedy {
    /// Each frame has a line to itself, so a burst can cover many of its short packets.
    None,
    /// The frames share one line, a packet at a time.
    Turns,
    /// They share it, and the symbols of a round go out in a shuffled order.
    Shuffle,
    /// Each has its own, but the receiver notices a burst, and gives its symbols an LLR of 0.
    Erase,
}

/// A tenth of the symbols are fair coins, in bursts of 50 on average, and the rest are clean. The
/// LLRs are those of a BSC with the same mean, p = 0.05.
fn bursts(remedy: Remedy) -> impl FnMut(&[bool], &[usize]) -> Vec<f64> {
    let mut random = Pcg64Mcg::new(1);
    let mut lines: Vec<bool> = (0..FRAMES).map(|_| random.random_bool(0.1)).collect();
    let shared = matches!(remedy, Remedy::Turns | Remedy::Shuffle);
    move |bits, frames| {
        let (mut order, mut llrs): (Vec<_>, _) = ((0..bits.len()).collect(), vec![0.0; bits.len()]);
        if remedy == Remedy::Shuffle {
            order.shuffle(&mut random);
        }
        for position in order {
            let in_burst = &mut lines[if shared { 0 } else { frames[position] }];
            *in_burst ^= random.random_bool(if *in_burst { 1.0 / 50.0 } else { 1.0 / 450.0 });
            if !(*in_burst && remedy == Remedy::Erase) {
                let received = if *in_burst { random.random() } else { bits[position] };
                llrs[position] = sign(received) * 19_f64.ln();
            }
        }
        llrs
    }
}

fn sign(bit: bool) -> f64 {
    if bit { -1.0 } else { 1.0 }
}

fn row(
    code: &soft::Code,
    name: &str,
    mut channel: impl FnMut(&[bool], &[usize]) -> Vec<f64>,
) -> Result<()> {
    let mut random = Pcg64Mcg::new(2 << 64);
    let message = |_| Bits::from_bytes(&random.random::<[u8; K / 8]>());
    let messages: Vec<Bits> = (0..FRAMES).map(message).collect();
    let report =
        batch::transmit(code, &messages, |bits, frames| Result::Ok(channel(bits, frames)))?;

    let (mut length, mut rounds, mut refused, mut wrong) = (0.0, 0.0, 0, 0);
    for (message, frame) in messages.iter().zip(&report.deliveries) {
        length += frame.length as f64 / FRAMES as f64;
        rounds += frame.rounds as f64 / FRAMES as f64;
        match frame.outcome.accepted() {
            Some(accepted) => wrong += usize::from(accepted != message),
            None => refused += 1,
        }
    }
    println!("| {name} | {length:.0} | {rounds:.1} | {refused} | {wrong} |");
    report.warning.inspect(|warning| eprintln!("warning: {warning}"));
    Ok(())
}
