//! Frames of K = 256 at p = 0.05 and ε = 1e-9, on links that are nothing like that.

use codec::soft::{self, LlrStep};

use super::*;

const K: usize = 256;
const P: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    /// Every symbol is a fair coin.
    Dead,
    StuckAt(bool),
    Inverted,
    /// One bit of the systematic packet's echo is wrong.
    Echo,
    /// A tenth of the symbols are fair coins, in bursts of 50 on average. The rest are clean.
    Bursts,
}

/// The last makes the longest frames, so the larger counts leave it out.
const FAULTS: [Fault; 6] = [
    Fault::Dead,
    Fault::StuckAt(false),
    Fault::Inverted,
    Fault::Echo,
    Fault::Bursts,
    Fault::StuckAt(true),
];

struct Line {
    fault: Fault,
    in_burst: bool,
    random: Pcg64Mcg,
}

impl Line {
    fn carry(&mut self, sent: bool) -> bool {
        let random = &mut self.random;
        match self.fault {
            Fault::Dead => random.random(),
            Fault::StuckAt(symbol) => symbol,
            Fault::Inverted => sent == random.random_bool(P),
            Fault::Echo => sent != random.random_bool(P),
            Fault::Bursts => {
                self.in_burst ^=
                    random.random_bool(if self.in_burst { 1.0 / 50.0 } else { 1.0 / 450.0 });
                if self.in_burst { random.random() } else { sent }
            }
        }
    }

    /// The symbol whose echo is wrong.
    fn wrong_echo(&mut self) -> Option<usize> {
        (self.fault == Fault::Echo).then(|| self.random.random_range(0..K))
    }
}

/// Runs one frame with this message and key.
type Link = Box<dyn FnMut(&Bits, u64, &mut Line) -> Outcome>;

/// The ends go a symbol at a time, since a wrong echo puts their packets out of step.
fn hard_link(engine: Engine, bits: u32) -> Link {
    let code = builder(K, P, 1e-9).engine(engine).check_bits(bits).build().unwrap();
    let (mut encoder, mut decoder) =
        (Encoder::new(&code, &Bits::zeros(K)).unwrap(), Decoder::new(&code));
    Box::new(move |message, key, line| {
        encoder.restart_with_key(message, code.target(), key).unwrap();
        decoder.restart_with_key(code.target(), key);
        let wrong_echo = line.wrong_echo();
        while !decoder.is_finished() {
            let received = line.carry(encoder.symbol().unwrap_or(false));
            encoder.feed_back(received ^ (wrong_echo == Some(decoder.length() as usize)));
            decoder.receive(received);
        }
        decoder.outcome().unwrap()
    })
}

/// Each symbol is one step, the LLR of a BSC. The wrong echo gets past the echo's own checksum.
fn soft_link(bits: u32) -> Link {
    let step = LlrStep::new(Bsc::new(P).unwrap().c2()).unwrap();
    let builder = soft::Code::builder(K, ErrorTarget::new(1e-9).unwrap()).step(step);
    let code = builder.check_bits(bits).max_length(4000).build().unwrap();
    let (mut encoder, mut decoder) =
        (soft::Encoder::new(&code, &Bits::zeros(K)).unwrap(), soft::Decoder::new(&code));
    Box::new(move |message, key, line| {
        encoder.restart_with_key(message, code.target(), key).unwrap();
        decoder.restart_with_key(code.target(), key);
        let mut wrong_echo = line.wrong_echo();
        while !decoder.is_finished() {
            let packet = encoder.packet().unwrap_or_default();
            let sent = packet.slice(0, decoder.packet_length());
            let mut steps: Vec<_> =
                sent.iter().map(|bit| 1 - 2 * i16::from(line.carry(bit))).collect();
            decoder.receive_steps(&steps).unwrap();
            wrong_echo.take().inspect(|&position| steps[position] *= -1);
            if !packet.is_empty() {
                steps.resize(packet.len(), 1);
                encoder.feed_back_steps(&steps).unwrap();
            }
        }
        decoder.outcome().unwrap()
    })
}

fn links(bits: u32) -> [(&'static str, Link); 3] {
    [
        ("levels", hard_link(Engine::Levels, bits)),
        ("packets", hard_link(packets(0.0), bits)),
        ("soft", soft_link(bits)),
    ]
}

/// The frames whose guess is wrong, and those of them that are accepted. Every other message is
/// all zeros.
fn count(link: &mut Link, fault: Fault, frames: u64) -> (u64, u64) {
    let mut line = Line { fault, in_burst: false, random: Pcg64Mcg::new(1) };
    (0..frames).fold((0, 0), |(wrong, accepted), key| {
        let message =
            if key % 2 == 0 { Bits::zeros(K) } else { random_bits(K, 0.5, &mut line.random) };
        let outcome = link(&message, key, &mut line);
        let is_wrong = outcome.guess().message != message;
        (
            wrong + u64::from(is_wrong),
            accepted + u64::from(is_wrong && outcome.accepted().is_some()),
        )
    })
}

/// Each count, and their sum, must be under a Poisson bound that fails less than once in 10^5.
fn assert_few_pass(bits: u32, faults: &[Fault], frames: u64) {
    let most = |wrong: u64| {
        let mean = wrong as f64 / 2_f64.powi(bits as i32);
        mean + 4.5 * mean.sqrt() + 3.0
    };
    let mut total = (0, 0);
    for (engine, mut link) in links(bits) {
        for &fault in faults {
            let (wrong, accepted) = count(&mut link, fault, frames);
            println!("{engine}, {fault:?}: {wrong} of {frames} wrong, {accepted} accepted");
            assert!(accepted as f64 <= most(wrong), "{engine}, {fault:?}");
            total = (total.0 + wrong, total.1 + accepted);
        }
    }
    assert!(total.0 > 5 * frames && total.1 as f64 <= most(total.0), "{total:?}");
}

#[test]
fn without_a_check_a_dead_line_is_believed() {
    for (engine, mut link) in links(0) {
        let (_, accepted) = count(&mut link, Fault::Dead, 20);
        assert!(accepted >= 10, "{engine}: {accepted}");
    }
}

#[test]
fn wrong_frames_pass_no_more_often_than_the_bits_explain() {
    assert_few_pass(4, &FAULTS, 100);
    assert_few_pass(16, &FAULTS[..5], 100);
}

#[test]
#[ignore = "takes minutes; it gives a figure of docs/link.md"]
fn so_it_is_in_a_hundred_thousand_frames() {
    assert_few_pass(16, &FAULTS[..5], 100_000);
}

#[test]
fn a_stuck_line_never_passes_as_the_zero_message() {
    for (engine, mut link) in links(1) {
        for (key, symbol) in (0..40).flat_map(|key| [(key, false), (key, true)]) {
            let mut line =
                Line { fault: Fault::StuckAt(symbol), in_burst: false, random: Pcg64Mcg::new(1) };
            let outcome = link(&Bits::zeros(K), key, &mut line);
            assert_ne!(outcome.accepted(), Some(&Bits::zeros(K)), "{engine}, key {key}");
        }
    }
}
