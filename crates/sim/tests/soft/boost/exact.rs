//! The ensembles against a sum over all the noise that one bit can meet.

use std::collections::BTreeMap;

use super::*;

/// All that the rest of a frame depends on, when every symbol has one size.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct State {
    length: usize,
    rounds: u64,
    /// The symbols that have spoken for the message, less those against it.
    margin: i64,
    leads: bool,
}

/// The probability that this `bit` ends wrong, with two echo levels on the Gaussian channel.
fn exact_fer(setting: &Setting, bit: u64) -> f64 {
    let (code, boost) = (setting.code(), setting.boost());
    let snr = setting.channel.snr().unwrap().ratio();
    let start = State { length: 0, rounds: 0, margin: 0, leads: false };
    let sender = Encoder::new(&code, &Bits::from_number(bit, 1)).unwrap();
    let (mut states, mut fer) = (BTreeMap::from([(start, (sender, 1.0))]), 0.0);
    while let Some((state, (sender, probability))) = states.pop_first() {
        let Some(packet) = sender.packet() else {
            fer += if state.leads { 0.0 } else { probability };
            continue;
        };
        let flip = 0.5 * libm::erfc(sender.gain(&boost) * (0.5 * snr).sqrt());
        for pattern in 0..1 << packet.len() {
            let flips = Bits::from_number(pattern, packet.len());
            let digits = packet.iter().zip(flips.iter()).map(|(sent, flip)| u8::from(sent == flip));
            let mut sender = sender.clone();
            sender.feed_back_digits(&Vec::from_iter(digits)).unwrap();
            let next = State {
                length: state.length + packet.len(),
                rounds: sender.rounds(),
                margin: (sender.log_likelihood_ratio() / code.step().bits()).round() as i64,
                leads: sender.leads(),
            };
            let chance: f64 = flips.iter().map(|is| if is { flip } else { 1.0 - flip }).product();
            states.entry(next).or_insert((sender, 0.0)).1 += probability * chance;
        }
    }
    fer
}

#[test]
fn the_ensembles_find_the_exact_fer_of_one_bit_far_under_any_count() {
    for (deadline, peak) in [(36, 5.0), (30, 7.0)] {
        let setting = Setting {
            levels: Some(2),
            epsilon: 1e-9,
            ..Setting::new(1, deadline, awgn(0.0), peak)
        };
        let exact = 0.5 * (exact_fer(&setting, 0) + exact_fer(&setting, 1));
        let tally = run(&setting.experiment(1), 40_000);
        let (mean, error) = (tally.fer().mean, tally.fer().standard_error.unwrap());
        println!("exactly {exact:.3e}; ensembles {mean:.3e} ± {error:.1e}");
        assert!(exact < 1e-10 && error < 0.1 * exact && tally.doubts().is_empty());
        assert!((mean - exact).abs() < 4.0 * error);
    }
}
