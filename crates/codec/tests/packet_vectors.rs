//! The test vectors of `docs/packets-protocol.md`. They come from a separate program that follows
//! that page. A change that fails here breaks the link to every other implementation.

use std::collections::BTreeSet;

use codec::{
    Bits, Bsc, Code, CodeBuilder, Decoder, Encoder, Engine, ErrorTarget, Outcome, RoundTrip,
};

fn bits(hexadecimal: &str) -> Bits {
    let byte = |at| u8::from_str_radix(&hexadecimal[at..at + 2], 16).unwrap();
    Bits::from_bytes(&(0..hexadecimal.len()).step_by(2).map(byte).collect::<Vec<u8>>())
}

/// Replays the `row` on this `line`, and returns its cells `stop` and `decoded`.
fn replay(line: usize, row: &str, choose: fn(CodeBuilder) -> CodeBuilder) -> [&str; 2] {
    let cells: Vec<&str> = row.split(',').collect();
    let (parameters, frame) = cells.split_at(6);
    let [k, p, epsilon, systematic, round_trip, limit] = parameters.try_into().unwrap();
    let [sizes, message, noise, sent, stop, decoded, odds, _covers] = frame.try_into().unwrap();

    let k = k.parse().unwrap();
    let channel = Bsc::new(p.parse().unwrap()).unwrap();
    let target = ErrorTarget::new(epsilon.parse().unwrap()).unwrap();
    let builder = Code::builder(k, channel, target)
        .engine(Engine::Packets(RoundTrip::new(round_trip.parse().unwrap()).unwrap()))
        .max_length(limit.parse().unwrap());
    let builder = if systematic == "true" { builder } else { builder.without_systematic_phase() };
    let code = choose(builder).build().unwrap();

    let (message, noise, sent) = (bits(message).slice(0, k), bits(noise), bits(sent));
    let (mut encoder, mut decoder) = (Encoder::new(&code, &message).unwrap(), Decoder::new(&code));
    let mut time = 0;
    for size in sizes.split(' ').map(|size| size.parse().unwrap()) {
        let mut packet = sent.slice(time, size);
        assert_eq!(decoder.packet_length(), size, "line {line}, symbol {time}");
        assert_eq!(encoder.packet().as_ref(), Some(&packet), "line {line}, symbol {time}");
        packet.xor(&noise.slice(time, size));
        encoder.feed_back_packet(&packet).unwrap();
        decoder.receive_packet(&packet).unwrap();
        time += size;
    }
    assert_eq!((encoder.packet(), decoder.packet_length()), (None, 0), "line {line}");
    assert_eq!(decoder.error_odds(), odds.parse::<f64>().unwrap(), "line {line}");

    let verdict = |guess: Bits| if guess == message { "right" } else { "wrong" };
    let outcome = match decoder.outcome() {
        Some(Outcome::Decoded(guess)) => ["target", verdict(guess.message)],
        Some(Outcome::UnusedIndex(_)) => ["target", "unused"],
        Some(Outcome::LimitReached(guess)) => ["limit", verdict(guess.message)],
        other => panic!("line {line}: {other:?}"),
    };
    assert_eq!(outcome, [stop, decoded], "line {line}");
    outcome
}

fn replay_all(choose: fn(CodeBuilder) -> CodeBuilder) {
    let rows = (1..).zip(include_str!("packet_vectors.csv").lines()).skip(1);
    let outcomes: BTreeSet<_> = rows.map(|(line, row)| replay(line, row, choose)).collect();
    assert_eq!(outcomes.len(), 5, "{outcomes:?}");
}

#[test]
fn every_frame_has_the_specified_packets_stop_and_outcome() {
    replay_all(|builder| builder);
}

#[test]
fn so_it_has_without_vector_instructions() {
    replay_all(CodeBuilder::without_simd);
}
