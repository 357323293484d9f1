//! The heap and the stack that the ends need.

use std::thread;

use allocation_counter::{AllocationInfo, measure};
use codec::soft::{self, Echo, EchoLevels, LlrStep, Trust};
use codec::{Bits, Bsc, Code, Decoder, Encoder, Engine, Error, ErrorTarget, RoundTrip};
use rand::RngExt;
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

fn target(epsilon: f64) -> ErrorTarget {
    ErrorTarget::new(epsilon).unwrap()
}

/// Sends a random message at this SNR, as a ratio. Gives it, the echoes, and the decoder at its end.
fn send(code: &soft::Code, snr: f64, random: &mut Pcg64Mcg) -> (Bits, Vec<Vec<u8>>, soft::Decoder) {
    let message: Bits = (0..code.message_bits()).map(|_| random.random::<bool>()).collect();
    let mut encoder = soft::Encoder::new(code, &message).unwrap();
    let (mut decoder, mut echoes) = (soft::Decoder::new(code), Vec::new());
    while let Some(packet) = encoder.packet() {
        let llr = |sent| {
            2.0 * snr.sqrt()
                * (if sent { -snr.sqrt() } else { snr.sqrt() }
                    + random.sample::<f64, _>(StandardNormal))
        };
        echoes.push(decoder.receive(&Vec::from_iter(packet.iter().map(llr))).unwrap().to_bytes());
        encoder.feed_back_bytes(&echoes[echoes.len() - 1]).unwrap();
    }
    (message, echoes, decoder)
}

/// A new thread has no working memory from earlier frames.
fn on_a_new_thread(work: impl FnOnce() + Send) -> AllocationInfo {
    thread::scope(|scope| scope.spawn(|| measure(work)).join().unwrap())
}

/// The most heap that a code of K = 100 and its sender take, over frames at 0 dB.
fn heap_of_a_sender(round_trip: f64) -> u64 {
    let builder = soft::Code::builder(100, target(1e-6));
    let builder = builder.round_trip(RoundTrip::new(round_trip).unwrap());
    let (code, mut random) = (builder.build().unwrap(), Pcg64Mcg::new(1));
    let frames: Vec<_> = (0..100).map(|_| send(&code, 1.0, &mut random)).collect();
    let heap = on_a_new_thread(|| {
        let code = builder.build().unwrap();
        for (message, echoes, _) in &frames {
            let mut encoder = soft::Encoder::new(&code, message).unwrap();
            for echo in echoes {
                encoder.feed_back_bytes(echo).unwrap();
            }
        }
    });
    heap.bytes_max
}

#[test]
fn a_sender_of_a_hundred_bits_keeps_to_the_heap_that_the_manual_states() {
    for (round_trip, most) in [(0.0, 64_000), (4.0, 110_000), (32.0, 160_000), (1e15, 160_000)] {
        let heap = heap_of_a_sender(round_trip);
        assert!(heap < most, "{heap} bytes at a round trip of {round_trip}");
    }
}

#[test]
fn decoding_keeps_to_the_levels_with_mass_and_gives_its_memory_back() {
    let builder = soft::Code::builder(100_000, target(1e-100)).step(LlrStep::new(0.125).unwrap());
    let heap = on_a_new_thread(|| {
        let (message, _, decoder) = send(&builder.build().unwrap(), 100.0, &mut Pcg64Mcg::new(2));
        assert_eq!(decoder.outcome().unwrap().accepted(), Some(&message));
    });
    println!("{heap:?}");
    assert!(heap.bytes_max < 100_000_000 && heap.bytes_current < 5_000_000, "{heap:?}");
}

#[test]
fn bytes_that_no_packet_could_make_are_refused_without_memory() {
    // After an order of 0, each of these bits is a symbol.
    let bytes = [&[0x0f][..], &vec![0xff; 20_000_000]].concat();
    let code = soft::Code::builder(100, target(1e-3)).build().unwrap();
    let mut encoder = soft::Encoder::new(&code, &Bits::zeros(100)).unwrap();
    let heap = measure(|| {
        assert_eq!(Echo::from_bytes(&bytes), Err(Error::EchoBytes(bytes.len())));
        assert_eq!(encoder.feed_back_bytes(&bytes), Err(Error::StrayEcho { packet: 1 }));
    });
    assert_eq!(heap.bytes_max, 0);
}

#[test]
fn every_code_builds_and_runs_on_a_stack_of_64_kb() {
    let work = || {
        let mut random = Pcg64Mcg::new(3);
        let builder = soft::Code::builder(1000, target(1e-6)).check_bits(16).scramble();
        let wary = builder.trust(Trust::new(0.7).unwrap());
        for builder in [builder, wary.echo_levels(EchoLevels::new(255).unwrap()).slot(16)] {
            let (message, _, decoder) = send(&builder.build().unwrap(), 1.0, &mut random);
            assert_eq!(decoder.outcome().unwrap().accepted(), Some(&message));
        }
        let (packets, dense) =
            (Engine::Packets(RoundTrip::default()), Engine::dense(partition::Sed));
        for (k, engine) in
            [(1000, Engine::Levels), (1000, packets), (100, Engine::Groups), (8, dense)]
        {
            let builder = Code::builder(k, Bsc::new(0.1).unwrap(), target(1e-6));
            let (code, message) =
                (builder.engine(engine).scramble().build().unwrap(), Bits::zeros(k));
            let (mut encoder, mut decoder) =
                (Encoder::new(&code, &message).unwrap(), Decoder::new(&code));
            while let Some(sent) = encoder.symbol() {
                let received = sent ^ random.random_bool(0.1);
                encoder.feed_back(received);
                decoder.receive(received);
            }
            assert_eq!(decoder.outcome().unwrap().accepted(), Some(&message));
        }
    };
    thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}
