//! The round that `docs/soft.md` works through by hand, and that `docs/figures/round.svg` draws.

use super::*;

const FIRST_STEPS: [i16; 3] = [0, 1, -1];
const SECOND_STEPS: [i16; 2] = [-2, 1];
const MASK: &str = "11";

/// A message, and what the manual's table says of it.
struct Row {
    message: &'static str,
    level: usize,
    index: usize,
    /// The tail sends the codeword of the last leaf.
    leaf: u64,
    codeword: &'static str,
    distance: usize,
    next_level: usize,
}

const TABLE: [Row; 8] = [
    Row { message: "001", level: 0, index: 0, leaf: 0, codeword: "00", distance: 1, next_level: 0 },
    Row { message: "101", level: 0, index: 1, leaf: 1, codeword: "10", distance: 3, next_level: 2 },
    Row { message: "000", level: 1, index: 0, leaf: 1, codeword: "10", distance: 3, next_level: 3 },
    Row { message: "011", level: 1, index: 1, leaf: 2, codeword: "01", distance: 0, next_level: 0 },
    Row { message: "100", level: 1, index: 2, leaf: 2, codeword: "01", distance: 0, next_level: 0 },
    Row { message: "111", level: 1, index: 3, leaf: 3, codeword: "11", distance: 2, next_level: 2 },
    Row { message: "010", level: 2, index: 0, leaf: 3, codeword: "11", distance: 2, next_level: 3 },
    Row { message: "110", level: 2, index: 1, leaf: 3, codeword: "11", distance: 2, next_level: 3 },
];

fn bits(text: &str) -> Bits {
    text.chars().map(|bit| bit == '1').collect()
}

fn masked(codeword: &str) -> Bits {
    let mut packet = bits(codeword);
    packet.xor(&bits(MASK));
    packet
}

fn weight(level: usize) -> f64 {
    0.5_f64.powi(level as i32)
}

/// The sum of the sizes of the steps whose signs disagree with `packet`.
fn distance(packet: &Bits, steps: &[i16]) -> usize {
    let disagreeing = packet.iter().zip(steps).filter(|&(bit, &step)| bit != (step < 0));
    disagreeing.map(|(_, step)| usize::from(step.unsigned_abs())).sum()
}

/// Both ends of a frame of `message`, once they have been through these packets.
fn ends_after(message: &str, packets: &[&[i16]]) -> (Encoder, Decoder) {
    let builder = builder(3, 1e-3, 0.0).step(LlrStep::new(1.0).unwrap());
    let code = builder.echo_levels(EchoLevels::new(5).unwrap()).build().unwrap();
    let (mut encoder, mut decoder) =
        (Encoder::new(&code, &bits(message)).unwrap(), Decoder::new(&code));
    for steps in packets {
        encoder.feed_back(&decoder.receive_steps(steps).unwrap()).unwrap();
    }
    (encoder, decoder)
}

/// The mass of the whole window, if the encoder's message is in `level`.
fn total_mass(encoder: &Encoder, level: usize) -> f64 {
    weight(level) * (1.0 + (-encoder.log_likelihood_ratio()).exp2())
}

/// The messages in each level: before the first packet, and after each symbol from its last on.
fn counts_by_symbol() -> Vec<Vec<usize>> {
    let mut rows = vec![vec![1]];
    for step in FIRST_STEPS.iter().rev() {
        let size = usize::from(step.unsigned_abs());
        let before = rows.last().unwrap();
        let mut after = before.clone();
        after.resize(before.len() + size, 0);
        for (level, count) in before.iter().enumerate() {
            after[level + size] += count;
        }
        rows.push(after);
    }
    rows
}

#[test]
fn the_worked_example_has_the_levels_and_indices_of_the_manual() {
    let counts = counts_by_symbol();
    assert_eq!(counts, [vec![1], vec![1, 1], vec![1, 2, 1], vec![2, 4, 2]]);
    for row in &TABLE {
        let (mut level, mut index) = (0, 0);
        let symbols: Vec<_> = bits(row.message).iter().zip(FIRST_STEPS).collect();
        for ((bit, step), agreeing) in symbols.into_iter().rev().zip(&counts) {
            if bit != (step < 0) {
                level += usize::from(step.unsigned_abs());
                index += agreeing.get(level).unwrap_or(&0);
            }
        }
        assert_eq!((level, index), (row.level, row.index));

        let (encoder, decoder) = ends_after(row.message, &[&FIRST_STEPS]);
        assert!((total_mass(&encoder, row.level) - 4.5).abs() < 1e-12);
        assert_eq!(decoder.best_guess().message, bits("001"));
    }
}

#[test]
fn the_worked_example_has_the_packet_and_the_echo_of_the_manual() {
    let mut masses = [0.0; 4];
    for row in &TABLE {
        let (encoder, mut decoder) = ends_after(row.message, &[&FIRST_STEPS]);
        assert_eq!(Bits::from_number(row.leaf, 2), bits(row.codeword));
        assert_eq!(encoder.packet(), Some(masked(row.codeword)));
        masses[row.leaf as usize] += weight(row.level);

        let echo = decoder.receive_steps(&SECOND_STEPS).unwrap();
        assert_eq!((echo.digits().unwrap(), echo.to_bytes()), (vec![0, 3], vec![0x18, 0xaa, 0x62]));
    }
    assert_eq!(masses, [1.0, 1.5, 1.0, 1.0]);
}

#[test]
fn the_worked_example_has_the_next_window_of_the_manual() {
    let mut counts = [0; 4];
    for row in &TABLE {
        assert_eq!(distance(&masked(row.codeword), &SECOND_STEPS), row.distance);
        assert_eq!(row.level + row.distance - 1, row.next_level);
        counts[row.next_level] += 1;

        let (encoder, _) = ends_after(row.message, &[&FIRST_STEPS, &SECOND_STEPS]);
        assert!((total_mass(&encoder, row.next_level) - 3.875).abs() < 1e-12);
    }
    assert_eq!(counts, [3, 0, 2, 3]);
}

#[test]
fn the_worked_example_decodes_as_the_manual_says() {
    let ends = |message| ends_after(message, &[&FIRST_STEPS, &SECOND_STEPS]);
    let (_, decoder) = ends("011");
    assert_eq!(decoder.best_guess().message, bits("011"));

    // The next symbol cuts level 0 after its index 1, so 100 has that index and 001 has 2.
    let packet = |message| ends(message).0.packet().unwrap();
    assert_eq!(decoder.packet_length(), 1);
    assert_eq!(packet("011"), packet("100"));
    assert_ne!(packet("011"), packet("001"));

    // The way back from index 1 of level 1, from the first symbol to the last.
    let (mut level, mut index) = (1, 1);
    let (mut compared, mut message) = (Vec::new(), Vec::new());
    for (step, counts) in FIRST_STEPS.iter().zip(counts_by_symbol()[..3].iter().rev()) {
        let agreeing = counts[level];
        let flipped = index >= agreeing;
        if flipped {
            index -= agreeing;
            level -= usize::from(step.unsigned_abs());
        }
        compared.push(agreeing);
        message.push(flipped != (*step < 0));
    }
    assert_eq!((compared, level, index), (vec![2, 1, 1], 0, 0));
    assert_eq!(message.into_iter().collect::<Bits>(), decoder.best_guess().message);
}
