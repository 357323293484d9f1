//! What a link's settings cost, through a real encoder and decoder on Gaussian samples. It prints
//! tables of `docs/link.md`.
//!
//! ```sh
//! cargo run --release -p codec --example link_costs
//! ```

use codec::soft::{Channel, Snr};
use codec::soft::{Code, CodeBuilder, Decoder, EchoLevels, Encoder};
use codec::{Bits, ErrorTarget, RoundTrip};
use rand::RngExt;
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const FRAMES: u64 = 4000;
/// The symbols of a packet's preamble and header.
const OVERHEAD: f64 = 128.0;
const LONG_ROUND_TRIP: f64 = 10_000.0;

fn main() -> Result<()> {
    println!("| setting | symbols | rounds | echo bytes | with overhead | not accepted |");
    for k in [48, 1000] {
        row(&format!("K = {k}"), setting(k, 10.0)?, 0.0, 1)?;
        for levels in [2, 3, 7] {
            let code = setting(k, 10.0)?.echo_levels(EchoLevels::new(levels)?);
            row(&format!("K = {k}, {levels} levels"), code, 0.0, 1)?;
        }
        for round_trip in [0.0, OVERHEAD] {
            row(&format!("K = {k}, round trip {round_trip}"), setting(k, round_trip)?, 0.0, 1)?;
        }
    }
    for levels in [2, 3, 7] {
        for guess in [-3.0, 0.0, 3.0] {
            let code = suited(1000, levels, guess)?;
            let step = code.build()?.step().bits();
            row(
                &format!("K = 1000, {levels} levels, step {step:.2} for {guess} dB"),
                code,
                0.0,
                1,
            )?;
        }
    }
    for copies in [1, 16] {
        let code = setting(1000, LONG_ROUND_TRIP / f64::from(copies))?;
        let name = format!("K = 1000, round trip {LONG_ROUND_TRIP}, {copies} of each symbol");
        row(&name, code, 0.0, copies)?;
    }
    for slot in [4, 16] {
        row(&format!("K = 48, slots of {slot}"), setting(48, 10.0)?.slot(slot), 0.0, 1)?;
    }
    for copies in [1, 8, 32] {
        let code = suited(48, 7, -15.0 + 10.0 * f64::from(copies).log10())?;
        row(&format!("K = 48, 7 levels, -15 dB, {copies} of each symbol"), code, -15.0, copies)?;
    }
    Ok(())
}

fn setting(k: usize, round_trip: f64) -> Result<CodeBuilder> {
    let builder = Code::builder(k, ErrorTarget::new(1e-3)?).check_bits(32).scramble();
    Ok(builder.round_trip(RoundTrip::new(round_trip)?))
}

/// A code with echo levels, and the step that is best at this SNR.
fn suited(k: usize, levels: u64, db: f64) -> Result<CodeBuilder> {
    let levels = EchoLevels::new(levels)?;
    let step = Channel::Awgn(Snr::from_db(db)?).best_step(levels)?;
    Ok(setting(k, 10.0)?.echo_levels(levels).step(step))
}

/// Prints the means of a frame. Each symbol is sent as this many `copies`, whose LLRs are added.
fn row(name: &str, builder: CodeBuilder, db: f64, copies: u32) -> Result<()> {
    let (code, variance) = (builder.build()?, 10_f64.powf(-db / 10.0));
    let mut random = Pcg64Mcg::new(1);
    let (mut symbols, mut rounds, mut bytes, mut refused) = (0, 0, 0, 0);
    for key in 0..FRAMES {
        let message: Bits = (0..code.message_bits()).map(|_| random.random::<bool>()).collect();
        let mut encoder = Encoder::with_key(&code, &message, key)?;
        let mut decoder = Decoder::with_key(&code, key);
        while let Some(packet) = encoder.packet() {
            let mut llr = |bit| {
                let signal = if bit { -1.0 } else { 1.0 };
                2.0 * signal / variance
                    + 2.0 * random.sample::<f64, _>(StandardNormal) / variance.sqrt()
            };
            let sums = packet.iter().map(|bit| (0..copies).map(|_| llr(bit)).sum());
            let echo = decoder.receive(&Vec::from_iter(sums))?.to_bytes();
            encoder.feed_back_bytes(&echo)?;
            bytes += echo.len() as u64;
        }
        symbols += decoder.length() * u64::from(copies);
        rounds += decoder.rounds();
        match decoder.outcome().ok_or("the frame goes on")?.accepted() {
            Some(accepted) => assert_eq!(*accepted, message),
            None => refused += 1,
        }
    }
    let [symbols, rounds, bytes] = [symbols, rounds, bytes].map(|sum| sum as f64 / FRAMES as f64);
    let air = symbols + OVERHEAD * rounds;
    println!("| {name} | {symbols:.1} | {rounds:.1} | {bytes:.1} | {air:.0} | {refused} |");
    Ok(())
}
