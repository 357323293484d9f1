//! The test vectors of `docs/protocol.md`. They come from a separate program that follows that page
//! in exact fractions. A change that fails here breaks the link to every other implementation.

use codec::{Bits, Bsc, Code, Decoder, Encoder, ErrorTarget, Outcome};

fn bits(hexadecimal: &str, length: usize) -> Bits {
    let byte = |at| u8::from_str_radix(&hexadecimal[at..at + 2], 16).unwrap();
    let bytes: Vec<u8> = (0..hexadecimal.len()).step_by(2).map(byte).collect();
    Bits::from_bytes(&bytes).iter().take(length).collect()
}

#[test]
fn every_frame_has_the_specified_symbols_stop_and_outcome() {
    let mut outcomes = std::collections::BTreeSet::new();
    for (line, row) in (1..).zip(include_str!("vectors.csv").lines()).skip(1) {
        let [k, p, epsilon, systematic, length, message, noise, sent, decoded, odds] =
            row.split(',').collect::<Vec<_>>()[..]
        else {
            panic!("line {line} is not ten cells");
        };
        let (k, length) = (k.parse().unwrap(), length.parse().unwrap());
        let channel = Bsc::new(p.parse().unwrap()).unwrap();
        let target = ErrorTarget::new(epsilon.parse().unwrap()).unwrap();
        let builder = Code::builder(k, channel, target).max_length(Code::MAX_LENGTH);
        let builder =
            if systematic == "true" { builder } else { builder.without_systematic_phase() };
        let code = builder.build().unwrap();

        let message = bits(message, k);
        let (mut encoder, mut decoder) =
            (Encoder::new(&code, &message).unwrap(), Decoder::new(&code));
        for (time, (sent, flip)) in
            bits(sent, length).iter().zip(bits(noise, length).iter()).enumerate()
        {
            assert_eq!(encoder.symbol(), Some(sent), "line {line}, symbol {time}");
            encoder.feed_back(sent ^ flip);
            decoder.receive(sent ^ flip);
        }
        assert_eq!((encoder.symbol(), decoder.length()), (None, length as u64), "line {line}");
        assert_eq!(decoder.error_odds(), odds.parse::<f64>().unwrap(), "line {line}");
        let outcome = match decoder.outcome() {
            Some(Outcome::Decoded(guess)) if guess.message == message => "right",
            Some(Outcome::Decoded(_)) => "wrong",
            Some(Outcome::UnusedIndex(_)) => "unused",
            other => panic!("line {line}: {other:?}"),
        };
        assert_eq!(outcome, decoded, "line {line}");
        outcomes.insert(outcome);
    }
    assert_eq!(outcomes.len(), 3);
}
