//! The test vectors of `docs/soft-protocol.md`. That page says how they were
//! made. A change that fails here breaks the link to every other implementation.

use std::collections::BTreeSet;

use super::*;

const SOFT: &str = include_str!("../soft_vectors.csv");
const LINK: &str = include_str!("../link_vectors.csv");

fn bytes(hexadecimal: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&hexadecimal[at..at + 2], 16).unwrap();
    (0..hexadecimal.len()).step_by(2).map(byte).collect()
}

/// Replays the `row` on this `line`, and returns its cells `stop` and `decoded`.
fn replay(line: usize, row: &str, choose: fn(CodeBuilder) -> CodeBuilder) -> [&str; 2] {
    let cells: Vec<&str> = row.split(',').collect();
    let (parameters, frame) = cells.split_at(8);
    let (frame, link) = frame.split_at(9);
    let [k, check_bits, key, epsilon, step, trust, round_trip, limit] =
        parameters.try_into().unwrap();
    let [sizes, message, sent, echoes, stop, decoded, check, odds, _covers] =
        frame.try_into().unwrap();
    // Only `link_vectors.csv` has these columns.
    let link: Option<[&str; 5]> = (!link.is_empty()).then(|| link.try_into().unwrap());

    let (k, key) = (k.parse().unwrap(), key.parse().unwrap());
    let mut builder = builder(k, epsilon.parse().unwrap(), round_trip.parse().unwrap())
        .check_bits(check_bits.parse().unwrap())
        .step(LlrStep::new(step.parse().unwrap()).unwrap())
        .trust(Trust::new(trust.parse().unwrap()).unwrap())
        .max_length(limit.parse().unwrap());
    if let Some([levels, slot, scramble, ..]) = link {
        builder = builder.slot(slot.parse().unwrap());
        if levels != "0" {
            builder = builder.echo_levels(EchoLevels::new(levels.parse().unwrap()).unwrap());
        }
        if scramble == "1" {
            builder = builder.scramble();
        }
    }
    let code = choose(builder).build().unwrap();

    let echoes: Vec<Vec<u8>> = echoes.split(' ').map(bytes).collect();
    let steps: Vec<i16> = if let Some([.., fingerprint, steps]) = link {
        assert_eq!(format!("{:016x}", code.fingerprint()), fingerprint, "line {line}");
        steps.split(' ').map(|steps| steps.parse().unwrap()).collect()
    } else {
        echoes.iter().flat_map(|echo| Echo::from_bytes(echo).unwrap().steps().to_vec()).collect()
    };

    let message = Bits::from_bytes(&bytes(message)).slice(0, k);
    let sent = Bits::from_bytes(&bytes(sent));
    let mut encoder = Encoder::with_key(&code, &message, key).unwrap();
    let mut decoder = Decoder::with_key(&code, key);
    let mut time = 0;
    for (size, echo) in sizes.split(' ').zip(echoes) {
        let size = size.parse().unwrap();
        assert_eq!(decoder.packet_length(), size, "line {line}, symbol {time}");
        assert_eq!(encoder.packet(), Some(sent.slice(time, size)), "line {line}, symbol {time}");
        let written = decoder.receive_steps(&steps[time..time + size]).unwrap().to_bytes();
        assert_eq!(written, echo, "line {line}, symbol {time}");
        encoder.feed_back_bytes(&echo).unwrap();
        time += size;
    }
    assert_eq!((encoder.packet(), decoder.packet_length()), (None, 0), "line {line}");
    assert_eq!(decoder.error_odds(), odds.parse::<f64>().unwrap(), "line {line}");

    let outcome = decoder.outcome().unwrap();
    let holds = (!check.is_empty()).then_some(check == "holds");
    assert_eq!(outcome.guess().check_holds, holds, "line {line}");
    let verdict = if outcome.guess().message == message { "right" } else { "wrong" };
    let ending = match outcome {
        Outcome::Decoded(_) if holds != Some(false) => ["target", verdict],
        Outcome::CheckFailed(_) if holds == Some(false) => ["target", verdict],
        Outcome::UnusedIndex(_) if decoder.error_odds().is_finite() => ["target", "unused"],
        Outcome::UnusedIndex(_) => ["lost", "none"],
        Outcome::LimitReached(_) => ["limit", verdict],
        other => panic!("line {line}: {other:?}"),
    };
    assert_eq!(ending, [stop, decoded], "line {line}");
    ending
}

/// Replays every row of a `file`, whose frames end in this many `kinds` of ways.
fn replay_all(file: &str, kinds: usize, choose: fn(CodeBuilder) -> CodeBuilder) {
    let rows = (1..).zip(file.lines()).skip(1);
    let endings: BTreeSet<_> = rows.map(|(line, row)| replay(line, row, choose)).collect();
    assert_eq!(endings.len(), kinds, "{endings:?}");
}

#[test]
fn every_frame_has_the_specified_packets_echoes_and_outcome() {
    replay_all(SOFT, 6, |builder| builder);
}

#[test]
fn so_it_has_with_levels_slots_and_scrambling() {
    replay_all(LINK, 5, |builder| builder);
}

#[test]
fn so_it_has_without_vector_instructions() {
    replay_all(SOFT, 6, CodeBuilder::without_simd);
    replay_all(LINK, 5, CodeBuilder::without_simd);
}
